"""How much input is accepted. The limits are far above real data, and stop runaway files early."""

from gmn_toolkit.system.errors import GmnError

MIB = 1 << 20
MAX_FILE_BYTES = 8192 * MIB
MAX_NESTING = 200
MAX_XML_ENTITY_LENGTH = 2000
MAX_SHEET_CELLS = 30_000_000
MAX_CELL_LENGTH = 10_000_000
MAX_ROWS_ABOVE_HEADER = 50

_ALWAYS_UNPACKED_BYTES = 256 * MIB
_MAX_PACKING_RATIO = 100


def check_size(name: str, size: int) -> None:
    """Raise GmnError if a file of ``size`` bytes is over the limit."""
    if size > MAX_FILE_BYTES:
        raise GmnError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // MIB:,} MiB. Split it into "
            "several files; they are read as one dataset."
        )


def check_unpacked_size(name: str, packed: int, unpacked: int) -> None:
    """Raise GmnError if a packed file unpacks to more bytes than its packed size allows."""
    limit = min(MAX_FILE_BYTES, max(_ALWAYS_UNPACKED_BYTES, packed * _MAX_PACKING_RATIO))
    if unpacked > limit:
        raise GmnError(
            f"{name} unpacks to more than {limit // MIB:,} MiB, the limit for a packed file of "
            "its size. If it is genuine, unpack it first, or save it as plain text."
        )


def check_extent(name: str, rows: int, columns: int, cells_before: int = 0) -> None:
    """Raise GmnError if a sheet, with ``cells_before`` of earlier sheets, has too many cells.

    A workbook takes memory for the whole rectangle around its filled cells.
    """
    if cells_before + rows * columns > MAX_SHEET_CELLS:
        raise GmnError(
            f"{name} has a sheet of {rows:,} rows and {columns:,} columns, which is over the limit "
            f"of {MAX_SHEET_CELLS:,} cells. Delete any stray cells far below or to the right of "
            "the table, or save it as CSV."
        )


def too_deep(name: str, line: int | None = None) -> GmnError:
    """Return the error for a file whose nesting is over the limit."""
    where = f"{name}, line {line}" if line else name
    return GmnError(f"{where}: the nesting is deeper than the limit of {MAX_NESTING} levels.")
