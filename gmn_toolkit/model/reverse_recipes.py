"""Follows a recipe's paths through CRM data, to find the values from which it was expanded.

``gmn validate --crm`` does so on anyone's data, and ``gmn diff`` on the toolkit's own output. Each
says for itself which nodes a step leads to.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

from gmn_toolkit.history.dates import OPEN, parse_span
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term

_FIRST = (RECIPE.firstDay, RECIPE.firstDayIfOpen)
_LAST = (RECIPE.lastDay, RECIPE.lastDayIfOpen)


def follow(
    starts: Iterable[Term], steps: Sequence[Step], ends: Callable[[Term, Step], Iterable[Term]]
) -> list[tuple[Term, ...]]:
    """Return each chain of nodes that the steps lead through, beginning with one of the starts.

    ``ends`` gives the nodes to which a step leads from a node.
    """
    chains: list[tuple[Term, ...]] = [(start,) for start in starts]
    for step in steps:
        chains = [(*chain, end) for chain in chains for end in ends(chain[-1], step)]
    return chains


def edtf_date(texts: Mapping[Term, str]) -> str | None:
    """Return a time-span's date in EDTF, or None if it gives none.

    The argument has the text that the time-span gives for each last step of a date's recipe, such
    as ``recipe:firstDay``.
    """
    first, last = (
        next((texts[each].partition("T")[0] for each in endings if each in texts), OPEN)
        for endings in (_FIRST, _LAST)
    )
    text = next((text for ending, text in texts.items() if ending not in _FIRST + _LAST), "")
    within = parse_span(text)
    if within and (within.approximate or OPEN in (first, last)):
        return text
    span = parse_span(f"{first}/{last}")
    if span is None:
        return None
    # A year or a month reads better than its first and last days.
    for short in (first, first.rpartition("-")[0], first[:-6]):
        if (whole := parse_span(short)) and whole[:2] == span[:2]:
            return short
    return f"{first}/{last}"
