"""Each rule of ``gmn ontology diff`` against an edit that it must catch, and nothing besides."""

import shutil
from pathlib import Path

import pytest
import rdflib.compare
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.model.rules import load_rules
from tests.support import GMN, ROOT, gmn, parse, report, write

PREFIXES = "".join(
    f"@prefix {name}: <http://www.genoesemerchantnetworks.com/{name}#> . "
    for name in ("recipe", "rule", "step")
)
PREFIXES += "@prefix sh: <http://www.w3.org/ns/shacl#> . "
ONTOLOGY = """<http://www.genoesemerchantnetworks.com/ontology> a owl:Ontology ;
    owl:versionInfo "1.2.3" .
gmn:Deed a owl:Class ; rdfs:label "Deed" ; rdfs:subClassOf cidoc:E31_Document ;
    recipe:act [ recipe:property cidoc:P70_documents ; recipe:mint "{s}/act" ;
        recipe:class cidoc:E7_Activity ] .
gmn:Ship a owl:Class ; rdfs:subClassOf cidoc:E22_Human-Made_Object .
step:name a recipe:Step ; recipe:property cidoc:P1_is_identified_by ;
    recipe:mint "{s}/name/{h}" ; recipe:class cidoc:E41_Appellation ;
    recipe:type recipe:implicitType .
gmn:name a owl:DatatypeProperty ; rdfs:label "name" ; rdfs:comment "What one is called." ;
    rdfs:domain cidoc:E21_Person ;
    gmn:hasImplicitType aat:1 ; recipe:tag "plain" ;
    recipe:path ( step:name cidoc:P190_has_symbolic_content ) .
gmn:alias a owl:DatatypeProperty ; rdfs:domain cidoc:E39_Actor ; gmn:hasImplicitType aat:2 ;
    recipe:path ( step:name cidoc:P190_has_symbolic_content ) .
gmn:mentions a owl:ObjectProperty ;
    rdfs:domain [ owl:unionOf ( gmn:Deed cidoc:E33_Linguistic_Object ) ] ;
    rdfs:range cidoc:E39_Actor ; recipe:path ( cidoc:P67_refers_to ) .
gmn:within a owl:ObjectProperty ; rdfs:range [ owl:unionOf ( gmn:Ship gmn:Deed ) ] ;
    recipe:cases ( [ recipe:ifValue gmn:Ship ; recipe:path ( cidoc:P46i_forms_part_of ) ] ) .
gmn:rank a owl:ObjectProperty ; gmn:choice [ rdfs:label "noble" ; rdf:value aat:3 ] ;
    recipe:path ( cidoc:P2_has_type ) .
gmn:note a owl:DatatypeProperty ; gmn:isInternalOnly true ; recipe:path ( cidoc:P3_has_note ) .
gmn:called a owl:DatatypeProperty ; owl:deprecated true ; dcterms:isReplacedBy gmn:name .
"""
SHAPES = """rule:prefixes sh:declare [ sh:prefix "g" ; sh:namespace "NAMESPACE" ] .
rule:short a sh:NodeShape ; sh:maxLength 40 .
rule:one-name a rule:Rule, sh:PropertyShape ; rule:id "one-name" ; sh:severity sh:Violation ;
    sh:message "Too many." ; sh:targetSubjectsOf gmn:name ; sh:path gmn:name ;
    sh:maxCount 2 ; sh:node rule:short .
rule:no-alias a rule:Rule, sh:PropertyShape ; rule:id "no-alias" ; sh:severity sh:Warning ;
    sh:message "An alias." ; sh:targetSubjectsOf gmn:alias ; sh:path gmn:alias ; sh:maxCount 0 .
rule:oldest a rule:Limit ; rdf:value 110 . rule:unused a rule:Limit ; rdf:value 1 .
rule:born rule:means gmn:alias .
rule:old a rule:Rule ; rule:id "old" ; rule:later gmn:name ; rule:earlier rule:born ; rule:byYears rule:oldest .
rule:twin a rule:Rule, sh:NodeShape ; rule:id "twin" ; sh:message "Twins." ;
    sh:targetSubjectsOf gmn:name ; sh:sparql [ sh:prefixes rule:prefixes ;
    sh:select '''SELECT $this WHERE { $this g:name ?n ; g:alias ?n . FILTER (?n != "a b") }''' ] .
""".replace("NAMESPACE", GMN)
DATA = """:a a cidoc:E21_Person ; gmn:name "Oberto", "Obertus" ; gmn:note "SECRET remark" .
:b a cidoc:E21_Person ; gmn:alias "Rosso" .
"""
VERSION = 'owl:versionInfo "1.2.3"'
END = "gmn:called a"
RENAMED = "gmn:alias a owl:DatatypeProperty ; dcterms:isReplacedBy gmn:byname . gmn:byname"
NEW_RULE = 'rule:new a rule:Rule ; rule:id "new" ; sh:severity sh:{} . rule:twin a'

# The text to replace, its replacement, the verdict, and all changes as "rule term".
EDITS = [
    ("gmn:called a", "# gmn:called a", "major", ["term-removed called"]),
    ("domain cidoc:E39_Actor", "domain cidoc:E74_Group", "major", ["domain-narrowed alias"]),
    ("domain cidoc:E21_Person", "domain cidoc:E53_Place", "major", ["domain-narrowed name"]),
    ("( gmn:Deed cidoc:E33", "( cidoc:E33", "major", ["domain-narrowed mentions"]),
    ("range cidoc:E39_Actor", "range cidoc:E21_Person", "major", ["range-narrowed mentions"]),
    ("value aat:3", "value aat:4", "major", ["values-restricted rank"]),
    ("gmn:rank a", "gmn:rank a owl:FunctionalProperty,", "major", ["values-restricted rank"]),
    ("Of cidoc:E22_Human-Made_Object", "Of cidoc:E70_Thing", "major", ["superclass-removed Ship"]),
    ("Type aat:1", "Type aat:9", "major", ["recipe-changed name"]),
    ("cidoc:P67_refers_to", "cidoc:P129_is_about", "major", ["recipe-changed mentions"]),
    ("class cidoc:E7_Activity", "class cidoc:E5_Event", "major", ["recipe-changed Deed"]),
    ("( gmn:Ship gmn:Deed )", "( gmn:Deed gmn:Ship )", "major", ["recipe-changed within"]),
    ('"plain"', '"simple"', "major", ["minted-iri-changed name"]),
    ("{s}/act", "{s}/deed", "major", ["minted-iri-changed Deed"]),
    (
        "{s}/name/",
        "{s}/n/",
        "major",
        ["minted-iri-changed alias", "minted-iri-changed name", "step-changed name"],
    ),
    (
        "gmn:alias a",
        f"{RENAMED} a",
        "major",
        ["minted-iri-changed alias", "term-added byname", "term-deprecated alias"],
    ),
    (
        "gmn:alias a",
        f'{RENAMED} recipe:tag "alias" ; a',
        "minor",
        ["term-added byname", "term-deprecated alias"],
    ),
    (
        "By gmn:name",
        "By gmn:alias",
        "major",
        ["domain-widened called", "minted-iri-changed called", "recipe-changed called"],
    ),
    ("Only true", "Only false", "major", ["privacy-changed note"]),
    (END, f"gmn:Ship owl:disjointWith gmn:Deed . {END}", "major", ["statement-changed Ship"]),
    (END, f"[] owl:members ( gmn:Ship gmn:Deed ) . {END}", "major", ["statement-changed"]),
    (END, f"gmn:name rdfs:domain cidoc:E53_Place . {END}", "major", ["statement-changed name"]),
    ('id "no-alias"', 'id "alias"', "major", ["rule-added no-alias", "rule-removed no-alias"]),
    ("rule:twin a", NEW_RULE.format("Violation"), "major", ["violation-added new"]),
    ("sh:Warning", "sh:Violation", "major", ["rule-stricter no-alias"]),
    ("maxCount 2", "maxCount 1", "major", ["rule-stricter one-name"]),
    ("maxLength 40", "maxLength 30", "major", ["rule-stricter one-name"]),
    ("value 110", "value 90", "major", ["rule-stricter old"]),
    ("value 110", "value 120", "minor", ["rule-changed old"]),
    ("means gmn:alias", "means gmn:alias, gmn:note", "major", ["rule-stricter old"]),
    ("rule:unused a rule:Limit ; rdf:value 1 .", "", "major", ["limit-removed unused"]),
    ('id "twin" ;', 'id "twin" ; rule:onlyWithout gmn:alias ;', "patch", ["wording-changed twin"]),
    (
        "gmn:mentions a",
        'gmn:mentions gmn:tie "agent" ; a',
        "minor",
        ["annotation-changed mentions"],
    ),
    (
        "gmn:mentions a",
        "gmn:mentions recipe:assumesValue cidoc:E21_Person ; a",
        "major",
        ["recipe-changed mentions"],
    ),
    ('"a b"', '"a  b"', "major", ["rule-stricter twin"]),
    (END, f"gmn:Galley a owl:Class . {END}", "minor", ["term-added Galley"]),
    ("gmn:Ship a", "gmn:Ship owl:deprecated true ; a", "minor", ["term-deprecated Ship"]),
    ("domain cidoc:E21_Person", "domain cidoc:E39_Actor", "minor", ["domain-widened name"]),
    ("range cidoc:E39_Actor", "range cidoc:E1_CRM_Entity", "minor", ["range-widened mentions"]),
    (
        "aat:3 ]",
        'aat:3 ], [ rdfs:label "free" ; rdf:value aat:4 ]',
        "minor",
        ["values-widened rank"],
    ),
    ("Of cidoc:E22", "Of cidoc:E53_Place, cidoc:E22", "minor", ["superclass-added Ship"]),
    (
        "part_of ) ]",
        "part_of ) ] [ recipe:path ( cidoc:P106i_forms_part_of ) ]",
        "minor",
        ["recipe-extended within"],
    ),
    ("gmn:name a", 'gmn:name gmn:aspect "name" ; a', "minor", ["annotation-changed name"]),
    ("rule:twin a", NEW_RULE.format("Warning"), "minor", ["rule-added new"]),
    ("maxCount 2", "maxCount 3", "minor", ["rule-changed one-name"]),
    ("; sh:node rule:short", "", "minor", ["rule-changed one-name"]),
    ("maxCount 0", "maxCount 1", "minor", ["rule-changed no-alias"]),
    ("sh:Violation", "sh:Warning", "minor", ["rule-changed one-name"]),
    ("is called.", "is named.", "patch", ["wording-changed name"]),
    ("Too many.", "Several.", "patch", ["wording-changed one-name"]),
    ('label "name"', 'label "has name"', "patch", ["label-changed name"]),
    ("gmn:alias a", 'gmn:alias recipe:tag "alias" ; a', "patch", ["restated alias"]),
    (
        "( gmn:Deed cidoc:E33_Linguistic_Object )",
        "( cidoc:E33_Linguistic_Object gmn:Deed )",
        "none",
        [],
    ),
    ("WHERE { $this g:name", f"WHERE {{ # a comment\n $this  <{GMN}name>", "none", []),
]
VERSION_EDITS = [
    ("domain cidoc:E39_Actor", "domain cidoc:E74_Group", "1.9.9", "version-too-low"),
    ("domain cidoc:E39_Actor", "domain cidoc:E74_Group", "2.0", None),
    ("domain cidoc:E21_Person", "domain cidoc:E39_Actor", "1.2.4", "version-too-low"),
    ("domain cidoc:E21_Person", "domain cidoc:E39_Actor", "1.10.0", None),
    ("is called.", "is named.", "1.2.3", "version-too-low"),
    ("is called.", "is named.", "1.2.4", None),
    ("is called.", "is named.", "2.0.0", None),
    ("is called.", "is named.", "spring", "version-unreadable"),
    ("is called.", "is called.", "1.2.2", "version-too-low"),
    ("is called.", "is called.", "1.2.3", None),
]
NEW_TERMS = """gmn:patron a owl:ObjectProperty ; recipe:path ( cidoc:P67_refers_to ) .
gmn:Barge a owl:Class ; rdfs:subClassOf gmn:Ship .
gmn:Vessel a owl:Class . gmn:Ship rdfs:subClassOf gmn:Vessel .
gmn:byname a owl:DatatypeProperty ; rdfs:domain cidoc:E39_Actor ; gmn:hasImplicitType aat:2 ;
    recipe:tag "alias" ; recipe:path ( step:name cidoc:P190_has_symbolic_content ) .
gmn:alias dcterms:isReplacedBy gmn:byname ; owl:deprecated true .
dcterms:creator a owl:ObjectProperty ; recipe:path ( cidoc:P67_refers_to ) .
"""
RULE = 'rule:new a rule:Rule ; rule:id "new" ; sh:severity sh:Violation ;'
PART = "rule:part rule:partOf rule:one-name ;"
ON_SHIPS = f"{RULE} sh:targetClass gmn:Ship ;"
MINOR, MAJOR = "new-term-rule-added", "violation-added"
RULES_BESIDE_NEW_TERMS = [
    (f"{RULE} sh:targetClass gmn:Barge ; sh:path gmn:name ; sh:minCount 1", MINOR),
    (f"{RULE} sh:targetObjectsOf gmn:patron ; sh:class gmn:Ship", MINOR),
    (f"{ON_SHIPS} sh:path gmn:patron ; sh:maxCount 1", MINOR),
    (f"{ON_SHIPS} sh:property [ sh:path ( gmn:within gmn:patron ) ; sh:maxCount 1 ]", MINOR),
    (f"{RULE} rule:notToItself gmn:patron", MINOR),
    (f"{RULE} rule:later ( gmn:patron rule:born ) ; rule:earlier rule:born", MINOR),
    (f"{RULE} rdfs:label 'New' . rule:a rule:partOf rule:new ; rule:noCycleOf gmn:patron", MINOR),
    (f"{PART} sh:targetSubjectsOf gmn:patron ; sh:class gmn:Ship", "rule-changed"),
    (f"{PART} sh:targetSubjectsOf gmn:within ; sh:class gmn:Ship", "rule-stricter"),
    (f"{ON_SHIPS} sh:path gmn:patron ; sh:minCount 1", MAJOR),
    (f"{ON_SHIPS} sh:path gmn:patron ; sh:equals gmn:within", MAJOR),
    (f"{ON_SHIPS} sh:path [ sh:zeroOrMorePath gmn:patron ] ; sh:class gmn:Deed", MAJOR),
    (f"{ON_SHIPS} sh:path [ sh:alternativePath ( gmn:patron gmn:name ) ] ; sh:maxCount 1", MAJOR),
    (f"{RULE} sh:targetClass gmn:Barge, gmn:Ship ; sh:class gmn:Deed", MAJOR),
    (f"{RULE} sh:targetClass gmn:Vessel ; sh:class gmn:Deed", MAJOR),
    (f"{RULE} sh:targetSubjectsOf gmn:byname ; sh:class gmn:Deed", MAJOR),
    (f"{RULE} sh:targetSubjectsOf dcterms:creator ; sh:class gmn:Deed", MAJOR),
    (f"{RULE} rule:notToItself gmn:patron, gmn:within", MAJOR),
]
DATA_EDITS = [
    ("maxCount 2", "maxCount 1", {"findings_gained": 1}),
    ("maxCount 0", "maxCount 1", {"findings_lost": 1}),
    ("sh:Warning", "sh:Info", {"findings_gained": 1, "findings_lost": 1}),
    # Two names, each a link, a class, a type and a text.
    (
        '"plain"',
        '"simple"',
        {"statements_gained": 8, "statements_lost": 8, "iris_gained": 2, "iris_lost": 2},
    ),
]


def folders(old="", new="", version="9.0.0"):
    """``old`` and ``new``, with one edit to the ontology or the shapes between them."""
    assert not old or (ONTOLOGY + SHAPES).count(old) == 1
    for name, text in (("ontology/gmn.ttl", ONTOLOGY), ("shapes/input/own.ttl", SHAPES)):
        edited = text.replace(old, new).replace(VERSION, f'owl:versionInfo "{version}"')
        write(f"old/{name}", PREFIXES + text)
        write(f"new/{name}", PREFIXES + edited)
    return "ontology", "diff", "old", "new"


def changes(result):
    return sorted(
        f"{finding['rule']} {(finding['focus'] or '').rpartition('#')[2]}".strip()
        for finding in result["findings"]
    )


def data_rule(figure):
    return (
        "data-statements-changed" if "statements" in figure else f"data-{figure}".replace("_", "-")
    )


def test_every_rule_has_an_edit():
    caught = {change.split()[0] for *_, expected in EDITS for change in expected}
    caught |= {rule for _, rule in RULES_BESIDE_NEW_TERMS}
    caught |= {rule for *_, rule in VERSION_EDITS if rule}
    caught |= {data_rule(figure) for *_, figures in DATA_EDITS for figure in figures}
    assert caught == set(load_rules(["changes"]))


@pytest.mark.parametrize(("old", "new", "verdict", "expected"), EDITS)
def test_an_edit_gives_exactly_its_changes(old, new, verdict, expected):
    result = report(*folders(old, new))
    assert (result["verdict"], changes(result), result["conforms"]) == (verdict, expected, True)
    for finding in result["findings"]:
        assert finding["source"]["line"]
        assert finding["remedy"]
        assert "{?" not in finding["message"]


@pytest.mark.parametrize(("shape", "expected"), RULES_BESIDE_NEW_TERMS)
def test_a_rule_is_minor_only_if_no_old_data_can_break_it(shape, expected):
    command = folders()
    write("new/ontology/more.ttl", PREFIXES + NEW_TERMS)
    write("new/shapes/input/more.ttl", f"{PREFIXES}{shape} .")
    findings = report(*command)["findings"]
    assert [f["rule"] for f in findings if f["record"].startswith("rule")] == [expected]


@pytest.mark.parametrize(("old", "new", "version", "rule"), VERSION_EDITS)
def test_the_version_must_rise_to_match(old, new, version, rule):
    command = folders(old, new, version)
    violations = [f for f in report(*command)["findings"] if f["severity"] == "violation"]
    place = {"file": "new/ontology/gmn.ttl", "line": 2}
    assert [(f["rule"], f["source"]) for f in violations] == ([(rule, place)] if rule else [])
    assert gmn(*command).code == (1 if rule else 0)


@pytest.mark.parametrize(("old", "new", "figures"), DATA_EDITS)
def test_data_shows_what_an_edit_does(old, new, figures):
    result = report(*folders(old, new), "--data", write("data.ttl", DATA))
    assert {name: number for name, number in result["data"].items() if number} == figures
    on_data = {f["rule"] for f in result["findings"] if f["rule"].startswith("data-")}
    assert on_data == set(map(data_rule, figures))


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    "edit",
    [("gmn:note a", "# gmn:note a"), ("gmn:isInternalOnly true", "rdfs:range xsd:decimal")],
)
def test_what_is_internal_on_one_side_is_not_shown_through_the_other(edit, way):
    sides = folders(*edit)[2:][::way]
    run = gmn("ontology", "diff", *sides, "--data", write("data.ttl", DATA), "--report", "r.json")
    assert "Data: findings +0 −0, statements +0 −0" in run.out
    assert "SECRET" not in run.out + run.err + Path("r.json").read_text("utf-8")


def test_a_change_is_placed_on_its_line_and_a_removal_in_the_old_file():
    (narrowed,) = report(*folders("domain cidoc:E21_Person", "domain gmn:Ship"))["findings"]
    assert narrowed["source"] == {"file": "new/ontology/gmn.ttl", "line": 11}
    assert "from cidoc:E21_Person to gmn:Ship" in narrowed["message"]
    (removed,) = report(*folders("gmn:called a", "# gmn:called a"))["findings"]
    assert removed["source"] == {"file": "old/ontology/gmn.ttl", "line": 24}


def test_the_terminal_shows_every_change_and_the_verdict():
    additions = "".join(f"gmn:Class{number} a owl:Class . " for number in range(7))
    run = gmn(*folders(END, additions + END, "1.2.3"))
    assert all(f"gmn:Class{number}: This is a new class." in run.out for number in range(7))
    assert "Verdict: minor." in run.out
    assert "at least 1.3.0" in run.err


def test_fail_on_warning_stops_any_breaking_change():
    assert gmn(*folders('"plain"', '"simple"'), "--fail-on", "warning").code == 1


def test_the_shipped_files_rewritten_by_another_tool_have_not_changed():
    for folder in ("ontology", "shapes"):
        shutil.copytree(ROOT / folder, Path("old", folder))
    for path in Path("old").rglob("*.ttl"):
        text = "not Turtle" if path.name == "derived.ttl" else parse(path.read_bytes())
        rewritten = text if isinstance(text, str) else text.serialize(format="nt")
        write(Path("new", *path.parts[1:]), rewritten.encode())
    result = report("ontology", "diff", "old", "new")
    assert (result["verdict"], result["findings"]) == ("none", [])


@given(st.data())
def test_no_deleted_statement_goes_unnoticed(data):
    command = folders(version="1.2.3")
    path = Path("new", data.draw(st.sampled_from(["ontology/gmn.ttl", "shapes/input/own.ttl"])))
    graph = rdflib.compare.to_canonical_graph(parse(path.read_bytes()))
    doomed = data.draw(st.sampled_from(sorted(graph)))
    rows = [" ".join(part.n3() for part in triple) + " ." for triple in graph if triple != doomed]
    path.write_text("\n".join(rows))
    run = gmn(*command)
    assert run.code == 1 or "cannot be run" in run.err


def test_lone_files_are_completed_by_the_crm():
    folders("domain cidoc:E21_Person", "domain cidoc:E39_Actor")
    for sides in (
        ("old/ontology/gmn.ttl", "new/ontology/gmn.ttl"),
        ("old", "new/ontology/gmn.ttl"),
    ):
        result = report("ontology", "diff", *sides)
        assert (changes(result), result["shapes_compared"]) == (["domain-widened name"], False)


def test_an_extension_is_completed_by_the_vocabulary_and_has_its_own_version():
    text = """: a owl:Ontology ; owl:versionInfo "{}" . :godfather a owl:ObjectProperty ;
        rdfs:domain {} ; recipe:path ( step:birth cidoc:P11_had_participant ) ."""
    write("a.ttl", PREFIXES + text.format("0.1.0", "gmn:E31_2_Sales_Contract"))
    write("b.ttl", PREFIXES + text.format("0.2.0", "gmn:E31_1_Contract"))
    result = report("ontology", "diff", "a.ttl", "b.ttl")
    assert [finding["rule"] for finding in result["findings"]] == ["domain-widened"]
    assert (result["old_version"], result["required_version"]) == ("0.1.0", "0.2.0")


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (("gmn:Ship a", "gmn:Ship a a"), "new/ontology/gmn.ttl, line 6"),
        (("( cidoc:P2_has_type )", "cidoc:P2_has_type"), "new: The recipe of gmn:rank"),
        ((END, f":a :b {'[ :b ' * 99} 1 {']' * 99} . {END}"), "levels deep"),
    ],
)
def test_a_side_that_cannot_be_read_is_named(edit, says):
    run = gmn(*folders(*edit))
    assert (run.code, says in run.err) == (2, True)


def test_a_report_never_replaces_an_input():
    run = gmn(*folders(), "--report", "new/ontology/gmn.ttl")
    assert (run.code, "also an input" in run.err) == (2, True)
