"""The files in a zip archive, read in place. Nothing is unpacked to disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import PurePosixPath
from typing import BinaryIO, cast

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.size_limits import check_unpacked_size

try:
    from lzma import LZMAError
except ImportError:  # Python may be built without it.
    LZMAError = zlib.error  # type: ignore[assignment,misc]

SIGNATURE = b"PK\x03\x04"
# Besides its own error, zipfile raises these for broken offsets and unknown packing methods.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, LZMAError),
    *(EOFError, OSError, OverflowError, RuntimeError, ValueError),
)
_ENCRYPTED = 1


class ZipMember(InputFile):
    """One file inside a zip archive, which is read like any other input file."""

    def __init__(self, source: InputFile, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> None:
        parts = PurePosixPath(entry.filename.replace("\\", "/")).parts
        self.parts = tuple(part for part in parts if part.strip("/."))
        super().__init__(source.path.joinpath(*self.parts))
        self.archive: InputFile = source
        self._zip, self._entry = archive, entry

    @cached_property
    def size(self) -> int:
        return self._entry.file_size

    @contextmanager
    def unpacked(self) -> Iterator[BinaryIO]:
        """Yield a stream of the member's bytes. Raise GmnError if it is encrypted or damaged."""
        if self._entry.flag_bits & _ENCRYPTED:
            raise GmnError(f"{self.archive.name} has a password. Unpack it first.")
        try:
            with super().unpacked() as stream:
                yield stream
        except (zipfile.BadZipFile, zlib.error, LZMAError, EOFError) as error:
            raise _damaged(self.archive) from error

    def _open(self) -> BinaryIO:
        """Open the member inside its archive."""
        try:
            return cast(BinaryIO, self._zip.open(self._entry))
        except DAMAGE as error:
            raise _damaged(self.archive) from error


def zip_members(file: InputFile) -> list[ZipMember]:
    """Return the files in a zip archive, sorted by path."""
    content = file.content()
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except DAMAGE as error:
        raise _damaged(file) from error
    members = [ZipMember(file, archive, each) for each in archive.infolist() if not each.is_dir()]
    return sorted(members, key=lambda member: member.parts)


def check_total_size(file: InputFile, members: list[ZipMember]) -> None:
    """Raise GmnError if the archive unpacks to too much, counting what is packed in its members."""
    total = sum(member.size for member in members)
    check_unpacked_size(file.name, file.size, total)
    for member in members:
        if member.head().startswith(SIGNATURE):
            total += sum(inner.size for inner in zip_members(member))
        total += sum(map(len, member.chunks())) - member.size if member.is_gzip else 0
        check_unpacked_size(file.name, file.size, total)


def _damaged(file: InputFile) -> GmnError:
    """Return the error for a zip file that cannot be read."""
    return GmnError(
        f"{file.name} is damaged, or is packed in a way that cannot be read. Unpack it first."
    )
