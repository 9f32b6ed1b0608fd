import re

import rdflib
from rdflib import OWL, RDF, RDFS

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import local_name
from tests.support import CRM, ROOT, reference


def test_the_skeleton_has_exactly_the_facts_of_the_official_rdfs():
    official = rdflib.Graph().parse(reference("cidoc-crm-7.1.3.rdf"))
    facts = (RDF.type, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range, OWL.inverseOf)
    expected = {triple for triple in official if triple[1] in facts and str(triple[0]) != CRM}
    assert set(rdflib.Graph().parse(ROOT / "ontology/cidoc-crm.ttl")) == expected


def test_python_names_no_shortcut():
    names = "|".join(local_name(term) for term in Ontology.load().shortcuts)
    sources = sorted((ROOT / "gmn_toolkit").rglob("*.py"))
    assert sources
    assert [
        path.name for path in sources if re.search(rf"\b({names})\b", path.read_text("utf-8"))
    ] == []
