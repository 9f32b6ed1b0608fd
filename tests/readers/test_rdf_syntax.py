"""The RDF syntaxes with graphs, and what a syntax error may say."""

import random

import pytest

from tests.support import CRM, EX, gmn, report, write

BIRTH = f"<{EX}ada> <{CRM}P98i_was_born> <{EX}quay>"
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
PERSON, PLACE = f"<{EX}ada> {TYPE} <{CRM}E21_Person>", f"<{EX}quay> {TYPE} <{CRM}E53_Place>"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("dump.trig", f"<{EX}one> {{ {PERSON} .\n{BIRTH} . }}\nGRAPH _:two {{ {PLACE} }}"),
        ("dump.nq", f"{PERSON} <{EX}one> .\n{BIRTH} _:two .\n{PLACE} .\n"),
        ("dump.n3", f"{PERSON} .\n{BIRTH} .\n{PLACE} .\n"),
    ],
)
def test_all_graphs_are_one_dataset(name, text):
    [finding] = report("validate", "--crm", write(name, text))["findings"]
    assert (finding["rule"], finding["source"]["line"]) == ("crm-range", 2)


def test_n3_that_is_no_turtle_is_refused():
    run = gmn("validate", "--crm", write("rules.n3", "{ ?a ?b ?c } => { ?c ?b ?a } ."))
    assert (run.code, "Only N3 that is also Turtle" in run.err) == (2, True)


NOTE = "qqq qqq: <qqq qqq> @qqq_qqq \\qqq qqq"
XML = f"""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:a="{EX}">
<a:Q rdf:about="{EX}qqq"><a:note xml:lang="qqq">qqq qqq</a:note><a:r><a:Q/></a:r></a:Q></rdf:RDF>"""


@pytest.mark.parametrize(
    ("name", "head", "text"),
    [
        ("in.ttl", "", f':p gmn:P3_1_has_editorial_note "{NOTE}", """{NOTE}\n{NOTE}""" .'),
        ("in.rdf", XML[:100], XML[100:]),
    ],
)
def test_no_slip_makes_an_error_quote_a_note(name, head, text):
    slips, refused = random.Random(13), 0
    for _ in range(25):
        at = slips.randrange(len(text))
        slip = text[:at] + slips.choice(['"', '"""', '" "', " ", "qqq ", ""]) + text[at + 1 :]
        run = gmn("expand", write(name, head + slip.replace("\\q", "q", slips.randrange(4))))
        refused += run.code == 2
        assert run.code != 2 or "qqq" not in run.err, slip
    assert refused > 10


def test_the_error_says_where_and_what():
    run = gmn("validate", write("in.ttl", '\n:p gmn:P3_1_has_editorial_note "one" "two" .'))
    assert "in.ttl, line 2: A new record cannot begin here. Is a comma" in run.err
    assert "column 38" in run.err


@pytest.mark.parametrize("value", [f"<{EX}a b.jpg>", '"Nino"@medievallatin'])
def test_invalid_rdf_from_omeka_points_to_fetch(value):
    statement = f":p dcterms:source {value} ."
    from_omeka = write("items.ttl", f":p <http://omeka.org/s/vocabs/o#id> 2 . {statement}")
    assert "Omeka S wrote this file" in (error := gmn("validate", from_omeka).err)
    assert "gmn fetch" in error
    assert "Omeka" not in gmn("validate", write("own.ttl", statement)).err
