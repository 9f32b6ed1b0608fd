"""Notes down what became of each column of a table, plain or mapped, for the user to check."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from gmn_toolkit.model.labels import property_in_words
from gmn_toolkit.model.table_readings import PRIVATE_COLUMN, ColumnReading
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.privacy_marks import TableMarks
from gmn_toolkit.readers.tables.record_specs import RecordSpec, ValueSpec
from gmn_toolkit.readers.tables.sheets import column_letter


def column_readings(
    headings: Sequence[str],
    specs: Iterable[RecordSpec],
    marks: TableMarks,
    options: ReadOptions,
    why_unused: Callable[[int], str],
) -> list[ColumnReading]:
    """Return what each column is published as, or why it is not published.

    ``why_unused`` gives the reason for a public column that goes into no value.
    """
    meanings: dict[int, dict[tuple[str, str], str]] = defaultdict(dict)
    private, switches = set(marks.private_columns), set(marks.switches)
    for spec in specs:
        switches.update(index for value in spec.switches for index in value.formula.columns)
        for value, host in _values_with_hosts(spec):
            is_internal = value.key.term and options.ontology.is_internal(value.key.term)
            is_private = spec.private or value.private or (host and host.private) or is_internal
            if is_private and not options.include_internal:
                private.update(value.formula.columns)
                continue
            label = _label(value, options)
            text = f"{label}, said of “{_label(host, options)}”" if host else label
            for index in value.formula.columns:
                meanings[index].setdefault(
                    (spec.name, label), f"{spec.name}: {text}" if spec.name else text
                )

    def why_unpublished(index: int) -> str:
        """Return why a column gives no published value, or empty text if it gives one."""
        if meanings[index]:
            return ""
        if index in switches:
            return "It says which records are public."
        return PRIVATE_COLUMN if index in private else why_unused(index)

    return [
        ColumnReading(column_letter(n), heading, tuple(meanings[n].values()), why_unpublished(n))
        for n, heading in enumerate(headings)
    ]


def _values_with_hosts(spec: RecordSpec) -> Iterator[tuple[ValueSpec, ValueSpec | None]]:
    """Yield a record's annotations, each with the value that it is about, and then its values."""
    yield from ((note, value) for value in spec.values for note in value.annotations)
    yield from ((value, None) for value in spec.ids + spec.values)


def _label(value: ValueSpec, options: ReadOptions) -> str:
    """Return the label of a value's property, or else its role: "id" or "class"."""
    key = value.key
    return property_in_words(key.term, options.ontology) if key.term else key.role
