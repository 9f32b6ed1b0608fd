"""The walk-through of CONTRIBUTING.md, run on the Turtle that the page shows."""

import re
import shutil
from pathlib import Path

import pytest

from tests.support import ROOT, gmn, report, write

# The term is renamed, so that these tests still hold if the vocabulary gains a real godfather.
PAGE = (ROOT / "CONTRIBUTING.md").read_text("utf-8").replace("godfather", "mockfather")
SHORTCUT, TIE, RULE = re.findall(r"```turtle(.*?)```", PAGE, re.S)
OWN_RECIPE = re.search(r"recipe:path \(.*?\) \.", SHORTCUT, re.S)[0]
TAG = 'recipe:tag "mockfather"'
DATA = """:luca a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; gmn:has_mockfather :oberto .
:oberto a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto" ."""


def follow(shortcut=SHORTCUT, tie=TIE, rule=RULE):
    for folder in ("ontology", "shapes"):
        shutil.copytree(ROOT / folder, folder)
    additions = {
        "ontology/gmn.ttl": shortcut,
        "ontology/ties.ttl": tie,
        "shapes/input/family.ttl": rule,
    }
    for name, text in additions.items():
        with Path(name).open("a", encoding="utf-8") as file:
            file.write(text)


def test_the_result_passes_the_check_and_is_told_before_the_files():
    follow()
    run = gmn("ontology", "check", ".", "--fail-on", "info")
    assert run.code == 0, run.err
    assert run.err.index("Passed") < run.err.index("Checked: ")


def test_the_new_shortcut_and_its_rule_are_a_minor_change():
    follow()
    result = report("ontology", "diff", ROOT, ".")
    assert result["verdict"] == "minor"
    assert "new-term-rule-added" in {finding["rule"] for finding in result["findings"]}


def test_the_godfather_gets_an_edge_and_is_no_father():
    follow()
    own = ("--ontology", "ontology/gmn.ttl", "--ontology", "ontology/ties.ttl")
    built = gmn("build", write("data.ttl", DATA), *own, "--to", "ntriples")
    assert (built.code, "P14_carried_out_by" in built.out) == (0, True), built.err
    assert "P97" not in built.out
    run = gmn("network", "data.ttl", *own, "-o", "network.graphml")
    assert run.code == 0, run.err
    network = Path("network.graphml").read_text("utf-8")
    assert (network.count("<edge "), "godparenthood" in network) == (1, True)
    assert "kinship" not in network


def test_the_rule_finds_a_father_who_is_the_godfather():
    follow(rule="")
    prefixes = """@prefix sh: <http://www.w3.org/ns/shacl#> .
        @prefix rule: <http://www.genoesemerchantnetworks.com/rule#> ."""
    own = ("--ontology", "ontology/gmn.ttl", "--shapes", write("own.ttl", prefixes + RULE))
    for more, expected in (("", 0), (":luca gmn:P97_1_has_father :oberto .", 1)):
        findings = report("validate", write("data.ttl", DATA + more), *own)["findings"]
        assert [f["rule"] for f in findings].count("father-as-mockfather") == expected


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({TAG: f'{TAG} ; gmn:aspect "father"'}, "aspect-taken"),
        (
            {
                OWN_RECIPE: "recipe:path ( step:birth cidoc:P97_from_father ) .",
                "P11i_participated_in": "P98i_was_born",
            },
            "recipe-copied",
        ),
        (
            {"crmProperty cidoc:P11i_participated_in": "crmProperty cidoc:P98i_was_born"},
            "crm-property-differs",
        ),
        ({TAG: 'recipe:tag "marriage"', "/activity/": "/event/"}, "mint-clash"),
    ],
    ids=["aspect", "recipe", "crmProperty", "tag"],
)
def test_a_line_that_is_left_as_it_was_copied_fails_the_check(edits, expected):
    shortcut = SHORTCUT
    for old, new in edits.items():
        shortcut = shortcut.replace(old, new)
    follow(shortcut)
    result = report("ontology", "check", ".")
    assert (result["passed"], [f["rule"] for f in result["findings"]]) == (False, [expected])


def test_a_forgotten_tie_is_reported():
    follow(tie="")
    assert [f["rule"] for f in report("ontology", "check", ".")["findings"]] == ["tie-missing"]


def test_a_kind_of_father_may_keep_the_aspect_and_the_recipe():
    shortcut = """gmn:has_natural_father a owl:ObjectProperty ; rdfs:label "has natural father"@en ;
        rdfs:comment "The father of a child born out of wedlock."@en ;
        rdfs:subPropertyOf gmn:P97_1_has_father ; gmn:aspect "father" ;
        rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E21_Person ;
        recipe:path ( step:birth cidoc:P97_from_father ), ( cidoc:P152_has_parent ) ."""
    follow(shortcut, tie="", rule="")
    assert report("ontology", "check", ".")["findings"] == []
