"""Replaces the records in a folder, all or none, and leaves every other file there alone."""

import hashlib
import json
import os
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.linked_art.records import ENDPOINTS
from gmn_toolkit.writers.linked_art.vocabulary import Json

_SCHEME_AND_HOST = re.compile(r"^[^:]*:(//[^/]*)?")
_WORDS = re.compile(r"[a-z0-9]+")
_RECORD_FILE = re.compile(r"[a-z0-9-]*_[0-9a-f]{20}\.json")
_LONGEST_SLUG = 60
_dump = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def file_name(address: str) -> str:
    """Readable by its end of the id, and unique, in any case, by its hash of the whole."""
    path = unicodedata.normalize("NFKD", unquote(_SCHEME_AND_HOST.sub("", address)))
    slug = "-".join(_WORDS.findall(path.encode("ascii", "ignore").decode().lower()))
    digest = hashlib.sha256(address.encode()).hexdigest()[:20]
    return f"{slug[-_LONGEST_SLUG:].lstrip('-')}_{digest}.json"


def write_folder(folder: Path, records: Iterable[tuple[str, Json]]) -> None:
    try:
        for endpoint in ENDPOINTS:
            if (path := folder / endpoint).is_symlink() or path.is_file():
                raise GmnError(
                    f"{path} is in the way: Linked Art needs a plain folder of that name. "
                    "Move it, or choose another folder."
                )
        is_new = not folder.exists()
        try:
            _replace(folder, records)
        except BaseException:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()
            raise
    except OSError as error:
        raise GmnError(f"Cannot write {folder}: {error.strerror}.") from error


def _replace(folder: Path, records: Iterable[tuple[str, Json]]) -> None:
    draft = folder / f".gmn-{secrets.token_hex(6)}.part"
    moves: list[tuple[Path, Path]] = []
    try:
        (draft / "old").mkdir(parents=True)
        _write_records(draft, records)
        for source, target in _moves(folder, draft):
            moves.append((source, target))
            source.rename(target)
    except BaseException:
        # If this fails too, the draft stays: it may hold files of the user's.
        for source, target in reversed(moves):
            if not os.path.lexists(source):
                target.rename(source)
        shutil.rmtree(draft, ignore_errors=True)
        raise
    try:
        shutil.rmtree(draft)
    finally:  # Even after Ctrl-C: the earlier records may since have been made private.
        shutil.rmtree(draft, ignore_errors=True)


def _write_records(draft: Path, records: Iterable[tuple[str, Json]]) -> None:
    folders: dict[str, Path] = {}
    for endpoint, record in records:
        if endpoint not in folders:
            folders[endpoint] = draft / endpoint
            folders[endpoint].mkdir()
        with (folders[endpoint] / file_name(record["id"])).open("xb") as stream:
            stream.write(_text(record).encode(errors="backslashreplace"))


def _text(record: Json) -> str:
    """One line for each value. Indenting all the way down would take several times as long."""
    lines = [
        f'  "{key}": [\n    ' + ",\n    ".join(map(_dump, value)) + "\n  ]"
        if isinstance(value, list)
        else f'  "{key}": {_dump(value)}'
        for key, value in record.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _moves(folder: Path, draft: Path) -> list[tuple[Path, Path]]:
    """The renames that put each new subfolder in place, with the user's own files in it."""
    moves = []
    for endpoint in ENDPOINTS:
        current, new, old = folder / endpoint, draft / endpoint, draft / "old" / endpoint
        others = []
        if current.exists():
            written = {path.name for path in new.iterdir()} if new.exists() else set()
            stale = [path for path in current.iterdir() if path.name not in written]
            others = [path.name for path in stale if not _is_record(path)]
            if not written and len(others) == len(stale):
                continue
            if others:
                new.mkdir(exist_ok=True)
            if new.exists():
                shutil.copymode(current, new)
            moves.append((current, old))
        if new.exists():
            moves.append((new, current))
        moves += [(old / name, current / name) for name in others]
    return moves


def _is_record(path: Path) -> bool:
    """Whether an export wrote the file: it has the name that the id in it calls for."""
    if not _RECORD_FILE.fullmatch(path.name) or not path.is_file():
        return False
    try:
        return file_name(json.loads(path.read_bytes())["id"]) == path.name
    except (ValueError, LookupError, TypeError):
        return False
