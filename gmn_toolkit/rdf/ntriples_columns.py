"""Writes one predicate's statements as N-Triples, in batches, which is quicker than by line."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from gmn_toolkit.rdf.terms import Term

# Few enough for the terms to stay in the processor's cache from one pass to the next.
_SUBJECTS_AT_A_TIME = 2_000
_END = " .\n"


def column_text(
    column: Mapping[Term, Term | set[Term]], predicate: Term, *, ordered: bool, mixed: bool
) -> Iterator[str]:
    """Yield the N-Triples text of one predicate's column, a batch of subjects at a time.

    ``ordered`` sorts the subjects. ``mixed`` says that the column may hold sets of values.
    """
    middle = f" {predicate} "
    keys, held = iter(sorted(column) if ordered else column), iter(column.values())
    while subjects := list(islice(keys, _SUBJECTS_AT_A_TIME)):
        values: list[Any] = list(
            map(column.__getitem__, subjects) if ordered else islice(held, len(subjects))
        )
        if mixed:
            values = [
                value if type(value) is str else f"{_END}{subject}{middle}".join(sorted(value))
                for subject, value in zip(subjects, values, strict=True)
            ]
        parts = ["", middle, "", _END] * len(subjects)
        parts[::4], parts[2::4] = subjects, values
        yield "".join(parts)
