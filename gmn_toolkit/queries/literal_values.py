"""The functions by which a query computes with what a literal means, not with its text.

A store cannot compare a year with a day, and takes “12 lire 10 soldi” for mere text. So it holds
each literal as it was entered, and the translated query calls these functions wherever a value is
wanted.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache, partial
from typing import Any

import pyoxigraph
from pyoxigraph import Literal, NamedNode

from gmn_toolkit.history.dates import Day, Span, parse_span
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.namespaces import XSD, Namespace
from gmn_toolkit.rdf.sparql_store import as_entered, protected_forms
from gmn_toolkit.rdf.terms import Term, datatype_of, is_blank, is_literal, literal, text_of

FUNCTIONS = Namespace("urn:gmn:query:")

_DATES = (XSD.date, XSD.gYearMonth, XSD.gYear, XSD.dateTime)
_NEVER, _EVER = Day(-99_999, 1, 1), Day(99_999, 1, 1)
_EMPTY_STORE = pyoxigraph.Store()


class Values:
    """The custom SPARQL functions that a translated query calls, for one dataset."""

    def __init__(self, meanings: Mapping[Term, Term], dates: set[Term], circa: int) -> None:
        """Take the value that was read from each entered text, and the values that are dates.

        ``circa`` is how far an approximate date may be off.
        """
        self._meanings, self._dates, self._circa = meanings, dates, circa
        self.value = cache(self._value)
        self.span = cache(self._span)
        self.sort_key = cache(self._sort_key)

    def functions(self) -> dict[NamedNode, Callable[..., Any]]:
        """Return the custom functions by IRI, as pyoxigraph takes them."""
        functions: dict[Term, Callable[..., Any]] = {
            FUNCTIONS.value: self.value,
            FUNCTIONS.compare: self._compare,
            FUNCTIONS.order: self.sort_key,
            FUNCTIONS.strdt: cache(_with_datatype),
            FUNCTIONS.datatype: lambda node: getattr(self.value(node, False), "datatype", None),
            FUNCTIONS.year: partial(self._part, 1),
            FUNCTIONS.month: partial(self._part, 2),
            FUNCTIONS.day: partial(self._part, 3),
        }
        return {NamedNode(text_of(name)): function for name, function in functions.items()}

    def aggregates(self) -> dict[NamedNode, Callable[[], Any]]:
        """Return the custom MIN and MAX by IRI, as pyoxigraph takes them."""
        return {
            NamedNode(text_of(name)): partial(_FirstInOrder, direction, self.sort_key)
            for name, direction in ((FUNCTIONS.min, "ASC"), (FUNCTIONS.max, "DESC"))
        }

    def _meaning(self, node: object) -> Term:
        """Return the value that was read from a stored text, or else the term as entered."""
        term = as_entered(node)
        return self._meanings.get(term, term)

    def _value(self, node: object, as_read: bool = True) -> object:
        """Return a stored node unprotected, or with ``as_read`` the value read from its text."""
        term = self._meaning(node) if as_read else as_entered(node)
        if term == str(node):
            return node
        return _node(term)

    def _span(self, node: object, lenient: bool = False) -> Span | None:
        """Return the span of days that a node means, or None if it is no date.

        With ``lenient``, which is used beside a date, 1450 and "c. 1450" count as dates too.
        """
        term = self._meaning(node)
        if term in self._dates or datatype_of(term) in _DATES:
            return span_of(term)
        readings = date_readings(text_of(term), None) if lenient and is_literal(term) else ()
        return parse_span(next(iter(readings))) if len(readings) == 1 else None

    def _compare(self, left: object, sign: Literal, right: object) -> Literal | None:
        """Compare two dates by the operator ``sign``, or return None to leave it to the engine.

        One date is before another only where that is certain.
        """
        if not (self.span(left) or self.span(right)):
            return None
        one, other = self.span(left, True), self.span(right, True)
        if not one or not other or one.precision == other.precision == "time":
            return None
        if sign.value in ("=", "!="):
            return Literal((_bounds(one) == _bounds(other)) == (sign.value == "="))
        (begin, end), (other_begin, other_end) = (
            _bounds(each.widened(self._circa)) for each in (one, other)
        )
        before, after = end < other_begin, begin > other_end
        return Literal({"<": before, ">": after, "<=": not after, ">=": not before}[sign.value])

    def _part(self, length: int, node: object) -> Literal | None:
        """Return a date's year (``length`` 1), month (2) or day (3), or None if it is unsure."""
        span = self.span(node, True)
        if not span or not span.first or not span.last:
            return None
        if span.precision == "julian":
            return Literal((span.first.year, 2, 29)[length - 1])
        return (
            Literal(span.first[length - 1]) if span.first[:length] == span.last[:length] else None
        )

    def _sort_key(self, node: object) -> object:
        """Return what the engine sorts in the node's place: its value, or for a date a text.

        An open date stands at its known end, and a time with a zone at its time in UTC.
        """
        if not (span := self.span(node)):
            return self.value(node)
        begin, end = _bounds(span)
        start, text = span.first or end, text_of(self._meaning(node))
        if span.precision == "time":
            with suppress(ValueError, OverflowError):  # Python has no years BCE.
                moment = datetime.fromisoformat(text)
                moment = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
                start = end = Day(moment.year, moment.month, moment.day)
                text = moment.isoformat(timespec="microseconds")
        return Literal(f"\0{_serial(start):010}{_serial(end):010}{begin > _NEVER:d}{text}")


class _FirstInOrder:
    """MIN or MAX: as SPARQL defines them, the value that ORDER BY would put first."""

    def __init__(self, direction: str, sort_key: Callable[[object], object]) -> None:
        self._direction, self._sort_key = direction, sort_key
        self._nodes: dict[Term, object] = {}

    def accumulate(self, node: object) -> None:
        """Take in one value of the group, unless it is unbound."""
        if (term := str(node)) != FUNCTIONS.unbound:
            self._nodes[term] = node

    def finish(self) -> object:
        """Return the value that sorts first, or None if there is none."""
        nodes = [self._nodes[term] for term in sorted(self._nodes)]
        if len(nodes) < 2:
            return nodes[0] if nodes else None
        # VALUES cannot hold a blank node. UNDEF sorts first too.
        keys = ("UNDEF" if is_blank(str(node)) else self._sort_key(node) for node in nodes)
        rows = " ".join(f"({place} {key})" for place, key in enumerate(keys))
        solutions: Any = _EMPTY_STORE.query(
            f"SELECT ?place {{ VALUES (?place ?key) {{ {rows} }} }} "
            f"ORDER BY {self._direction}(?key) ?place LIMIT 1"
        )
        return nodes[int(next(solutions)[0].value)]


def _with_datatype(text: object, datatype: object) -> object:
    """Do STRDT, in the form in which the store would hold the result."""
    if datatype_of(str(text)) != XSD.string or not isinstance(datatype, NamedNode):
        return None
    term = literal(text_of(str(text)), str(datatype))
    return _node(protected_forms([term]).get(term, term))


def _node(term: Term) -> Literal:
    """Return a typed literal as pyoxigraph's object."""
    return Literal(text_of(term), datatype=NamedNode(text_of(datatype_of(term) or "")))


def _bounds(span: Span) -> tuple[Day, Day]:
    """Return a span's first and last day, with a far-off day for an open end."""
    return span.first or _NEVER, span.last or _EVER


def _serial(day: Day) -> int:
    """Return a positive number that sorts as the day does."""
    return (day.year - _NEVER.year) * 10_000 + day.month * 100 + day.day
