"""Events and their time-spans, whether they have a record or stand inside one."""

from functools import lru_cache

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.writers.linked_art.shared_patterns import Describer
from gmn_toolkit.writers.linked_art.tracked_graph import Node
from gmn_toolkit.writers.linked_art.vocabulary import ACTORS, ANY, Json, add, display_title

TIME_SPAN = CRM["P4_has_time-span"]

_AGENCY = (
    (CRM.P14_carried_out_by, "carried_out_by", ACTORS),
    (CRM.P16_used_specific_object, "used_specific_object", {"HumanMadeObject", "Set"}),
    (CRM.P15_was_influenced_by, "influenced_by", ANY),
    (CRM.P17_was_motivated_by, "influenced_by", ANY),
)
_BOUNDS = (
    (CRM.P82a_begin_of_the_begin, "begin_of_the_begin", False),
    (CRM.P81a_end_of_the_begin, "end_of_the_begin", True),
    (CRM.P81b_begin_of_the_end, "begin_of_the_end", False),
    (CRM.P82b_end_of_the_end, "end_of_the_end", True),
)
_PASSIVE = ("Birth", "Death", "Event", "Period")


def add_circumstances(describer: Describer, node: Node, event: Json, depth: int) -> None:
    """Move an event's time and place into its JSON, and an activity's agents, means and motives."""
    for term in node.take(TIME_SPAN, describer.facts.described.__contains__, one=True):
        span = describer.facts.open(term)
        event["timespan"] = _time_span(describer, span, depth + 1)
        # A time-span can hold no statements, so its event holds them.
        describer.finish(span, event, depth + 1)
    if not node.rest:
        return
    describer.link(node, event, CRM.P7_took_place_at, "took_place_at", {"Place"})
    if event["type"] not in _PASSIVE:
        for predicate, key, types in _AGENCY:
            describer.link(node, event, predicate, key, types)


def embedded_event(describer: Describer, node: Node, event: Json, depth: int) -> Json:
    """Fill ``event`` with all that is said of a node that has no record, and return it."""
    add_circumstances(describer, node, describer.begin(node, event, depth), depth)
    return describer.finish(node, event, depth)


def _time_span(describer: Describer, node: Node, depth: int) -> Json:
    """Return a ``TimeSpan`` with the node's bounds, and the dates as entered as its names."""
    described: Json = {"type": "TimeSpan"}
    describer.identify(node, described, depth)
    entered = node.take(CRM.P82_at_some_time_within, is_literal)
    for predicate, key, is_end in _BOUNDS:
        if predicate in node.rest:
            for bound in node.take(predicate, _first_and_last_second, one=True):
                moments = _first_and_last_second(bound)
                assert moments
                described[key] = moments[1] if is_end else moments[0]
                if not moments[2]:
                    entered = [*entered, bound]
    if entered:
        add(described, "identified_by", _date_titles(tuple(entered)))
    return described


@lru_cache(maxsize=1 << 17)
def _first_and_last_second(bound: Term) -> tuple[str, str, bool] | None:
    """Return a date's first and last second, and whether it is one day.

    Return None for an unreadable, open or approximate date, and for a year before 1, which JSON
    Schema does not allow.
    """
    span = span_of(bound)
    if not (span and span.first and span.last) or span.approximate or span.first.year < 1:
        return None
    return f"{span.first}T00:00:00Z", f"{span.last}T23:59:59Z", span.precision == "day"


@lru_cache(maxsize=1 << 14)
def _date_titles(dates: tuple[Term, ...]) -> list[Json]:
    """Return dates as display titles, with the editor's own words first, as they read better."""
    texts = dict.fromkeys(text_of(date) for date in sorted(dates, key=lambda d: bool(span_of(d))))
    return [display_title(text) for text in texts]
