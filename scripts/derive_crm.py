"""Writes the facts of the CIDOC CRM, or of its module for properties of properties.

Usage: python scripts/derive_crm.py crm.nq > ontology/cidoc-crm.ttl
       python scripts/derive_crm.py cidoc-crm-7.1.3-pc.rdf > ontology/crm/property-classes.ttl

crm.nq is in the npm package @vocabulary/crm. The module is published with the official RDFS.
"""

import re
import sys
from pathlib import Path

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, PREFIXES, RDF, RDFS, prefixed
from gmn_toolkit.rdf.terms import Term

MODEL = "the CIDOC Conceptual Reference Model"
HEADER = """\
# The skeleton of {}, version 7.1.3: names, hierarchy, domains,
# ranges and inverses. The model is the work of the CIDOC CRM Special Interest Group, and its RDFS
# encoding that of FORTH-ICS (CC BY 4.0). Written by scripts/derive_crm.py; do not edit.
"""
FACTS = (
    *(RDF.type, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range),
    *(OWL.inverseOf, CRM.P04_represents),
)

# The package holds version 7.1.2; these are the only such facts that 7.1.3 dropped.
DROPPED = (
    (CRM.P7_took_place_at, RDFS.subPropertyOf, CRM.P161_has_spatial_projection),
    (CRM.P7i_witnessed, RDFS.subPropertyOf, CRM.P161i_is_spatial_projection_of),
)


def by_number(term: Term) -> list[str]:
    return [part.zfill(4) if part.isdigit() else part for part in re.split(r"(\d+)", term)]


def _format(path: str) -> pyoxigraph.RdfFormat | None:
    return pyoxigraph.RdfFormat.from_extension(Path(path).suffix[1:])


def main(path: str) -> None:
    graph = Graph(
        (str(quad.subject), str(quad.predicate), str(quad.object))
        for quad in pyoxigraph.parse(Path(path).read_text("utf-8-sig"), _format(path))
    )
    for triple in DROPPED:
        graph.discard(*triple)
    is_module = CRM.P04_represents in graph.predicates()
    print(HEADER.format("the CIDOC CRM's property classes" if is_module else MODEL))
    for prefix in ("cidoc", "owl", "rdf", "rdfs"):
        print(f"@prefix {prefix}: <{PREFIXES[prefix]}> .")
    for term in sorted(graph.subjects_of(RDF.type), key=by_number):
        if term in CRM and term != CRM[""]:
            facts = [
                f"{'a' if fact == RDF.type else prefixed(fact)} {', '.join(map(prefixed, values))}"
                for fact in FACTS
                if (values := graph.objects(term, fact))
            ]
            print(f"\n{prefixed(term)} " + " ;\n    ".join(facts) + " .")


if __name__ == "__main__":
    main(sys.argv[1])
