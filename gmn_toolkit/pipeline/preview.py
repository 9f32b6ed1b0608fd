"""Shows how tables will be read, without checking, expanding or writing anything."""

from collections.abc import Sequence

from gmn_toolkit.model.record_samples import TableSample, table_samples
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.readers.all_inputs import Input, read
from gmn_toolkit.readers.options import ReadOptions


def preview(inputs: Sequence[Input], options: ReadOptions) -> list[TableSample]:
    """Return for each table what its columns become, and a few of its public rows as sentences.

    Set ``options.most_rows`` to make it quick. Give all the inputs that may mark a record private.
    """
    dataset = normalise(
        read(inputs, options),
        options.ontology,
        include_internal=options.include_internal,
        date_order=options.date_order,
    )
    return table_samples(dataset, options.ontology)
