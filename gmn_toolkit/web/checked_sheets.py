"""Checks the project as ``gmn validate`` does, and reads the sheets that its findings point to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import compress

from gmn_toolkit.model.config import FILE_NAME, Config, Setting, read_config
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Finding, Source
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.table_readings import PRIVATE_COLUMN
from gmn_toolkit.pipeline.jobs import run_job
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.formats import format_of
from gmn_toolkit.readers.tables.reader import sheets_of
from gmn_toolkit.readers.tables.sheets import Row, Sheet
from gmn_toolkit.reports.verdict import Verdict, verdict
from gmn_toolkit.system.encodings import known_encoding
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile


@dataclass(frozen=True)
class ShownSheet:
    """One of the user's sheets as it was entered, private cells included."""

    place: Source
    header: Row
    """It has the number 0 and no cells if the sheet was not read as a table."""
    rows: list[Row]
    """All other rows that hold something."""
    private: set[tuple[int | None, str | None]]
    """The row and column of each private cell. None stands for every row, or every column."""


@dataclass(frozen=True)
class Check:
    """What one check of the project found."""

    verdict: Verdict
    findings: list[Finding]
    rule_titles: dict[str, str]
    rule_settings: dict[str, Setting]
    sheets: list[ShownSheet]


def check_project() -> Check:
    """Return the findings and the sheets of the project in the working folder. Write nothing."""
    config = read_config(FILE_NAME)
    if not config.inputs:
        raise GmnError(f"{FILE_NAME} names no inputs. Add your files under Files.")
    outcome, _ = run_job("build", config.inputs, config.completed(Options(config=FILE_NAME)))
    assert outcome.dataset
    return Check(
        verdict(outcome),
        [replace(finding, _hit=None) for finding in outcome.findings],
        {finding.rule: outcome.rules[finding.rule].title for finding in outcome.findings},
        outcome.settings,
        list(_sheets(config, outcome.dataset, outcome.findings)),
    )


def _sheets(config: Config, dataset: Dataset, findings: list[Finding]) -> Iterator[ShownSheet]:
    """Yield each sheet that was read as a table, or in whose rows something was found."""
    places = [
        *(table.header for table in dataset.tables if table.columns),
        *(finding.source for finding in findings),
        *dataset.private_cells,
    ]
    wanted = {(place.file, place.sheet) for place in places if place and place.row}
    names = {name for name, _ in wanted}
    for file in Selection(config.inputs).files:
        if file.name in names:
            file.encoding = config.encoding and known_encoding(config.encoding)
            for sheet in _sheets_in(file, dataset):
                if (file.name, sheet.name) in wanted:
                    yield _shown(Source(file.name, sheet=sheet.name), list(sheet.rows), dataset)


def _sheets_in(file: InputFile, dataset: Dataset) -> Iterator[Sheet]:
    """Yield a file's sheets. A text file is split so that it has the headings that were read."""
    headings = {
        column.heading
        for table in dataset.tables
        if table.header and table.header.file == file.name
        for column in table.columns
    }
    yield from sheets_of(
        file,
        format_of(file, None),
        lambda row: len(headings.intersection(row) if headings else row),
    )


def _shown(place: Source, rows: list[Row], dataset: Dataset) -> ShownSheet:
    """Return a sheet with its row of headings set apart, and its private cells noted."""

    def is_here(other: Source | None) -> bool:
        """Return whether the other place is in this sheet."""
        return other is not None and (other.file, other.sheet) == (place.file, place.sheet)

    private = {(cell.row, cell.column) for cell in dataset.private_cells if is_here(cell)}
    if private:  # A cell that also gives a public statement must not look safe.
        public = compress(dataset.origins.places, dataset.origins.subjects)
        cells = {(c.row, c.column) for c in public if isinstance(c, Source) and is_here(c)}
        private -= cells | {(row, None) for row, _ in cells}
    tables = [table for table in dataset.tables if is_here(table.header)]
    header = Row(0, None, [])
    # Where several tables stand below each other, no heading holds for a whole column.
    if len(tables) == 1 and (top := tables[0].header):
        header = next((row for row in rows if row.number == top.row), header)
        columns = tables[0].columns
        private |= {(None, c.letter) for c in columns if c.why_unpublished == PRIVATE_COLUMN}
    return ShownSheet(place, header, [row for row in rows if row is not header], private)
