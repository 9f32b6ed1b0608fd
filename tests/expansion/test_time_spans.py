"""Open and approximate dates give no bound that the source does not."""

import pytest
import rdflib

from tests.support import CRM, expanded, write

C = rdflib.Namespace(CRM)
PERSON = ":p a cidoc:E21_Person ; gmn:"
BIRTH, EARLIEST = "P98i_1_has_birth_date", "P11i_1_earliest_attestation_date"
LATEST = "P11i_2_latest_attestation_date"


def said(graph, *paths):
    return tuple("|".join(sorted(graph.objects(None, C[path]))) for path in paths)


@pytest.mark.parametrize(
    ("term", "dates", "begin", "end"),
    [
        (BIRTH, '"a. 1402"', "", "1402-12-31"),
        (BIRTH, '"p. 1447"', "1447-01-01", ""),
        (BIRTH, '"c. 1410"', "1400-01-01", "1420-12-31"),
        (BIRTH, '"1400/1410~"', "1400-01-01", "1420-12-31"),
        (BIRTH, '"1410s"', "1410-01-01", "1419-12-31"),
        (BIRTH, '"a. 1402", "1390"', "", "1402-12-31"),
        (BIRTH, '"1390", "1395", "p. 1380"', "1380-01-01", ""),
        (BIRTH, '"a. 1402", "p. 1390"', "", ""),
        (EARLIEST, '"a. 1402"', "", "1402-12-31"),
        (EARLIEST, '"p. 1402"', "1402-01-01", ""),
        (EARLIEST, '"1402"', "1402-01-01", ""),
        (LATEST, '"p. 1447"', "1447-01-01", ""),
        (LATEST, '"a. 1447"', "", "1447-12-31"),
        ("P11i_3_has_spouse", ':q {| gmn:marriage_date "1420" |}, :q {| gmn:marriage_date "1422" |}', "1420-01-01", "1422-12-31"),
    ],
)  # fmt: skip
def test_bounds(term, dates, begin, end):
    graph = expanded(write("in.ttl", f"{PERSON}{term} {dates} ."))
    assert said(graph, "P82a_begin_of_the_begin", "P82b_end_of_the_end") == (begin, end)


def test_only_a_widened_bound_is_qualified_and_the_margin_is_the_projects():
    write("gmn.toml", "circa = 3")
    graph = expanded(write("in.ttl", f'{PERSON}{BIRTH} "c. 1410", "1400" .'))
    assert said(graph, "P82a_begin_of_the_begin", "P82b_end_of_the_end") == (
        "1400-01-01",
        "1413-12-31",
    )
    qualifiers = said(graph, "P79_beginning_is_qualified_by", "P80_end_is_qualified_by")
    assert qualifiers == ("", "circa, with a margin of 3 years")


@pytest.mark.parametrize(
    "given",
    [
        f'{PERSON}{BIRTH} "prima del 1402" .',
        f'{PERSON}{LATEST} "prima del 1402" .',
        f'{PERSON}P11i_3_has_spouse :q {{| gmn:marriage_date "prima del 1402" |}} .',
        ':d a gmn:Will ; gmn:P94i_2_has_enactment_date "prima del 1402" .',
    ],
)
def test_both_spellings_are_published(given):
    graph = expanded(write("in.ttl", given))
    assert said(graph, "P82_at_some_time_within") == ("../1402|prima del 1402",)
