"""``gmn diff``: what it says of two editions. All the data is invented."""

from pathlib import Path

import pytest

import gmn_toolkit
from tests.support import EX, ROOT, gmn, report, write

DATA = """
<s1> a gmn:E31_2_Sales_Contract ; gmn:P102_1_has_title "Filza 1, nr. 57" ;
  gmn:P94i_2_has_enactment_date "1441-09-18" ;
  gmn:P70_1_indicates_seller <p1> ; gmn:P70_2_documents_buyer <p2> ;
  gmn:P70_16_documents_sale_price_amount "87 l. 10 s." .
<p1> a cidoc:E21_Person ; gmn:P1_1_has_name "Battista" ; gmn:P98i_1_has_birth_date "c. 1400" ;
  gmn:P11i_1_earliest_attestation_date "1430-02-03" ; gmn:P107i_3_has_occupation "baker" ;
  dcterms:description "Tall"@en .
<p2> a cidoc:E21_Person ; gmn:P1_1_has_name "Marietta" ; gmn:P11i_3_has_spouse <p1> .
"""
LUCA = '<p3> a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .'
BLANK = """
[] a cidoc:E21_Person ; gmn:P1_1_has_name "Anna" ; gmn:P98i_1_has_birth_date "1401" ;
  gmn:P97_1_has_father [ a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto" ] .
"""


def edition(name, data, *flags):
    run = gmn("expand", write("in.ttl", data), "--base", EX, "--force", "-o", name, *flags)
    assert run.code in (0, 1), run.err
    return name


def told(old, new):
    changes = report("diff", edition("old.ttl", old), edition("new.nt", new))["changes"]
    return [f"{each['record']}: {fact['text']}" for each in changes for fact in each["facts"]]


@pytest.mark.parametrize(
    ("was", "now", "expected"),
    [
        (
            "87 l. 10 s.",
            "90 l.",
            ["Filza 1, nr. 57: sale price amount changed from 87.5 lire to 90 lire"],
        ),
        ("Battista", "Batista", ["Batista: name changed from Battista to Batista"]),
        ("baker", "cooper", ["Battista: occupation changed from baker to cooper"]),
        (
            "1430-02-03",
            "1431-02-03",
            ["Battista: earliest attestation date changed from 3 February 1430 to 3 February 1431"],
        ),
        (
            "seller <p1>",
            "seller <p2>",
            ["Filza 1, nr. 57: seller changed from Battista to Marietta"],
        ),
        ("; gmn:P11i_3_has_spouse <p1>", "", ["Marietta: spouse removed: Battista"]),
        (
            '"Tall"@en',
            '"Tall"@it',
            ["Battista: description changed from Tall (language: en) to Tall (language: it)"],
        ),
    ],
)
def test_one_correction_is_one_change(was, now, expected):
    assert told(DATA, DATA.replace(was, now)) == expected


@pytest.mark.parametrize("name", ["new.nt", "new.rdf", "new.jsonld"])
def test_the_format_is_no_change(name):
    data = DATA + BLANK
    run = gmn("diff", edition("old.ttl", data), edition(name, data))
    assert (run.code, run.out) == (0, "No change: the editions hold the same statements.\n")


def test_a_record_with_no_address_is_known_by_its_name():
    assert told(BLANK, BLANK.replace("1401", "1402")) == [
        "Anna: birth date changed from 1401 to 1402"
    ]


def test_a_change_that_no_shortcut_shows_is_told_too():
    edition("old.ttl", DATA)
    write("gmn.toml", "circa = 5")
    out = gmn("diff", "old.ttl", edition("new.ttl", DATA.replace("baker", "cooper"))).out
    assert (
        "Battista: birth, time-span, begin of the begin changed from 1390-01-01 to 1395-01-01"
        in out
    )


def test_only_records_are_added_and_removed():
    changes = report("diff", write("none.nt", ""), edition("new.ttl", DATA))["changes"]
    assert {each["address"] for each in changes} == {f"{EX}{name}" for name in ("s1", "p1", "p2")}


def test_a_link_to_another_site_is_no_address_of_ours():
    link = "<s1> gmn:P94i_3_has_place_of_enactment <https://places.example/genoa> ."
    assert gmn("diff", edition("old.ttl", DATA + link), edition("new.ttl", DATA)).code == 0


@pytest.mark.parametrize(
    ("link", "status"),
    [
        ("", "removed"),
        ("<p1> owl:sameAs <p3> .", "replaced"),
        ("<p3> owl:sameAs <p1> .", "replaced"),
        ("<p3> owl:sameAs <p4> . <p4> owl:sameAs <p1> .", "replaced"),
        ("<p3> owl:sameAs <nobody> .", "removed"),
    ],
)
def test_an_address_is_gone_unless_it_has_a_successor(link, status):
    found = report("diff", edition("old.ttl", DATA + LUCA), edition("new.ttl", DATA + link))
    assert [c["status"] for c in found["changes"] if c["address"] == f"{EX}p3"] == [status]
    assert [f["focus"] for f in found["findings"]] == [f"{EX}p3"] * (status == "removed")
    assert found["passed"] == (status == "replaced")


def test_a_withdrawal_can_be_accepted():
    editions = edition("old.ttl", DATA + LUCA), edition("new.ttl", DATA)
    assert gmn("diff", *editions, "--report", "accepted.json").code == 1
    assert gmn("diff", *editions, "--baseline", "accepted.json").code == 0
    write("gmn.toml", '[rules]\naddress-gone = "warning"')
    assert gmn("diff", *editions).code == 0


@pytest.mark.parametrize("name", ["changes.html", "changes.md", "changes.json"])
def test_reports_say_that_they_show_the_old_edition(name):
    editions = edition("old.ttl", DATA + LUCA.replace("Luca", "<b>Luca")), edition("new.ttl", DATA)
    for _ in range(2):  # The second run replaces the report.
        assert gmn("diff", *editions, "--report", name).code == 1
    text = Path(name).read_text("utf-8")
    assert "what the old edition published" in text
    assert "Luca" in text
    assert name.endswith("json") or "<b>Luca" not in text


@pytest.mark.parametrize("is_stamped", [True, False])
def test_an_internal_edition_needs_the_flag(is_stamped):
    note = '<p1> gmn:P3_1_has_editorial_note "Secret" .'
    path = Path(edition("new.nt", DATA + note, "--include-internal"))
    if not is_stamped:  # As version 1.0 wrote it.
        path.write_text(path.read_text("utf-8").partition("\n")[2], "utf-8")
    run = gmn("diff", edition("old.ttl", DATA), path)
    assert run.code == 2
    assert "--include-internal" in run.err
    assert "Secret" in gmn("diff", "old.ttl", path, "--include-internal").out


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "id\n1"),
        ("a.nt", "<a"),
        ("a.json", '{"a": 1}'),
        ("a.json", "[" * 9999),
        ("a.rdf", "<a"),
    ],
)
def test_what_is_no_edition_gets_a_clear_error(name, text):
    run = gmn("diff", write(name, text), edition("new.ttl", DATA))
    assert run.code == 2
    assert name in run.err


def test_the_api_compares_and_reports():
    gmn_toolkit.expand(ROOT / "examples/clean.ttl", "new.ttl")
    result = gmn_toolkit.diff(write("none.nt", ""), "new.ttl")
    result.write_report("changes.md")
    assert {each["status"] for each in result.changes()} == {"added"}
    assert "Agostino Semino" in Path("changes.md").read_text("utf-8")


def test_namesakes_with_no_address_cause_no_noise():
    anna = '[] a cidoc:E21_Person ; gmn:P1_1_has_name "Anna" ; gmn:P98i_1_has_birth_date "{}" .'
    old, new = ("".join(map(anna.format, (1401, 1411, last))) for last in (1421, 1422))
    assert told(old, new) == ["Anna: birth date changed from 1421 to 1422"]


def test_an_attestation_with_no_address_is_told_once():
    anna = '[] gmn:P1_1_has_name "Anna" ; gmn:P11i_2_latest_attestation_date "{}" .'
    assert told(anna.format("1401-02-03"), anna.format("1402-02-03")) == [
        "Anna: latest attestation date changed from 3 February 1401 to 3 February 1402"
    ]
