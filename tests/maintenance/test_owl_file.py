"""``ontology.ttl`` from ``gmn ontology export``, judged by the rules of OWL 2 DL and by HermiT."""

import io
import os
import shutil

import pytest
import rdflib
from rdflib import DCTERMS, OWL, RDF, RDFS, VANN

from tests import support
from tests.support import ROOT, gmn, parse, write

CRM, GMN = rdflib.Namespace(support.CRM), rdflib.Namespace(support.GMN)
HEADER = rdflib.URIRef("http://www.genoesemerchantnetworks.com/ontology")
KINDS = {OWL.Class, OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty}
KINDS |= {OWL.NamedIndividual, RDFS.Datatype}
OWN = rdflib.Namespace("https://example.org/ships#")
EXTENSION = f"""@prefix recipe: <http://www.genoesemerchantnetworks.com/recipe#> .
@prefix own: <{OWN}> .
own:Ship a rdfs:Class ; rdfs:subClassOf gmn:E22_2_Moveable_Property, <https://schema.org/Vehicle> .
own:launched a rdf:Property ; rdfs:domain own:Ship ; rdfs:range xsd:date ;
    rdfs:subPropertyOf cidoc:P1_is_identified_by ; recipe:path ( cidoc:P3_has_note ) .
"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("owl")
    own = write(folder / "own.ttl", EXTENSION)
    run = gmn("ontology", "export", "-o", folder, "--ontology", own)
    assert run.code == 0, run.err
    return rdflib.Graph().parse(folder / "ontology.ttl")


def kinds(graph, term):
    return KINDS.intersection(graph.objects(term, RDF.type))


def test_every_term_is_there_and_names_its_ontology(exported):
    source = rdflib.Graph()
    for path in (ROOT / "ontology").glob("*.ttl"):
        source.parse(path)
    terms = {term for term in source.subjects(RDF.type) if term.startswith(GMN)}
    assert len(terms) > 166
    assert set(exported.subjects(RDFS.isDefinedBy, HEADER)) == terms
    for term in terms:
        assert exported.value(term, RDFS.comment) == source.value(term, RDFS.comment)


def test_the_header_has_the_version_the_prefix_and_the_credits(exported):
    version = exported.value(HEADER, OWL.versionInfo)
    assert exported.value(HEADER, OWL.versionIRI) == rdflib.URIRef(f"{HEADER}/{version}")
    assert str(exported.value(HEADER, VANN.preferredNamespacePrefix)) == "gmn"
    credits = " ".join(exported.objects(HEADER, DCTERMS.source))
    assert "Steven Teasdale" in credits and "FORTH-ICS" in credits


def test_each_term_in_an_axiom_has_exactly_one_kind_and_no_recipe_is_left(exported):
    axioms = (RDF.type, RDF.first, RDFS.domain, RDFS.range, RDFS.subClassOf, RDFS.subPropertyOf)
    used = {*exported.subjects(), *exported.predicates()} - {HEADER}
    used |= {value for axiom in axioms for value in exported.objects(None, axiom)}
    for term in used:
        is_built_in = str(term).startswith(tuple(map(str, (OWL, RDF, RDFS, rdflib.XSD))))
        if isinstance(term, rdflib.URIRef) and not is_built_in:
            assert len(kinds(exported, term)) == 1, term
    for narrow, wide in exported.subject_objects(RDFS.subPropertyOf):
        assert kinds(exported, narrow) == kinds(exported, wide)
    for word in ("recipe#", "step#", "rule#"):
        assert word not in exported.serialize(format="nt")


def test_a_property_s_kind_follows_from_its_range(exported):
    assert kinds(exported, CRM.P98i_was_born) == {OWL.ObjectProperty}
    assert kinds(exported, CRM.P190_has_symbolic_content) == {OWL.DatatypeProperty}
    assert kinds(exported, OWN.launched) == {OWL.DatatypeProperty}
    assert exported.value(OWN.launched, RDFS.range) == RDFS.Literal


@pytest.mark.slow
def test_hermit_accepts_the_example_s_output_and_finds_a_planted_contradiction(exported, tmp_path):
    if not shutil.which("java"):
        give_up = pytest.fail if os.environ.get("GMN_REQUIRE_JAVA") else pytest.skip
        give_up("Java is not installed (Debian: default-jre-headless)")
    import owlready2

    def reason(graph):
        world = owlready2.World()
        text = io.BytesIO(graph.serialize(format="nt", encoding="utf-8"))
        world.get_ontology(str(HEADER)).load(fileobj=text, format="ntriples")
        owlready2.sync_reasoner_hermit(world, debug=0)
        return list(world.inconsistent_classes())

    run = gmn("expand", ROOT / "examples/clean.ttl", "-o", tmp_path / "crm.ttl")
    assert run.code == 0, run.err
    both = exported + rdflib.Graph().parse(tmp_path / "crm.ttl")
    assert reason(both) == []
    # Only the shortcut's range says that this place is a person, which no place can be.
    place = min(both.subjects(RDF.type, CRM.E53_Place))
    planted = parse(f"<{OWN.luca}> <{GMN.P11i_3_has_spouse}> <{place}> .")
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError):
        reason(both + planted)
