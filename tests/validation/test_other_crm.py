"""``gmn validate --crm`` on CRM that others wrote. All data is invented."""

from pathlib import Path

import pytest
import rdflib

from gmn_toolkit.model.crm_variants import CrmTerms, crm_namespace, with_other_crm
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import local_name
from tests.support import CRM, EX, ROOT, gmn, reference, report, rule_ids, write

TERMS = CrmTerms(with_other_crm(Ontology.load()))
SCI = "http://www.cidoc-crm.org/cidoc-crm/CRMsci/"


def checked(text, *flags):
    return report("validate", "--crm", write("data.ttl", text), *flags)


def found(text, *flags):
    return [finding["rule"] for finding in checked(text, *flags)["findings"]]


@pytest.mark.parametrize(
    "namespace",
    [
        "http://erlangen-crm.org/current/",
        "http://erlangen-crm.org/120111/",
        "https://www.cidoc-crm.org/cidoc-crm/",
        "https://cidoc-crm.org/cidoc-crm/7.1.1/",
        "http://www.cidoc-crm.org/rdfs/cidoc_crm_v5.0.2_english_label.rdfs#",
        "http://purl.org/NET/cidoc-crm/core#",
    ],
)
def test_another_namespace_is_checked_as_crm(namespace):
    text = f"@prefix o: <{namespace}> . :ada a o:E21_Person ;\no:P98i_was_born :quay . :quay a cidoc:E53_Place ."
    result = checked(text)
    assert [(f["rule"], f["source"]["line"]) for f in result["findings"]] == [
        ("crm-range", 2),
        ("crm-other-namespace", 1),
    ]
    assert result["not_checked"] == {}


@pytest.mark.parametrize(
    "address",
    [
        f"{SCI}S4_Observation",
        "http://www.cidoc-crm.org/extensions/crmsci/S4_Observation",
        "http://erlangen-crm.org/efrbroo/F1_Work",
    ],
)
def test_an_extension_is_no_crm(address):
    assert crm_namespace(f"<{address}>") is None


@pytest.mark.parametrize(
    ("formers", "present"),
    [
        ("E44 E45 E46 E48 E49 E51 E75 E82_Actor_Appellation", "E41_Appellation"),
        ("E38_Image", "E36_Visual_Item"),
        ("E84 E22_Man-Made_Object E22", "E22_Human-Made_Object"),
        ("E47", "E94_Space_Primitive"),
        ("E50_Date", "E61_Time_Primitive"),
        ("P58 P78 P87 P149 P131_is_identified_by P131F.is_identified_by", "P1_is_identified_by"),
        ("P131i_identifies P87B.identifies", "P1i_identifies"),
        ("P120", "P183_ends_before_the_start_of"),
        ("P178", "P184i_ends_with_or_after_the_end_of"),
        ("P83 P84", "P191_had_duration"),
        ("P14B.performed P14i", "P14i_performed"),
        ("P82a", "P82a_begin_of_the_begin"),
        ("P14.1", "P14.1_in_the_role_of"),
        ("E70_Stuff", "E70_Thing"),
    ],
)
def test_a_former_term_is_read_as_todays(formers, present):
    assert {local_name(TERMS.present(f"<{CRM}{name}>")) for name in formers.split()} == {present}


@pytest.mark.parametrize("name", ["E21_Persn", "E21_Place", "P98_was_born", "E999_Ship", "Person"])
def test_a_slip_is_not_read_by_its_number(name):
    assert TERMS.present(f"<{CRM}{name}>") == f"<{CRM}{name}>"


def test_a_retired_terms_statements_are_checked_as_the_successors():
    text = ":bank a cidoc:E40_Legal_Body ; cidoc:P131_is_identified_by :quay . :quay a cidoc:E53_Place . :d a cidoc:E50_Date ."
    assert found(text) == ["crm-range", *["crm-retired-term"] * 3]


def test_our_own_output_is_held_to_the_strict_form():
    text = ':bank a cidoc:E40_Legal_Body . :d a cidoc:E50_Date . :n a cidoc:E41_Appellation ; cidoc:P2_has_type :t ; rdfs:label "Ada" .'
    findings = report("validate", write("data.ttl", text))["findings"]
    assert [(f["rule"], f["severity"], f["suggestion"]) for f in findings] == [
        ("appellation-content", "violation", None),
        ("unknown-term", "violation", "cidoc:E74_Group"),
        ("unknown-term", "violation", None),
    ]


ROLE = """:sale a cidoc:E7_Activity . :ada a cidoc:E21_Person . :quay a cidoc:E53_Place . :witness a cidoc:E55_Type .
    :role a cidoc:PC14_carried_out_by ."""


@pytest.mark.parametrize(
    ("statements", "rules"),
    [
        (":sale cidoc:P01i_is_domain_of :role . :role cidoc:P02_has_range :ada ; cidoc:P14.1_in_the_role_of :witness .", []),
        (":role cidoc:P02_has_range :quay .", ["crm-range"]),
        (":ada cidoc:P01i_is_domain_of :role .", ["crm-range"]),
        (":role cidoc:P14.1_in_the_role_of :ada .", ["crm-range"]),
        (":role cidoc:P107.1_kind_of_member :witness .", ["crm-domain"]),
        (":sale cidoc:P14.1_in_the_role_of :witness .", ["crm-domain"]),
    ],
)  # fmt: skip
def test_property_classes(statements, rules):
    assert found(ROLE + statements) == rules


def test_the_property_classes_are_the_official_ones():
    official = rdflib.Graph().parse(reference("cidoc-crm-7.1.3-pc.rdf"))
    facts = {t for t in official if t[0] != rdflib.URIRef(CRM) and type(t[2]) is rdflib.URIRef}
    assert set(rdflib.Graph().parse(ROOT / "ontology" / "crm" / "property-classes.ttl")) == facts


def test_an_extension_is_counted_and_not_judged():
    text = f"""@prefix sci: <{SCI}> . :look a cidoc:E7_Activity, sci:S4_Observation ; sci:O8_observed :cup ;
        cidoc:P140_assigned_attribute_to :cup . :cup a sci:S13_Sample ; cidoc:P2_has_type :kind ."""
    result = checked(text, "--report", "report.md")
    assert (result["findings"], result["not_checked"]) == ([], {SCI: 3})
    page = Path("report.md").read_text("utf-8")
    assert "Ready to publish" not in page
    assert "3 statements in" in page
    assert found(text.replace("E7_Activity", "E53_Place")) == ["crm-domain"]


def test_a_namespace_that_cannot_be_checked_is_named():
    [finding] = checked(":ada a <https://ontome.net/ontology/c21> .")["findings"]
    assert finding["rule"] == "nothing-checked"
    assert "https://ontome.net/ontology/" in finding["message"]


def test_a_label_on_a_link_does_not_make_dublin_core_checked():
    link = {"type": "uri", "property_id": 1, "@id": f"{EX}page", "o:label": "A page"}
    item = {"@context": f"{EX}api-context", "@id": f"{EX}api/items/1", "@type": "o:Item", "o:id": 1}
    path = write("item.json", item | {"dcterms:source": [link]})
    assert rule_ids("validate", path) == ["nothing-checked"]


def test_what_a_projects_own_shape_reads_counts_as_checked():
    text = ':p a cidoc:E21_Person ; dcterms:source "x", "y" ; skos:note "z" .'
    own = "@prefix sh: <http://www.w3.org/ns/shacl#> . :S sh:targetSubjectsOf dcterms:source ; sh:nodeKind sh:IRI ."
    dcterms, skos = str(rdflib.DCTERMS), str(rdflib.SKOS)
    assert report("validate", write("data.ttl", text))["not_checked"] == {dcterms: 2, skos: 1}
    assert checked(text, "--shapes", write("own.ttl", own))["not_checked"] == {skos: 1}


def repeated(times):
    rows = (f':p{n} a cidoc:E21_Person ; cidoc:P2_has_type "sitter {n}" .\n' for n in range(times))
    return "".join(rows) + ":p1 cidoc:P98i_was_born :quay . :quay a cidoc:E53_Place ."


def test_one_cause_gives_one_finding_with_a_count_and_examples():
    many, single = checked(repeated(300))["findings"]
    assert [(each["path"], each["count"]) for each in (many, single)] == [
        (f"{CRM}P2_has_type", 300),
        (f"{CRM}P98i_was_born", 1),
    ]
    assert "300 times" in many["message"]
    assert f"{EX}p10, “sitter 10” (line 11)" in many["message"]


def test_a_baseline_excuses_no_more_repeats_than_it_has():
    checked(repeated(30))
    Path("report.out.json").rename("baseline.json")
    passes = [checked(repeated(n), "--baseline", "baseline.json")["passed"] for n in (29, 30, 31)]
    assert passes == [True, True, False]


def born(person, year, said=""):
    return f"""{person} a cidoc:E21_Person . [] a cidoc:E67_Birth ; cidoc:P98_brought_into_life {person} ; {said}
        cidoc:P4_has_time-span [ a cidoc:E52_Time-Span ; cidoc:P82a_begin_of_the_begin "{year}-01-01T00:00:00"^^xsd:dateTime ;
            cidoc:P82b_end_of_the_end "{year}-12-31T23:59:59"^^xsd:dateTime ] ."""


def died(person, bound):
    return f"{person} cidoc:P100i_died_in [ a cidoc:E69_Death ; cidoc:P4_has_time-span [ a cidoc:E52_Time-Span ; {bound} ] ] ."


WEDDING = ":w a cidoc:E5_Event ; cidoc:P2_has_type aat:300055475 ; cidoc:P11_had_participant :a, :b"
EARLY_DEATH = born(":a", 1300) + died(":a", 'cidoc:P82_at_some_time_within "1350"')


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        (born(":a", 1490) + died(":a", 'cidoc:P82b_end_of_the_end "1420"'), ["birth-after-death"]),
        (born(":a", 1490) + died(":a", 'cidoc:P82a_begin_of_the_begin "1420"'), []),
        (born(":a", 1300) + died(":a", 'cidoc:P82_at_some_time_within "1450"'), ["life-too-long"]),
        (born(":a", 1400, "cidoc:P96_by_mother :b ;") + born(":b", 1410), ["parent-born-later"]),
        (born(":a", 1400, "cidoc:P97_from_father :a ;"), ["own-parent"]),
        (born(":a", 1400) + ":a cidoc:P152_has_parent :a .", ["own-parent"]),
        (born(":a", 1400, "cidoc:P96_by_mother :b, :c ;"), ["birth-several-mothers"]),
        (EARLY_DEATH + born(":b", 1360) + WEDDING + " .", ["spouses-never-overlap"]),
        (EARLY_DEATH + born(":b", 1360) + WEDDING + ", :c .", []),
    ],
)
def test_the_rules_on_lives_and_kin_apply(text, rules):
    assert found(text) == rules


@pytest.mark.parametrize(
    ("kind", "end", "rules"),
    [
        ("E21_Person", "E64_End_of_Existence", ["life-too-long"]),
        ("E21_Person", "E69_Death", ["life-too-long"]),
        ("E21_Person", "E81_Transformation", []),
        ("E74_Group", "E64_End_of_Existence", []),
    ],
)
def test_a_persons_existence_begins_at_birth_and_ends_at_death(kind, end, rules):
    dated = "cidoc:P4_has_time-span [ a cidoc:E52_Time-Span ; cidoc:P82_at_some_time_within"
    text = f""":a a cidoc:{kind} ;
        cidoc:P92i_was_brought_into_existence_by [ a cidoc:E63_Beginning_of_Existence ; {dated} "1300" ] ] .
        :end a cidoc:{end} ; cidoc:P93_took_out_of_existence :a ; {dated} "1490" ] ."""
    assert found(text) == rules


def test_few_wrong_lives_are_each_named():
    lives = (
        born(f":p{n}", 1490) + died(f":p{n}", 'cidoc:P82b_end_of_the_end "1420"') for n in range(3)
    )
    assert found("".join(lives)) == ["birth-after-death"] * 3


def test_a_published_fault_is_found_again():
    text = ':a a cidoc:E21_Person ; gmn:P100i_1_has_death_date "1420" ; gmn:P11i_2_latest_attestation_date "1430" .'
    assert gmn("expand", write("in.ttl", text), "-o", "out.ttl").code == 0
    assert rule_ids("validate", "--crm", "out.ttl") == ["attested-after-death"]
