"""Keeps each literal as it was entered, and lets a query reckon with what it means.

A store rewrites the literals that it understands (450.00 becomes 450), cannot compare a year with a
day, and takes “12 lire 10 soldi” for mere text. So it holds the text, and the translated query
calls these functions wherever a value is wanted.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal, InvalidOperation
from functools import cache, partial
from typing import Any

import pyoxigraph
from pyoxigraph import Literal, NamedNode

from gmn_toolkit.history.dates import Day, Span, parse_span
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.namespaces import XSD, Namespace
from gmn_toolkit.rdf.terms import Term, datatype_of, is_literal, is_text, text_of

FUNCTIONS = Namespace("urn:gmn:query:")

_KEPT = "-as-entered>"
_DATES = (XSD.date, XSD.gYearMonth, XSD.gYear, XSD.dateTime)
_NUMBERS = (XSD.integer, XSD.decimal, XSD.double, XSD.float)
_NEVER, _EVER = Day(-99_999, 1, 1), Day(99_999, 1, 1)


def kept_forms(terms: Iterable[Term]) -> dict[Term, Term]:
    """For each literal that a store would rewrite, one with a datatype that it does not know."""
    typed = {term for term in terms if is_literal(term) and not is_text(term)}
    store = pyoxigraph.Store()
    store.load("".join(f"<a:> <a:> {term} .\n" for term in typed), pyoxigraph.RdfFormat.N_TRIPLES)
    return {term: term[:-1] + _KEPT for term in typed - {str(quad.object) for quad in store}}


def as_entered(node: object) -> Term:
    term = str(node)
    return f"{term.removesuffix(_KEPT)}>" if is_literal(term) and term.endswith(_KEPT) else term


class Values:
    def __init__(self, meanings: Mapping[Term, Term], dates: set[Term], circa: int) -> None:
        """``meanings`` has what was read from each text; ``dates`` are those that are dates."""
        self._meanings, self._dates, self._circa = meanings, dates, circa
        self.value = cache(self._value)
        self.span = cache(self._span)
        self.rank = cache(self._rank)

    def functions(self) -> dict[NamedNode, Callable[..., Any]]:
        functions: dict[Term, Callable[..., Any]] = {
            FUNCTIONS.value: self.value,
            FUNCTIONS.compare: self._compare,
            FUNCTIONS.order: self._order,
            FUNCTIONS.datatype: lambda node: getattr(self.value(node, False), "datatype", None),
            FUNCTIONS.year: partial(self._part, 1),
            FUNCTIONS.month: partial(self._part, 2),
            FUNCTIONS.day: partial(self._part, 3),
        }
        return {NamedNode(text_of(name)): function for name, function in functions.items()}

    def aggregates(self) -> dict[NamedNode, Callable[[], Any]]:
        return {
            NamedNode(text_of(FUNCTIONS[pick.__name__])): partial(_Extreme, pick, self.rank)
            for pick in (min, max)
        }

    def _meaning(self, node: object) -> Term:
        term = as_entered(node)
        return self._meanings.get(term, term)

    def _value(self, node: object, as_read: bool = True) -> object:
        term = self._meaning(node) if as_read else as_entered(node)
        if term == str(node):
            return node
        return Literal(text_of(term), datatype=NamedNode(text_of(datatype_of(term) or "")))

    def _span(self, node: object, lenient: bool = False) -> Span | None:
        """Beside a date, a lenient reading takes 1450 and "c. 1450" for dates too."""
        term = self._meaning(node)
        if term in self._dates or datatype_of(term) in _DATES:
            return span_of(term)
        readings = date_readings(text_of(term), None) if lenient and is_literal(term) else ()
        return parse_span(next(iter(readings))) if len(readings) == 1 else None

    def _compare(self, left: object, sign: Literal, right: object) -> Literal | None:
        """One date is before another only where that is certain. Other values are not judged."""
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
        """The year, month or day, of a date that lies within one."""
        span = self.span(node, True)
        if not span or not span.first or not span.last:
            return None
        if span.precision == "julian":
            return Literal((span.first.year, 2, 29)[length - 1])
        return (
            Literal(span.first[length - 1]) if span.first[:length] == span.last[:length] else None
        )

    def _order(self, node: object) -> object:
        if not self.span(node):
            return self.value(node)
        _, place, text = self.rank(node)
        return Literal(f"\0{place:024}{text}")

    def _rank(self, node: object) -> tuple[int, Decimal | int, str]:
        """Addresses, then numbers, then dates, then text. An open date stands at its known end."""
        term = self._meaning(node)
        if span := self.span(node):
            begin, end = _bounds(span)
            return 2, _serial(span.first or end) * 10**11 + _serial(end) + (begin > _NEVER), term
        try:
            if datatype_of(term) in _NUMBERS and (number := Decimal(text_of(term))).is_finite():
                return 1, number, str(node)
        except InvalidOperation:
            pass
        return 3 if is_literal(term) else 0, 0, f"{text_of(term)}\0{term}"


class _Extreme:
    """MIN or MAX, which gives back one of the values as it was entered."""

    def __init__(self, pick: Callable[..., object], rank: Callable[[object], object]) -> None:
        self._pick, self._rank = pick, rank
        self._best: object = None

    def accumulate(self, node: object) -> None:
        self._best = node if self._best is None else self._pick(self._best, node, key=self._rank)

    def finish(self) -> object:
        return self._best


def _bounds(span: Span) -> tuple[Day, Day]:
    return span.first or _NEVER, span.last or _EVER


def _serial(day: Day) -> int:
    return (day.year - _NEVER.year) * 10_000 + day.month * 100 + day.day
