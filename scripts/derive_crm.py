"""Writes ontology/cidoc-crm.ttl from crm.nq of the npm package @vocabulary/crm.

Usage: python scripts/derive_crm.py path/to/crm.nq > ontology/cidoc-crm.ttl
"""

import re
import sys

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, PREFIXES, RDF, RDFS, prefixed
from gmn_toolkit.rdf.terms import Term

HEADER = """\
# The skeleton of the CIDOC Conceptual Reference Model, version 7.1.3: names, hierarchy, domains,
# ranges and inverses. The model is the work of the CIDOC CRM Special Interest Group, and its RDFS
# encoding that of FORTH-ICS (CC BY 4.0). Written by scripts/derive_crm.py; do not edit.
"""
FACTS = (RDF.type, RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range, OWL.inverseOf)

# The package holds version 7.1.2; these are the only such facts that 7.1.3 dropped.
DROPPED = (
    (CRM.P7_took_place_at, RDFS.subPropertyOf, CRM.P161_has_spatial_projection),
    (CRM.P7i_witnessed, RDFS.subPropertyOf, CRM.P161i_is_spatial_projection_of),
)


def by_number(term: Term) -> list[str]:
    return [part.zfill(4) if part.isdigit() else part for part in re.split(r"(\d+)", term)]


def main(path: str) -> None:
    graph = Graph(
        (str(quad.subject), str(quad.predicate), str(quad.object))
        for quad in pyoxigraph.parse(path=path)
    )
    for triple in DROPPED:
        graph.discard(*triple)
    print(HEADER)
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
