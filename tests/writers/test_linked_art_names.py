"""Linked Art names on the way in, against the table of the Name specification."""

import pytest

from tests.support import ROOT, report, write

CONTEXT = "https://linked.art/ns/v1/linked-art.json"
AAT = "http://vocab.getty.edu/aat/"
LATIN = {"id": AAT + "300388693", "type": "Language", "_label": "Latin"}
ITALIAN = {"id": AAT + "300388474", "type": "Language", "_label": "Italian"}
OTHER = "https://example.org/other"


def kind(number):
    return {"id": AAT + number, "type": "Type"}


def name(content, number="300404669", **more):
    return {
        "type": "Name",
        "content": content,
        "classified_as": [kind(number)],
        "language": [LATIN],
        **more,
    }


def findings(*flags, **changes):
    """For an invented record that uses each property of a name. None removes a key."""
    note = {"type": "LinguisticObject", "content": "So in the margin.", "classified_as": [
        kind("300027200") | {"classified_as": [kind("300418049")]}
    ]}  # fmt: skip
    full = name(
        "Cocha (navis magna)",
        "300404670",
        id="https://example.org/name/1",
        _label="A ship's name",
        _complete=False,
        language=[LATIN, ITALIAN],
        part=[name("navis magna", "300312006")],
        identified_by=[name("Nomen")],
        referred_to_by=[note, {"id": "https://example.org/text/1", "type": "LinguisticObject"}],
        assigned_by=[{"type": "AttributeAssignment", "_label": "Naming"}],
    )
    changed = {key: value for key, value in (full | changes).items() if value is not None}
    record = {"@context": CONTEXT, "id": "https://example.org/ship", "type": "HumanMadeObject"}
    path = write("ship.json", record | {"identified_by": [changed]})
    found = report("validate", "--crm", path, *flags)["findings"]
    return [f"{each['rule']} {each['severity']}" for each in found]


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_name_with_every_property_passes(engine):
    assert findings("--engine", engine) == []


def link(kind=None):
    return [{"id": OTHER} | ({"type": kind} if kind else {})]


WRONG, OUT_OF_RANGE = "name-value-class warning", "crm-range violation"
LINKS = ["classified_as", "language", "part", "identified_by", "referred_to_by", "assigned_by"]
IDENTIFIER = {"type": "Identifier", "content": "14r", "classified_as": [kind("300404669")]}
BROKEN = [
    ("content", None, "appellation-content violation"),
    ("content", ["One", "Two"], "appellation-several-texts violation"),
    ("content", 12, "name-content warning"),
    ("content", " ", "name-content warning"),
    ("content", {"id": OTHER}, OUT_OF_RANGE),
    ("classified_as", None, "appellation-type info"),
    ("language", None, "name-language info"),
    *[(key, link("Person"), OUT_OF_RANGE) for key in LINKS],
    *[(key, link(), WRONG) for key in LINKS],
    *[(key, link("Set"), WRONG) for key in LINKS],
    ("classified_as", [LATIN], WRONG),
    ("language", [LATIN["id"] + "0"], WRONG),
    ("language", [kind("300404669")], OUT_OF_RANGE),
    ("part", [{"type": "LinguisticObject", "content": "navis"}], WRONG),
    ("part", [IDENTIFIER], WRONG),
    ("part", [{"content": "navis"}], "crm-class-missing violation"),
    ("part", [name(None)], "appellation-content violation"),
    ("identified_by", [IDENTIFIER], WRONG),
    ("referred_to_by", [name("Nomen")], WRONG),
    ("referred_to_by", link("VisualItem"), WRONG),
    ("assigned_by", link("Activity"), OUT_OF_RANGE),
]


@pytest.mark.parametrize(("key", "value", "expected"), BROKEN)
def test_each_broken_variant_gives_one_finding(key, value, expected):
    assert findings(**{key: value}) == [expected]


def test_unknown_key_is_still_reported():
    assert [each.split()[0] for each in findings(colour="red")] == ["unknown-key"]


def test_records_in_one_file_each_get_the_terms_that_they_use():
    person = {"id": "https://example.org/a", "type": "Person", "identified_by": [name("A")]}
    group = {"id": OTHER, "type": "Group", "residence": [{"id": person["id"], "type": "Person"}]}
    write("both.json", [{"@context": CONTEXT} | each for each in (person, group)])
    found = report("validate", "--crm", "both.json")["findings"]
    assert [(each["rule"], each["focus"]) for each in found] == [("crm-range", OTHER)]


def test_own_crm_output_gives_no_hint():
    report("build", ROOT / "examples" / "clean.ttl", "-o", "crm.nt")
    assert report("validate", "--crm", "crm.nt")["findings"] == []
