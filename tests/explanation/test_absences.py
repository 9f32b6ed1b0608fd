"""A finding that rests on a missing value, where the value may be hidden."""

from gmn_toolkit.explanation.duplicate_findings import PlacedHit, without_duplicates
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.rdf.graph import Graph

RULE = load_rules(["input"])["sale-to-self"]
SALE, SELLER = "<https://example.org/sale>", RULE.absence_of[0]


def kept(**hidden):
    dataset = Dataset(Graph(), Origins([], [], [], [], [], []), **hidden)
    placed = PlacedHit(Hit(RULE.id, SALE), "input", RULE, "violation", SALE)
    return [
        (each.severity, "may be there" in (each.hit.message or ""))
        for each in without_duplicates([placed], dataset)
    ]


def test_it_stands_where_nothing_of_the_kind_is_hidden():
    assert kept(gaps={(SALE, "<https://example.org/other>")}) == [("violation", False)]


def test_it_is_dropped_where_such_a_value_was_withheld_or_unread():
    assert kept(gaps={(SALE, SELLER)}, partly_seen={SALE}) == []
    assert kept(unread={(SALE, SELLER)}) == kept(unread={(SALE, None)}) == []


def test_it_is_a_warning_where_the_download_may_not_have_seen_the_value():
    assert kept(partly_seen={SALE}) == [("warning", True)]
