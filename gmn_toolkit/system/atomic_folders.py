"""Replaces the toolkit's files in a folder, all or none, and leaves every other file alone."""

import os
import re
import secrets
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeAlias

from gmn_toolkit.system.errors import GmnError

IsOwn: TypeAlias = Callable[[str, str], bool]
"""Tells whether an earlier run wrote a file, given a folder and the file's path within it."""
_Move: TypeAlias = tuple[str, str]

_DRAFT = re.compile(r"\.gmn-[0-9a-f]{12}\.part")
_NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


@contextmanager
def drafting_folder(
    folder: Path, files: Iterable[tuple[str, bytes]], is_own: IsOwn
) -> Iterator[Callable[[], None]]:
    """Write the files to a hidden draft in ``folder``, and yield a function that publishes them.

    Each file is a path with forward slashes, and its content. Until they are published only their
    owner can read them. The draft is removed on leaving.
    """
    draft, is_new = folder / f".gmn-{secrets.token_hex(6)}.part", not folder.exists()
    try:
        with _reporting_os_errors(folder):
            folder.mkdir(parents=True, exist_ok=True)
            for left in [path for path in folder.iterdir() if _DRAFT.fullmatch(path.name)]:
                _discard(left, is_own)
            draft.mkdir(mode=0o700)
            _write_files(draft / "new", files)
        yield partial(_publish, folder, draft, is_own)
        is_new = is_new and draft.exists()
    finally:
        try:
            _discard(draft, is_own)
        finally:  # Even after Ctrl-C: the earlier records may since have been made private.
            _discard(draft, is_own)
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


def _write_files(folder: Path, files: Iterable[tuple[str, bytes]]) -> None:
    """Make a folder with these files. A ``Path`` and a stream for each would double the time."""
    folder.mkdir()
    made = {""}
    for name, content in files:
        if (parent := name.rpartition("/")[0]) not in made:
            os.makedirs(f"{folder}/{parent}", exist_ok=True)  # noqa: PTH103
            made.add(parent)
        descriptor = os.open(f"{folder}/{name}", _NEW_FILE, 0o666)
        try:
            while content:
                content = content[os.write(descriptor, content) :]
        finally:
            os.close(descriptor)


def _publish(folder: Path, draft: Path, is_own: IsOwn) -> None:
    """Move the earlier files out and the new ones in; if a move fails, undo those already made."""
    done: list[tuple[Path, Path]] = []
    with _reporting_os_errors(folder):
        moves, _ = _Replacement(folder, draft, is_own).moves_within("")
        try:
            for source, target in ((Path(source), Path(target)) for source, target in moves):
                if os.path.lexists(target):  # Such as Index.html, on a disk that ignores case.
                    raise _in_the_way(target)
                target.parent.mkdir(parents=True, exist_ok=True)
                done.append((source, target))
                source.rename(target)
        except BaseException:
            for source, target in reversed(done):
                if not os.path.lexists(source):
                    target.rename(source)
            raise
        shutil.rmtree(draft)


class _Replacement:
    """Plans the renames that publish a draft. A file of the user's is never among them."""

    def __init__(self, folder: Path, draft: Path, is_own: IsOwn) -> None:
        self._folder, self._new, self._old = str(folder), str(draft / "new"), str(draft / "old")
        self._is_own = is_own

    def moves_within(self, prefix: str) -> tuple[list[_Move], bool]:
        """Return the renames for a subfolder, and whether it holds only the toolkit's files.

        Such a subfolder can be swapped whole. ``prefix`` is empty, or ends in a slash.
        """
        current, new = (_entries(f"{root}/{prefix}") for root in (self._folder, self._new))
        moves: list[_Move] = []
        is_all_own = bool(current)
        for name, entry in current.items():
            path, successor = prefix + name, new.get(name)
            inner: list[_Move] = []
            if is_folder := entry.is_dir(follow_symlinks=False) and not name.startswith("."):
                inner, is_own = self.moves_within(f"{path}/")
            else:
                is_own = entry.is_file(follow_symlinks=False) and self._is_own(self._folder, path)
            if is_own:
                _pass_on_permissions(entry, successor)
                moves.append((entry.path, f"{self._old}/{path}"))
                continue
            if successor and not (is_folder and successor.is_dir()):
                raise _in_the_way(Path(entry))
            is_all_own = False
            moves += inner
            new.pop(name, None)
        moves += [(entry.path, f"{self._folder}/{prefix}{name}") for name, entry in new.items()]
        return moves, is_all_own


def _entries(folder: str) -> dict[str, os.DirEntry[str]]:
    """Return a folder's entries by name, or nothing if there is no such folder."""
    try:
        with os.scandir(folder) as entries:
            return {entry.name: entry for entry in entries}
    except (FileNotFoundError, NotADirectoryError):
        return {}


def _pass_on_permissions(earlier: os.DirEntry[str], new: os.DirEntry[str] | None) -> None:
    """Give a new file or folder the earlier one's permissions; raise if that is read-only."""
    mode = earlier.stat().st_mode
    if not mode & stat.S_IWUSR:
        raise GmnError(f"{earlier.path} is read-only. Make it writable, or choose another folder.")
    if new and new.is_dir() == earlier.is_dir() and new.stat().st_mode != mode:
        Path(new).chmod(stat.S_IMODE(mode))


def _in_the_way(path: Path) -> GmnError:
    """Return the error for a user's file that has the name of a new one."""
    return GmnError(
        f"{path} is in the way. gmn did not write it, so nothing was replaced. Move it, or "
        "choose another folder."
    )


def _discard(draft: Path, is_own: IsOwn) -> None:
    """Remove a draft folder, except for any user's files among those that were being replaced."""
    if draft.is_symlink() or not draft.is_dir():
        return
    old = draft / "old"
    with suppress(OSError):
        for path in set(draft.iterdir()) - {old}:
            shutil.rmtree(path, ignore_errors=True)
        for path in sorted(old.rglob("*"), reverse=True):
            if path.is_file() and is_own(str(old), path.relative_to(old).as_posix()):
                path.unlink()
            elif path.is_dir() and not any(path.iterdir()):
                path.rmdir()
        for path in (*draft.glob("old"), draft):
            path.rmdir()
