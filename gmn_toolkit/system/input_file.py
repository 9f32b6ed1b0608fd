"""An input file, however it arrives: from disk, a zip file or standard input, plain or gzipped."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, cast

from gmn_toolkit.system.encodings import decode, is_binary
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import MIB, check_size, check_unpacked_size

STANDARD_INPUT = "-"
_CHUNK_OVERLAP = 200


class InputFile:
    """A file to read, which is unpacked, decoded and checked against the size limits on demand."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.encoding = encoding
        self.name = "standard input" if str(path) == STANDARD_INPUT else printable_name(path)
        self.suffix = format_suffix(path)
        self.inferred_encoding: str | None = None
        self.archive: InputFile | None = None
        """The zip file that holds it."""
        self.is_gzip = False
        """Known once the file has been opened."""

    def content(self) -> bytes:
        """Return all the file's bytes, unpacked if it is gzipped."""
        return b"".join(self.chunks())

    def head(self) -> bytes:
        """Return the first unpacked bytes, by which a format can be recognised."""
        return next(self.chunks(), b"")

    def text(self) -> str:
        """Return the whole file as decoded text."""
        with self.utf8() as stream:
            return stream.read().decode()

    def holds(self, words: re.Pattern[bytes]) -> bool:
        """Return whether the pattern, a few words of ASCII, occurs anywhere in the file."""
        end = b""
        for chunk in self.chunks():
            plain = chunk.replace(b"\0", b"")  # Which is all that UTF-16 adds to ASCII.
            if words.search(end + plain[:_CHUNK_OVERLAP]) or words.search(plain):
                return True
            end = plain[-_CHUNK_OVERLAP:]
        return False

    def release(self) -> None:
        """Free the recoded copy of the text, once the file has been read."""
        self.__dict__.pop("_recoded", None)

    @contextmanager
    def utf8(self) -> Iterator[BinaryIO]:
        """Yield the text as a UTF-8 stream, with Unix line ends and no byte-order mark."""
        if self._recoded is not None:
            yield io.BytesIO(self._recoded)
        else:
            with self.unpacked() as stream:
                yield stream

    @cached_property
    def _recoded(self) -> bytes | None:
        """Return the file as clean UTF-8, or None if it is so already and can be streamed."""
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            for chunk in self.chunks():
                if is_binary(chunk) or any(sign in chunk for sign in (b"\r", b"\0", b"\x1a")):
                    break
                if "\ufeff" in decoder.decode(chunk):
                    break
            else:
                decoder.decode(b"", final=True)
                return None
        except UnicodeDecodeError:
            pass
        text, self.inferred_encoding = decode(self.content(), self.name, self.encoding)
        # Files joined end to end have a mark at the start of each part.
        text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\n\ufeff", "\n")
        # DOS ends a file with ^Z, and some programs pad it with zeros.
        return text.lstrip("\ufeff").rstrip("\x1a\0").encode()

    def chunks(self) -> Iterator[bytes]:
        """Yield the unpacked bytes a mebibyte at a time. Raise GmnError if there are too many."""
        with self.unpacked() as stream:
            unpacked = 0
            while chunk := stream.read(MIB):
                unpacked += len(chunk)
                check_unpacked_size(self.name, self.size, unpacked)
                yield chunk

    @contextmanager
    def unpacked(self) -> Iterator[BinaryIO]:
        """Yield a stream of the unpacked bytes, for a reader that may stop early."""
        try:
            check_size(self.name, self.size)
            with self._open() as raw:
                self.is_gzip = raw.read(2) == b"\x1f\x8b"
                raw.seek(0)
                yield cast(BinaryIO, gzip.GzipFile(fileobj=raw)) if self.is_gzip else raw
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            if not self.is_gzip:
                raise
            raise GmnError(f"{self.name} is a damaged gzip file: {error}.") from error
        except OSError as error:
            raise GmnError(f"Cannot read {self.name}: {error.strerror or error}.") from error

    def _open(self) -> BinaryIO:
        """Open the raw bytes, which may still be gzipped."""
        return self.path.open("rb") if self._piped is None else io.BytesIO(self._piped)

    @cached_property
    def size(self) -> int:
        """Return the number of bytes before any gzip is unpacked."""
        return self.path.stat().st_size if self._piped is None else len(self._piped)

    @cached_property
    def _piped(self) -> bytes | None:
        """Return all the bytes of standard input or a pipe, or None for an ordinary file.

        A pipe can be read only once, and readers go over a file several times.
        """
        if str(self.path) == STANDARD_INPUT:
            if sys.stdin is None:
                raise GmnError("Cannot read standard input: it is closed.")
            return self._drain(sys.stdin.buffer)
        if self.path.is_fifo() or self.path.is_char_device():
            with self.path.open("rb") as pipe:
                return self._drain(pipe)
        return None

    def _drain(self, stream: BinaryIO) -> bytes:
        """Read the stream to its end, and raise GmnError if it passes the size limit."""
        buffer = io.BytesIO()
        while chunk := stream.read(MIB):
            buffer.write(chunk)
            check_size(self.name, buffer.tell())
        return buffer.getvalue()


def printable_name(path: Path) -> str:
    """Return the path as text, with ``?`` for bytes that are not UTF-8.

    Names from old disks have such bytes, and no report could hold them.
    """
    return path.as_posix().encode(errors="replace").decode()


def format_suffix(path: Path) -> str:
    """Return the extension that tells the format: ``.ttl`` for ``People.TTL.gz``."""
    return Path(path.name.lower().removesuffix(".gz")).suffix
