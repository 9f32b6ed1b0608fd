"""Replaces a file only once its successor is complete."""

import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from gmn_toolkit.system.errors import GmnError

STANDARD_OUTPUT = "-"


def is_stream(path: Path) -> bool:
    """Standard output, a device or a pipe: what is written there cannot be taken back."""
    return str(path) == STANDARD_OUTPUT or (path.exists() and not path.is_file())


@contextmanager
def drafting(path: Path) -> Iterator[tuple[BinaryIO, Callable[[], None]]]:
    """A stream, and the function that makes its content the file. Without that, nothing changes."""
    target = path.resolve()
    draft = target.with_name(f".gmn-{secrets.token_hex(6)}.part")
    with _explaining(path):
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:

                def publish() -> None:
                    stream.flush()
                    os.fsync(stream.fileno())
                    stream.close()
                    if target.exists():
                        shutil.copymode(target, draft)
                    draft.replace(target)

                yield stream, publish
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content becomes the file if the block ends well."""
    if not is_stream(path):
        with drafting(path) as (stream, publish):
            yield stream
            publish()
        return
    with _explaining(path):
        if str(path) == STANDARD_OUTPUT:
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        else:
            with path.open("wb") as stream:
                yield stream


def write_text(path: Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise GmnError(f"Cannot write {path}: {error.strerror}.") from error
