"""A file with a context is read as JSON-LD 1.1 prescribes. rdflib is the judge."""

import json

import pytest
import rdflib
from rdflib.compare import isomorphic

from tests.support import CRM, EX, GMN, expanded, gmn, report, write

DC, XSD = "http://purl.org/dc/terms/", str(rdflib.XSD)
NOTE = "gmn:P3_1_has_editorial_note"


def term(**definition):
    return {"x": {"@id": f"{DC}extent"} | {f"@{key}": v for key, v in definition.items()}}


def by_value(graph):
    """2.5E0 and 2.5 are one double."""
    same = rdflib.Graph()
    for s, p, o in graph:
        same.add(
            (
                s,
                p,
                rdflib.Literal(o.value) if getattr(o, "datatype", None) == rdflib.XSD.double else o,
            )
        )
    return same


@pytest.mark.parametrize(
    ("context", "value"),
    [
        (term(type=f"{XSD}double"), 2.5),
        (term(type=f"{XSD}double", container="@list"), [2.5, 0.1]),
        (term(type=f"{XSD}double"), {"@set": [2.5]}),
        (term(type=f"{XSD}double", container="@index"), {"a": 2.5}),
        (term(type="@vocab"), "height"),
        (term(type="@vocab") | {"height": f"{EX}terms/tall"}, "height"),
        (term(type="@vocab") | {"@base": f"{EX}deep/"}, "height"),
        (term(type="@id"), "height"),
        (term(type="@json"), {"a": [2.5]}),
        (term(language="la"), "altus"),
        (term(), {"@value": 2.5, "@type": f"{XSD}double"}),
        (term(), 2.5e30),
        (term(), [3, True]),
    ],
)
def test_same_graph_as_the_judge(context, value):
    text = json.dumps({"@context": context, "@id": f"{EX}d", "x": value})
    expected = rdflib.Graph().parse(data=text, format="json-ld", publicID=EX)
    graph = expanded(write("in.jsonld", text), "--base", EX, "--fail-on", "info")
    assert len(expected) > 0
    assert isomorphic(by_value(graph), by_value(expected))


def test_a_relative_vocabulary_is_under_the_base():
    path = write("in.json", {"@context": {"@vocab": "terms/"}, "@id": "d", "size": 3})
    assert set(map(str, expanded(path, "--base", EX).predicates())) == {f"{EX}terms/size"}


@pytest.mark.parametrize(
    ("said", "says"),
    [
        ({"x": 4.5}, "as they are written"),
        ({"dcterms:title": "x"}, "does not define dcterms:"),
        ({f"{CRM}P2_has_type": f"{EX}kind"}, "read as a link"),
    ],
)
def test_each_departure_is_reported_but_only_where_there_is_a_context(said, says):
    record = {"@id": f"{EX}d"} | said
    [finding] = report("expand", write("in.json", {"@context": term()} | record))["findings"]
    assert (finding["rule"], says in finding["message"]) == ("json-ld-departure", True)
    assert "json-ld-departure" not in gmn("expand", write("in.json", record)).err


def test_misspelt_key_of_linked_art_is_found_at_its_line():
    text = f"""{{"@context": "https://linked.art/ns/v1/linked-art.json",
        "id": "{EX}jug", "type": "HumanMadeObject",
        "made_off": [{{"id": "{EX}tin", "type": "Material"}}]}}"""
    [finding] = report("validate", "--crm", write("in.json", text))["findings"]
    assert (finding["suggestion"], finding["source"]["line"]) == ("made_of", 3)


@pytest.mark.parametrize(
    "note",
    [
        {"@value": "x", "@language": "secret words"},
        {"@value": "x", "@type": "SECRET"},
        {"@id": f"{EX}SECRET two"},
        {"@id": "http://x:SECRET/", "rdfs:label": "x"},
        {"rdfs:seeAlso": {"@id": f"{EX}SECRET two"}},
        {"@value": "x", "@direction": "SECRET"},
    ],
)
def test_no_finding_or_error_quotes_a_note(note):
    record = {"@context": {"gmn": GMN}, "@id": f"{EX}p", "@type": f"{CRM}E21_Person", NOTE: note}
    run = gmn("build", write("in.json", record), "--force")
    assert "secret" not in (run.out + run.err).lower()


@pytest.mark.parametrize(("written", "count"), [("2.0", "2"), ("1E1", "10"), ("2.5", None)])
def test_a_count_as_programs_write_it(written, count):
    text = f"""{{"@id": "{EX}a", "@type": "cidoc:E21_Person", "gmn:P11i_3_has_spouse":
        {{"@id": "{EX}b", "@type": "cidoc:E21_Person", "gmn:marriage_number_for_subject": {written}}}}}"""
    run = gmn("build", write("in.json", text), "--to", "ntriples")
    assert f'"{count}"^^<{XSD}integer>' in run.out if count else "count-invalid" in run.err


def test_a_price_with_an_exponent():
    text = f"""{{"@id": "{EX}s", "@type": "gmn:E31_2_Sales_Contract",
        "gmn:P70_16_documents_sale_price_amount": 1.25050E+03}}"""
    assert (
        f'"1250.50"^^<{XSD}decimal>' in gmn("build", write("in.json", text), "--to", "ntriples").out
    )
