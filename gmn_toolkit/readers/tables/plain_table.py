"""Reads the rows under one header of a plain table, each as one record."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.table_readings import TableReading
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.annotation_columns import annotated_columns
from gmn_toolkit.readers.tables.column_readings import column_readings
from gmn_toolkit.readers.tables.columns import Column, Role, report_column
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.footers import is_label, with_footers
from gmn_toolkit.readers.tables.inner_headings import is_row_of_headings
from gmn_toolkit.readers.tables.privacy_marks import TableMarks, report_marks
from gmn_toolkit.readers.tables.record_specs import Cells, Formula, RecordSpec, ValueSpec
from gmn_toolkit.readers.tables.row_reader import RowReader, RunState
from gmn_toolkit.readers.tables.sheets import Row, Unreadable, trimmed


class PlainTable:
    """The reader of one table that is headed with the vocabulary's terms."""

    def __init__(
        self,
        context: FileContext,
        sheet: str | None,
        top: Sequence[Row],
        columns: list[Column],
        run: RunState,
    ) -> None:
        """Prepare the columns. ``top`` holds the title rows, and last the row of headings."""
        self._context = context
        self._sheet = sheet
        self._header = top[-1]
        self._columns = columns
        self._withholds = not context.options.include_internal
        self._marks = TableMarks(context.file, sheet, top, columns, context.options.ontology)
        self._private = self._marks.private_columns if self._withholds else set()
        self._classes = self._with_role("class")
        self._ids = self._with_role("id") + self._with_role("omeka id")
        self._public_ids = [index for index in self._ids if index not in self._private]
        self._unknown = self._with_role("unknown")
        self._readers = {
            index: context.cell_reader(
                columns[index], rows_have_omeka_ids=bool(self._with_role("omeka id"))
            )
            for index in self._with_role("property")
        }
        terms = {index: reader.term for index, reader in self._readers.items()}
        self._annotated = annotated_columns(terms, context.options.ontology)
        self._unclear = [n for n, hosts in self._annotated.items() if hosts is None]
        self._sheet_class = context.vocabulary.class_of_sheet(trimmed(sheet)) if sheet else None
        self._spec = self._record_spec()
        self._rows = RowReader([self._spec], context, sheet, run)
        self._filled: set[int] = set()
        """Those of the unknown and unclear columns that hold something in a public row."""
        self._first_rows: dict[Term, int] = {}
        self._has_rows = False

    def read(self, rows: Iterator[Row]) -> None:
        """Read the rows, then report the columns that could not be read."""
        rows = self._context.rows_fitting_header(rows, self._header, self._sheet)
        for row, is_footer in with_footers(rows, self._header, self._is_surely_a_record):
            if is_footer:
                # More often a footnote than a slip, so it does not stop a build.
                self._context.skip_row(self._place(row), "It seems to hold totals.", "warning")
            else:
                self._read_row(row)
        if self._has_rows:
            self._report_columns()
            self._note_reading()

    def _is_surely_a_record(self, row: Row) -> bool:
        """Return whether the row has a class, an id or a mark of privacy, and so is no footer."""
        cells = row.cells
        if any(cells[index] for index in self._classes):
            return True
        has_id = any(cells[index] and not is_label(cells[index]) for index in self._ids)
        return has_id or bool(self._withholds and self._marks.of_row(row))

    def _read_row(self, row: Row) -> None:
        """Read one row as a record, withholding it if it is marked private."""
        cells = row.cells
        if not any(cells[n] for group in (self._ids, self._readers, self._unknown) for n in group):
            return  # Only a class or bookkeeping: a row that was prepared and never used.
        self._has_rows = True
        marks = self._marks.of_row(row) if self._withholds else []
        self._marks.note_marked_cell(marks, row)
        if not marks and self._rows.may_skip():
            return
        if not marks and self._is_row_of_headings(row):
            self._context.reading.flag("row-of-headings", self._place(row))
            return
        id_column = next((index for index in self._public_ids if cells[index]), None)
        is_bare_id = id_column is not None and len(cells) - cells.count("") == 1
        if is_bare_id and not (marks or self._sheet_class):
            self._context.skip_row(self._place(row), "It has an id and nothing else.", "warning")
            return
        records = self._rows.read(row, private=bool(marks))
        if not marks:
            self._filled.update(n for n in self._unknown + self._unclear if cells[n])
            if id_column is not None:
                self._check_id(row, id_column, records[0].term)

    def _is_row_of_headings(self, row: Row) -> bool:
        """Return whether the row describes the columns. One that names a class never does."""
        classes, prefixes = self._context.vocabulary.classes, self._context.prefixes
        return is_row_of_headings(row.cells, self._header.cells) and not any(
            classes.find(row.cells[index], prefixes) for index in self._classes
        )

    def _note_reading(self) -> None:
        """Note down what became of each column, unless the whole table is withheld."""
        if self._marks.is_all_private and self._withholds:
            return

        def why_unused(index: int) -> str:
            """Return why no value is made of a column."""
            if index in self._unclear:
                return "It may be about more than one other column."
            if index in self._unknown:
                return "Its heading names no property."
            return "Its heading marks it as a remark or as bookkeeping."

        context, header = self._context, self._header
        columns = column_readings(
            header.cells, [self._spec], self._marks, context.options, why_unused
        )
        name = str(Source(context.file, sheet=self._sheet))
        context.reading.tables.append(TableReading(name, columns, self._place(header)))

    def _check_id(self, row: Row, index: int, record: Term) -> None:
        """Report an id that had to be mended, or that an earlier row has."""
        text, flag = row.cells[index], self._context.reading.flag
        if record.count("%") > text.count("%") + self._context.options.base.count("%"):
            flag("id-repaired", self._place(row, index), record, id=text)
        if not self._classes or any(row.cells[n] for n in self._classes):
            first = self._first_rows.setdefault(record, row.number)
            if first != row.number:
                flag("id-repeated", self._place(row, index), record, row=str(first))

    def _report_columns(self) -> None:
        """Report unknown and unclear headings, and guessed marks of privacy.

        Values are never shown: a misspelt heading may stand over private notes.
        """
        context, columns = self._context, self._columns
        for index in self._filled.intersection(self._unclear) - self._private:
            place = self._place(self._header, index)
            context.reading.flag("annotation-column-unclear", place, column=columns[index].name)
        used = [n for n, c in enumerate(columns) if not c.suggested_heading and c.role != "ignored"]
        report_marks(self._marks, used, context)
        for index, column in enumerate(columns):
            is_shown = index not in self._private or column.suggested_heading
            if is_shown and (column.name or index in self._filled):
                heading, place = self._header.cells[index], self._place(self._header, index)
                report_column(column, heading, place, context.vocabulary, context.reading)

    def _record_spec(self) -> RecordSpec:
        """Return the mapping that the headings imply."""
        spec = RecordSpec(ids=[*map(self._value_spec, self._ids)])
        spec.values += map(self._value_spec, self._classes)
        if sheet_class := self._sheet_class:
            formula = Formula(
                lambda cells: "" if any(cells[n] for n in self._classes) else sheet_class
            )
            spec.values.append(ValueSpec(Column("class", ""), formula))
        for index in self._readers:
            if index not in self._annotated or index in self._private:
                spec.values.append(self._value_spec(index))
            elif index not in self._unclear:
                spec.values += self._stray_annotations(index)
        for index in self._private.intersection(self._unknown):
            # Whatever it holds counts as a withheld value.
            column = replace(self._columns[index], term=RDF.value, datatype="literal")
            reader = self._context.cell_reader(column, rows_have_omeka_ids=False)
            spec.values.append(replace(self._value_spec(index), key=column, reader=reader))
        return spec

    def _value_spec(self, index: int, formula: Formula | None = None) -> ValueSpec:
        """Return the spec of a column, with those of the annotation columns that are about it."""
        annotations = tuple(
            self._value_spec(note, self._share_of_annotations(note, index))
            for note, hosts in self._annotated.items()
            if index in (hosts or ()) and note not in self._private
        )
        return ValueSpec(
            self._columns[index],
            formula or Formula(itemgetter(index), (index,)),
            self._readers.get(index),
            private=index in self._private,
            annotations=annotations,
        )

    def _share_of_annotations(self, note: int, host: int) -> Formula:
        """Return the formula for those values of an annotation column that belong to one column.

        With the spouses ``a | b`` in one column and ``c`` in the next, ``1 | 2 | 3`` numbers all.
        """

        def text(cells: Cells) -> str:
            if (
                not cells[note]
                or self._is_about_private(note, cells)
                or self._mismatch(note, cells)
            ):
                return ""
            parts, counts = self._readers[note].parts(cells[note]), self._value_counts(note, cells)
            if len(parts) == counts[host]:
                return cells[note]
            start = sum(count for index, count in counts.items() if index < host)
            return "|".join(parts[start : start + counts[host]])

        return Formula(text, (note,))

    def _stray_annotations(self, note: int) -> list[ValueSpec]:
        """Return specs that withhold annotations on private values, and report those on none."""

        def private(cells: Cells) -> str:
            return cells[note] if self._is_about_private(note, cells) else ""

        def unmatched(cells: Cells) -> str:
            return self._mismatch(note, cells) if cells[note] and not private(cells) else ""

        return [
            replace(self._value_spec(note, Formula(private, (note,))), private=True),
            self._value_spec(note, Formula(unmatched, (note,))),
        ]

    def _value_counts(self, note: int, cells: Cells) -> dict[int, int]:
        """Return how many values each column has that the annotation column is about."""
        hosts = self._annotated[note] or ()
        return {n: len(self._readers[n].parts(cells[n])) if cells[n] else 0 for n in hosts}

    def _is_about_private(self, note: int, cells: Cells) -> bool:
        """Return whether the annotation column is about a private cell that this row fills."""
        return any(cells[n] and n in self._private for n in self._annotated[note] or ())

    def _mismatch(self, note: int, cells: Cells) -> str:
        """Return why the annotations cannot be paired with values, or empty text if they can."""
        reader, counts = self._readers[note], self._value_counts(note, cells)
        if len(reader.parts(cells[note])) == sum(counts.values()):
            return ""
        ontology = self._context.options.ontology
        if counts:
            each = f"value of “{ontology.plain_label(self._readers[min(counts)].term)}”"
        else:
            each = ontology.annotated_in_words(reader.term).removeprefix("a ")
        return Unreadable(f"It needs one value for each {each} in its row, in the same order.")

    def _place(self, row: Row, index: int | None = None) -> Source:
        """Return the location of a row, or of its cell at ``index``."""
        return self._context.place(self._sheet, row, index)

    def _with_role(self, role: Role) -> list[int]:
        """Return the indexes of the columns that have the role."""
        return [index for index, column in enumerate(self._columns) if column.role == role]
