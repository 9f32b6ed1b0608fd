"""A checksum beside the mark of an output, which tells whether someone has since edited it."""

import re
import zlib
from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import BinaryIO

from gmn_toolkit.system.limits import MIB

BLANK_SEAL = ". Checksum 00000000"
_SEAL = re.compile(rb"\. Checksum ([0-9a-f]{8})")
_OPENING = 400


def seal(stream: BinaryIO) -> None:
    """Fills in the blank checksum of a finished file."""
    stream.seek(0)
    if found := _SEAL.search(stream.read(_OPENING)):
        stream.seek(found.end())
        checksum = _checksum(iter(partial(stream.read, MIB), b""))
        stream.seek(found.start(1))
        stream.write(checksum)


def is_edited(chunks: Iterable[bytes]) -> bool:
    """False, too, for a file that has no checksum."""
    rest = iter(chunks)
    head = next(rest, b"")
    found = _SEAL.search(head, 0, _OPENING)
    return found is not None and found[1] != _checksum(chain([head[found.end() :]], rest))


def _checksum(chunks: Iterable[bytes]) -> bytes:
    """Blind to spaces and line ends, which Git and formatters change."""
    checksum = 0
    for chunk in chunks:
        checksum = zlib.crc32(chunk.translate(None, b" \t\r\n"), checksum)
    return b"%08x" % checksum
