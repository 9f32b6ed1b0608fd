"""Writes files atomically: the old file stays until the new one is complete."""

import io
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from gmn_toolkit.system.errors import GmnError

STANDARD_OUTPUT = "-"
_OPEN_FILES = Path("/proc/self/fd")
_STREAM_NAMES = ("/dev/stdout", "/dev/stderr", "/dev/fd/")


def is_stream(path: Path) -> bool:
    """Return whether the path is standard output, a device or a pipe, and not a plain file.

    What is written to a stream cannot be taken back.
    """
    if str(path) == STANDARD_OUTPUT or str(path).startswith(_STREAM_NAMES):
        return True
    return os.path.exists(path) and not os.path.isfile(path)  # noqa: PTH110, PTH113


def check_standard_output() -> None:
    """Raise GmnError if standard output is closed."""
    if sys.stdout is None:
        raise GmnError("Cannot write to standard output: it is closed. Name a file with -o.")


def nearest_folder(path: Path) -> Path:
    """Return the nearest of the path's parents that exists."""
    return next(filter(os.path.exists, path.absolute().parents))


@contextmanager
def drafting(path: Path) -> Iterator[tuple[BinaryIO, Callable[[], None]]]:
    """Yield a stream to a temporary file, and a function that moves that file to ``path``.

    If the function is not called, nothing changes and no temporary file is left.
    """
    target = Path(os.path.realpath(path))
    with reporting_write_errors(path):
        draft = nearest_folder(target) / f".gmn-{secrets.token_hex(6)}.part"
        # A new file gets the usual permissions. A successor has none until it takes its place.
        mode = 0o600 if target.exists() else 0o666
        try:
            with _open_unnamed(draft.parent, mode) or _create(draft, mode) as stream:

                def publish() -> None:
                    """Flush the draft to disk and put it in the target's place."""
                    stream.flush()
                    os.fsync(stream.fileno())
                    if not draft.exists():
                        _give_name(stream, draft, mode)
                    stream.close()
                    if target.exists():
                        _copy_permissions(target, draft)
                    target.parent.mkdir(parents=True, exist_ok=True)
                    draft.replace(target)

                yield stream, publish
        finally:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces the file if the block raises no error.

    Standard output, devices and pipes are written to directly.
    """
    if not is_stream(path):
        with drafting(path) as (stream, publish):
            yield stream
            publish()
        return
    # A reader that has seen enough, as `head` has, is no reason to give up the rest of the run.
    with reporting_write_errors(path), suppress(BrokenPipeError):
        if str(path) != STANDARD_OUTPUT:
            with path.open("ab") as stream:
                yield stream
        else:
            with _standard_output() as stream:
                yield stream


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    """Yield a stream of bytes, also where ``sys.stdout`` takes only text, as in Jupyter."""
    check_standard_output()
    sys.stdout.flush()
    if hasattr(sys.stdout, "buffer"):
        yield sys.stdout.buffer
    else:
        yield (collected := io.BytesIO())
        try:
            text = collected.getvalue().decode()
        except UnicodeDecodeError as error:
            raise GmnError("This format is not text, and cannot be shown. Name a file.") from error
        sys.stdout.write(text)
    sys.stdout.flush()


def write_text(path: Path, text: str) -> None:
    """Replace the file atomically with this text, in UTF-8."""
    with replacing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


@contextmanager
def reporting_write_errors(path: Path) -> Iterator[None]:
    """Turn an OSError in the block into a GmnError that says that ``path`` cannot be written."""
    try:
        yield
    except OSError as error:
        name = "to standard output" if str(path) == STANDARD_OUTPUT else path
        raise GmnError(f"Cannot write {name}: {error.strerror or error}.") from error


def _open_unnamed(folder: Path, mode: int) -> BinaryIO | None:
    """Open a temporary file with no name, or return None where the system has no such files.

    It vanishes with the process, even one that is killed for want of memory.
    """
    if hasattr(os, "O_TMPFILE") and _OPEN_FILES.is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, mode), "r+b")
    return None


def _create(path: Path, mode: int) -> BinaryIO:
    """Create a file with these permissions and open it for writing. It must not exist yet."""
    return open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode))


def _give_name(stream: BinaryIO, path: Path, mode: int) -> None:
    """Make an open file that has no name appear at ``path``, by a link or else by a copy."""
    try:  # Only with a folder's descriptor does Python follow the link. This one is not used.
        os.link(_OPEN_FILES / str(stream.fileno()), path, src_dir_fd=stream.fileno())
    except OSError:
        stream.seek(0)
        with _create(path, mode) as named:
            shutil.copyfileobj(stream, named)
            named.flush()
            os.fsync(named.fileno())


def _copy_permissions(target: Path, draft: Path) -> None:
    """Give the draft the group and permissions of the file that it will replace, where allowed."""
    status = target.stat()
    mode = stat.S_IMODE(status.st_mode)
    if draft.stat().st_gid != status.st_gid:
        try:
            os.chown(draft, -1, status.st_gid)
        except OSError:  # The rights of the file's group must not pass to another group.
            mode &= ~stat.S_IRWXG
    with suppress(PermissionError):  # Memory sticks and some network drives have no permissions.
        draft.chmod(mode)
