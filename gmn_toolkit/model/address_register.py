"""The register of addresses: which address each record with no id was published under."""

import csv
import io
import json
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

FORMAT_VERSION = 1
_FIRST_LINE = "# gmn-toolkit register of addresses; format {}; {} addresses; do not edit"
_HEADINGS = ["address", "status", "row", "digest", "values", "ids"]
_ADDRESS = re.compile(r".+/[0-9a-f]{16}(-[0-9]+)?")
_CONFLICT = re.compile(r"^(<{7}|={7}|>{7})", re.MULTILINE)


class Registered(NamedTuple):
    """One line of the register: an address, and how to know its record again."""

    address: str
    """Relative to the base, as in ``seller/3f1c9a0be2d47715``."""
    row: str
    """A name that the records of one row share."""
    digest: str
    """That of the row, when this record was last published."""
    values: tuple[str, ...] = ()
    """Each public value of the record, after its property and a space."""
    ids: tuple[str, ...] = ()
    """The public ids in its row, each after the name of its record and a space."""
    is_published: bool = True

    @property
    def name(self) -> str:
        """Return the record's name in the mapping, such as "seller"."""
        return self.address.rpartition("/")[0]

    @property
    def key(self) -> str:
        """Return the end of the address: a digest, with any number after it."""
        return self.address.rpartition("/")[2]

    def as_gone(self) -> "Registered":
        """Return the line without the record's values, which may be private by now."""
        return Registered(self.address, self.row, self.digest, is_published=False)


def read_register(path: Path) -> list[Registered]:
    """Return the lines of a register, or none if there is no such file yet.

    Raise GmnError for a file that is damaged, has a merge conflict, or is of a later format.
    """
    if not path.exists() and not path.is_symlink():
        return []
    text = InputFile(path).text()
    if _CONFLICT.search(text):
        raise GmnError(
            f"{path} has a merge conflict. Take the version of the file that belongs to the last "
            "published edition, whole, and build again."
        )
    first_line, _, table = text.partition("\n")
    stamp = re.fullmatch(_FIRST_LINE.format("([0-9]{1,9})", "([0-9]{1,9})"), first_line.rstrip())
    if stamp and int(stamp[1]) > FORMAT_VERSION:
        raise GmnError(f"{path} was written by a later release of gmn. Upgrade gmn-toolkit.")
    try:
        if not stamp:
            raise ValueError("its first line is not that of a register")
        return _read_lines(table, int(stamp[2]))
    except ValueError as error:
        raise GmnError(
            f"{path} should be the register of addresses, but {error}. Restore it from version "
            "control or a backup: without it, published addresses would change."
        ) from error


def register_text(register: Collection[Registered]) -> str:
    """Return the text of the register's file, in an order that depends only on its lines."""
    text = io.StringIO()
    text.write(_FIRST_LINE.format(FORMAT_VERSION, len(register)) + "\n")
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_HEADINGS)
    as_json = json.JSONEncoder(ensure_ascii=False).encode
    for line in sorted(register, key=lambda line: (line.row, line.address)):
        status = "published" if line.is_published else "gone"
        lists = as_json(line.values), as_json(line.ids)
        writer.writerow([line.address, status, line.row, line.digest, *lists])
    return text.getvalue()


def _read_lines(table: str, expected: int) -> list[Registered]:
    """Return the lines under the headings. Raise ValueError, saying why, if any is wrong."""
    csv.field_size_limit(max(csv.field_size_limit(), len(table)))
    rows, found = csv.reader(io.StringIO(table), strict=True), {}
    try:
        if next(rows, None) != _HEADINGS:
            raise ValueError
        for address, status, row, digest, values, ids in filter(None, rows):
            if address in found or not _ADDRESS.fullmatch(address):
                raise ValueError
            is_published = {"published": True, "gone": False}[status]
            lists = _texts(values), _texts(ids)
            found[address] = Registered(address, row, digest, *lists, is_published)
    except (ValueError, KeyError, RecursionError, csv.Error) as error:
        raise ValueError(f"line {rows.line_num + 1} is damaged") from error
    if len(found) != expected:
        raise ValueError(f"it has {len(found):,} addresses, and was written with {expected:,}")
    return list(found.values())


def _texts(cell: str) -> tuple[str, ...]:
    """Return the texts of a JSON list, or raise ValueError."""
    texts: Iterable[object] = json.loads(cell)
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise ValueError
    return tuple(texts)
