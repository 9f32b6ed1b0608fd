"""The tables and templates of a project, each with the entry of a mapping that reads it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gmn_toolkit.drafting.editing.mapped_sheet import MappedSheet
from gmn_toolkit.model.record_samples import TableSample
from gmn_toolkit.pipeline.preview import preview
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.mapping_files import Entry, mapping_entries
from gmn_toolkit.readers.omeka.template_entries import template_entries
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.mapped.plans import table_plan
from gmn_toolkit.readers.tables.reader import known_prefixes
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_ROWS_PREVIEWED = 12


class ProjectTable(NamedTuple):
    """How a table or template is read, and by which entry. A plain table has none."""

    sample: TableSample
    entry: Entry | None


class ProjectTables:
    """The inputs of a project with its mappings, as they are on disk at this moment."""

    def __init__(self, inputs: Selection, options: ReadOptions) -> None:
        self._inputs = inputs
        self._options = replace(options, most_rows=_ROWS_PREVIEWED, include_internal=False)
        self._headings = Headings(Vocabulary(options.ontology), known_prefixes(options))
        tables = mapping_entries(options.mapping, "table")
        self._plans = [table_plan(entry, self._headings) for entry in tables]
        self._templates = template_entries(options.mapping, options.ontology)

    def tables(self) -> list[ProjectTable]:
        """Return each table with a few rows in words; twice if two entries read it."""
        tables = []
        for sample in preview([self._inputs], self._options):
            mapped = [ProjectTable(sample, entry) for entry in self._entries_of(sample)]
            tables += mapped or [ProjectTable(sample, None)]
        return tables

    def entry(self, name: str) -> Entry:
        """Return the ``[[table]]`` or ``[[template]]`` with this name, or raise GmnError."""
        for entry in [*(plan.entry for plan in self._plans), *(t.written for t in self._templates)]:
            if entry_name(entry) == name:
                return entry
        raise GmnError("The mapping no longer has this table.")

    def path_of(self, entry: Entry) -> Path:
        """Return the mapping in which the entry stands."""
        return next(path for path in self._options.mapping if InputFile(path).name == entry.file)

    def sheet(self, entry: Entry, file_name: str, sheet: str | None) -> MappedSheet:
        """Open a sheet of one of the inputs with a ``[[table]]``, or raise GmnError."""
        files: Sequence[InputFile] = [f for f in self._inputs.files if f.name == file_name]
        plans = [plan for plan in self._plans if plan.entry is entry]
        if not (files and plans):
            raise GmnError("The project no longer has this table.")
        return MappedSheet(files[0], sheet, plans[0], self._headings, self._options)

    def has_private_records(self) -> bool:
        """Return whether any input marks a record as private."""
        reading = read([self._inputs], self._options)
        return bool(reading.private_records or reading.private_addresses)

    def _entries_of(self, sample: TableSample) -> Iterator[Entry]:
        """Yield the entries through which a table or template was read."""
        table, header = sample.table, sample.table.header
        if header is None:
            for template in self._templates:
                if table.name == f"Template “{template.label}”":
                    yield template.written
        elif table.mapping:
            plans = [plan for plan in self._plans if plan.names_file(header.file)]
            named = [plan for plan in plans if plan.sheets and plan.names_sheet(header.sheet)]
            general = [plan for plan in plans if not plan.sheets]
            yield from (p.entry for p in (named or general if header.sheet else named + general))


def entry_name(entry: Entry) -> str:
    """Return a name for a ``[[table]]`` or ``[[template]]`` that no other in the project has."""
    return f"{entry.file}, {entry.path[0]} {int(entry.path[1]) + 1}"
