"""Notices cells that say things of one record that cannot both be true."""

from collections.abc import Callable

from gmn_toolkit.history.dates import parse_span
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.readers.options import ReadOptions

# What a record has only one of, though its sources may give several, so that no rule counts them.
_ONCE_IN_A_LIFE = ("birth", "death", "enactment")
# Of one record's different values, so that the work stays linear.
_MOST_REMEMBERED = 20


class ContradictionCheck:
    """The check that rows about one record agree on its gender and its once-only dates."""

    def __init__(self, options: ReadOptions) -> None:
        self._order = options.date_order
        self._seen: dict[tuple[Term, Term], dict[str, tuple[Source, bool]]] = {}
        ontology = options.ontology
        self.watched: dict[Term, Callable[[str, str], bool]] = {
            **dict.fromkeys(ontology.with_aspect(*_ONCE_IN_A_LIFE), self._may_be_one_date),
            **dict.fromkeys(ontology.with_aspect("gender"), _may_be_one_word),
        }

    def check(
        self,
        reading: Reading,
        record: Term,
        term: Term,
        text: str,
        place: Source,
        *,
        is_limit: bool,
    ) -> None:
        """Report a value that contradicts an earlier one of the record, or else remember it.

        The dates of one row are alternatives, but its limits (``after`` and ``before``, for which
        ``is_limit`` is true) hold for them all.
        """
        if "|" in text:
            return
        seen = self._seen.setdefault((record, term), {})
        for earlier, (at, was_limit) in seen.items():
            if earlier == text or (at[:4] == place[:4] and is_limit == was_limit):
                continue
            if not self.watched[term](earlier, text):
                details = {"other": earlier, "where": str(at)}
                reading.flag("rows-disagree", place, record, term, literal(text), **details)
                return
        if len(seen) < _MOST_REMEMBERED:
            seen.setdefault(text, (place, is_limit))

    def _may_be_one_date(self, first: str, second: str) -> bool:
        """Return whether two dates may overlap. Unreadable, ambiguous and approximate ones may."""
        readings = [date_readings(text, self._order) for text in (first, second)]
        spans = [parse_span(each[0]) for each in readings if len(each) == 1]
        if len(spans) < 2 or not (spans[0] and spans[1]) or any(s and s.approximate for s in spans):
            return True
        pairs = ((spans[0].last, spans[1].first), (spans[1].last, spans[0].first))
        return not any(last and start and last < start for last, start in pairs)


def _may_be_one_word(first: str, second: str) -> bool:
    """Return whether two values may mean the same: equal words, or a word and an address."""
    return first.casefold() == second.casefold() or (":" in first) != (":" in second)
