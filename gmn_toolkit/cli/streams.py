"""Keeps a run going whatever its standard streams are: closed, cut off, or in an old encoding."""

import codecs
import io
import select
import sys
from contextlib import suppress
from typing import Any, TextIO

_PLAINER = {"“": '"', "”": '"', "‘": "'", "’": "'", "–": "-", "—": "-", "…": "...", "×": "x"}
_HANDLER = "gmn-plainer"


class _Forgiving(io.FileIO):
    """Once the reader has gone, as ``head`` does, the rest is written to nowhere."""

    def __init__(self, number: int, forgiven: type[OSError]) -> None:
        super().__init__(number, "w", closefd=False)
        self._forgiven = forgiven
        self._is_lost = False

    def write(self, data: Any, /) -> int:
        try:
            while not self._is_lost:
                if (written := super().write(data)) is not None:
                    return written
                select.select([], [self], [])  # The pipe is full, and was set not to wait.
        except OSError as error:
            self._is_lost = True
            if not isinstance(error, self._forgiven):
                raise
        return len(data)


def prepare_streams() -> None:
    codecs.register_error(_HANDLER, _plainer)
    sys.stdout = _prepared(sys.stdout, sys.__stdout__, BrokenPipeError)
    sys.stderr = _prepared(sys.stderr, sys.__stderr__, OSError)


def _prepared(stream: TextIO, original: TextIO | None, forgiven: type[OSError]) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    with suppress(OSError):
        stream.reconfigure(errors=_HANDLER)
        if stream is original and not stream.isatty():
            buffer = io.BufferedWriter(_Forgiving(stream.fileno(), forgiven))
            return io.TextIOWrapper(buffer, stream.encoding, _HANDLER, line_buffering=True)
    return stream


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """Punctuation gets its ASCII form. A letter is given by its number, and never by another."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_PLAINER.get(sign) or ascii(sign)[1:-1] for sign in signs), error.end
