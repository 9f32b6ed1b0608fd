"""Replaces the records in a folder, all or none, and leaves every other file there alone."""

import hashlib
import json
import os
import re
import secrets
import shutil
import stat
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from urllib.parse import unquote

import orjson

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.linked_art.record_json import ENDPOINTS
from gmn_toolkit.writers.linked_art.vocabulary import Json

_SCHEME_AND_HOST = re.compile(r"[^:]*:(//[^/]*)?")
_WORDS = re.compile(r"[a-z0-9]+")
_RECORD_FILE = re.compile(r"[a-z0-9-]*_[0-9a-f]{20}\.json")
_DRAFT = re.compile(r"\.gmn-[0-9a-f]{12}\.part")
_ID_LINE = re.compile(rb'\n  "id": "([^"\\]*)"')
_LONGEST_SLUG = 60
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


def file_name(address: str) -> str:
    """Return the file name for a record's id: a readable end of the id, and a hash of all of it.

    The hash keeps names apart even on a file system that ignores case.
    """
    opening = _SCHEME_AND_HOST.match(address)
    path = address[opening.end() :] if opening else address
    if "%" in path or not path.isascii():
        path = unicodedata.normalize("NFKD", unquote(path)).encode("ascii", "ignore").decode()
    slug = "-".join(_WORDS.findall(path.lower()))
    digest = hashlib.sha256(address.encode()).hexdigest()[:20]
    return f"{slug[-_LONGEST_SLUG:].lstrip('-')}_{digest}.json"


@contextmanager
def drafting_folder(
    folder: Path, records: Iterable[tuple[str, Json]]
) -> Iterator[Callable[[], None]]:
    """Write the records to a hidden draft in ``folder``, and yield a function that publishes them.

    Until then only their owner can read them. The draft is removed on leaving.
    """
    draft, is_new = folder / f".gmn-{secrets.token_hex(6)}.part", not folder.exists()
    try:
        with _reporting_os_errors(folder):
            for endpoint in ENDPOINTS:
                if (path := folder / endpoint).is_symlink() or path.is_file():
                    raise GmnError(
                        f"{path} is in the way: Linked Art needs a plain folder of that name. "
                        "Move it, or choose another folder."
                    )
            folder.mkdir(parents=True, exist_ok=True)
            for left in [path for path in folder.iterdir() if _DRAFT.fullmatch(path.name)]:
                _discard(left)
            draft.mkdir(mode=0o700)
            _write_records(draft, records)
        yield partial(_publish_draft, folder, draft)
        is_new = is_new and draft.exists()
    finally:
        try:
            _discard(draft)
        finally:  # Even after Ctrl-C: the earlier records may since have been made private.
            _discard(draft)
            if is_new:
                with suppress(OSError):
                    folder.rmdir()


@contextmanager
def _reporting_os_errors(folder: Path) -> Iterator[None]:
    """Turn an ``OSError`` in the block into a ``GmnError`` that names the folder."""
    try:
        yield
    except OSError as error:
        raise GmnError(f"Cannot write {folder}: {error.strerror}.") from error


def _write_records(draft: Path, records: Iterable[tuple[str, Json]]) -> None:
    """Write each record to a new file in the draft's subfolder for its endpoint."""
    folders: dict[str, str] = {}
    for endpoint, record in records:
        if endpoint not in folders:
            (draft / endpoint).mkdir()
            folders[endpoint] = f"{draft / endpoint}{os.sep}"
        text = _text(record)
        descriptor = os.open(folders[endpoint] + file_name(record["id"]), _NEW_FILE, 0o666)
        try:
            while text:
                text = text[os.write(descriptor, text) :]
        finally:
            os.close(descriptor)


def _text(record: Json) -> bytes:
    """Return a record as the UTF-8 JSON text of its file."""
    try:
        return _one_value_per_line(record, orjson.dumps)
    except orjson.JSONEncodeError:  # A number beyond 64 bits, or half a surrogate pair.
        dump = partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
        return _one_value_per_line(
            record, lambda value: dump(value).encode(errors="backslashreplace")
        )


def _one_value_per_line(record: Json, dump: Callable[[object], bytes]) -> bytes:
    """Return a record as JSON with one line for each value. Full indenting would double it."""
    lines = [
        b"  %b: [\n    %b\n  ]" % (dump(key), b",\n    ".join(map(dump, value)))
        if isinstance(value, list)
        else b"  %b: %b" % (dump(key), dump(value))
        for key, value in record.items()
    ]
    return b"{\n%b\n}\n" % b",\n".join(lines)


def _publish_draft(folder: Path, draft: Path) -> None:
    """Move the draft's subfolders into ``folder``; if a move fails, undo those already made."""
    done: list[tuple[Path, Path]] = []
    with _reporting_os_errors(folder):
        (draft / "old").mkdir()
        moves = [move for endpoint in ENDPOINTS for move in _plan_moves(folder, draft, endpoint)]
        try:
            for source, target in moves:
                done.append((source, target))
                source.rename(target)
        except BaseException:
            for source, target in reversed(done):
                if not os.path.lexists(source):
                    target.rename(source)
            raise
        shutil.rmtree(draft)


def _plan_moves(folder: Path, draft: Path, endpoint: str) -> list[tuple[Path, Path]]:
    """Return the renames that put a new subfolder in place, with the user's own files in it.

    The new files get the old ones' permissions. Raise ``GmnError`` for a read-only record, or a
    user's file with a record's name.
    """
    current, new, old = folder / endpoint, draft / endpoint, draft / "old" / endpoint
    written = {path.name for path in new.iterdir()} if new.exists() else set()
    if not current.exists():
        return [(new, current)] if written else []
    usual = (new / min(written)).stat().st_mode if written else None
    others, has_records = [], False
    for path in current.iterdir():
        if mode := _record_mode(path):
            has_records = True
            if not mode & stat.S_IWUSR:
                raise GmnError(f"{path} is read-only. Make it writable, or choose another folder.")
            if mode != usual and path.name in written:
                (new / path.name).chmod(stat.S_IMODE(mode))
        elif path.name in written:
            raise GmnError(f"{path} is no record of an export, but has a record's name. Move it.")
        else:
            others.append(path.name)
    if not (written or has_records):
        return []
    if not (written or others):
        return [(current, old)]
    new.mkdir(exist_ok=True)
    shutil.copymode(current, new)
    return [(current, old), (new, current), *((old / name, current / name) for name in others)]


def _record_mode(path: Path) -> int | None:
    """Return a file's mode if an export wrote it, and otherwise None.

    An export's file has the name that the id in it calls for.
    """
    mode = path.lstat().st_mode
    if not stat.S_ISREG(mode) or not _RECORD_FILE.fullmatch(path.name):
        return None
    with path.open("rb", buffering=0) as stream:
        text = stream.read()
    try:
        return mode if file_name(_id_in(text)) == path.name else None
    except (ValueError, LookupError, TypeError):
        return None


def _id_in(text: bytes) -> str:
    """Return the ``id`` in a record's JSON text, even if a formatter has changed its layout."""
    line = _ID_LINE.search(text)
    return line[1].decode() if line else str(json.loads(text)["id"])


def _discard(draft: Path) -> None:
    """Remove a draft folder, except for any user's files that a killed run had moved into it."""
    if draft.is_symlink() or not draft.is_dir():
        return
    with suppress(OSError):
        for endpoint in ENDPOINTS:
            shutil.rmtree(draft / endpoint, ignore_errors=True)
        for path in list(draft.glob("old/*/*")):
            if _record_mode(path):
                path.unlink()
        for path in (*draft.glob("old/*"), *draft.glob("old"), draft):
            path.rmdir()
