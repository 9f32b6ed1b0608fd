"""Standard streams that keep a run going when closed, cut off, or in an old encoding."""

import codecs
import io
import select
import sys
from contextlib import suppress
from typing import Any, TextIO

_ASCII_PUNCTUATION = {
    "“": '"',
    "”": '"',
    "‘": "'",
    "’": "'",
    "–": "-",
    "—": "-",
    "…": "...",
    "×": "x",
}
_HANDLER = "gmn-plainer"


class _DiscardingOutput(io.FileIO):
    """An output that discards all further data once a write fails, as after ``| head``."""

    def __init__(self, number: int, ignored: type[OSError]) -> None:
        super().__init__(number, "w", closefd=False)
        self._ignored = ignored
        self._has_failed = False

    def write(self, data: Any, /) -> int:
        """Write the data, or discard it after a failure. Raise any error but the ignored kind."""
        try:
            while not self._has_failed:
                if (written := super().write(data)) is not None:
                    return written
                select.select([], [self], [])  # The pipe is full, and was set not to wait.
        except OSError as error:
            self._has_failed = True
            if not isinstance(error, self._ignored):
                raise
        return len(data)


def prepare_streams() -> None:
    """Make standard output and error survive a closed pipe and characters they cannot encode."""
    codecs.register_error(_HANDLER, _ascii_replacement)
    sys.stdout = _tolerant_stream(sys.stdout, sys.__stdout__, BrokenPipeError)
    sys.stderr = _tolerant_stream(sys.stderr, sys.__stderr__, OSError)


def _tolerant_stream(stream: TextIO, original: TextIO | None, ignored: type[OSError]) -> TextIO:
    """Return the stream, set to replace what it cannot encode.

    The process's ``original`` stream, unless it is a terminal, also survives ``ignored`` errors.
    """
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    with suppress(OSError):
        stream.reconfigure(errors=_HANDLER)
        if stream is original and not stream.isatty():
            buffer = io.BufferedWriter(_DiscardingOutput(stream.fileno(), ignored))
            return io.TextIOWrapper(buffer, stream.encoding, _HANDLER, line_buffering=True)
    return stream


def _ascii_replacement(error: UnicodeError) -> tuple[str, int]:
    """Return ASCII text for the characters that could not be encoded, and where to go on.

    Punctuation gets its ASCII form. A letter gets its escape code, never another letter.
    """
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = error.object[error.start : error.end]
    return "".join(_ASCII_PUNCTUATION.get(sign) or ascii(sign)[1:-1] for sign in signs), error.end
