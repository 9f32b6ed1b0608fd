"""The text of an ``sh:sparql`` constraint, and the proof that pyoxigraph may run it.

Parsing a query takes longer than a whole small build. So ``make shapes`` keeps the proofs of the
shipped queries, each under the hash of its text: an edited query has none, and is parsed anew.
"""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, PREFIXES, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.engine_equivalence.proofs import Caveat, Link, Proof, Read

PROOFS_FILE = HOME / "shapes" / "proofs.json"


def query_text(shapes: Graph, constraint: Term) -> str:
    """Return a constraint's query with the PREFIX lines that it needs.

    Tabs are expanded, as rdflib's parser does, so that both engines read the same text.
    """
    select = shape_text(shapes, constraint, SH.select)
    holders = list(shapes.objects(constraint, SH.prefixes))
    for holder in holders:
        holders += [other for other in shapes.objects(holder, OWL.imports) if other not in holders]
    prefixes = {prefix: PREFIXES[prefix] for prefix in ("rdf", "rdfs", "owl")} | {
        shape_text(shapes, declared, SH.prefix): shape_text(shapes, declared, SH.namespace)
        for holder in holders
        for declared in shapes.objects(holder, SH.declare)
    }
    needed = sorted(p for p in prefixes if f"{p}:" in select and f"\nPREFIX {p}:" not in select)
    return "".join(f"PREFIX {p}: <{prefixes[p]}>\n" for p in needed) + select.expandtabs()


@cache
def proof_of(query: str) -> Proof:
    """Return the proof that pyoxigraph may run the query, or raise ``UnprovenError``."""
    if kept := _stored_proofs().get(_key(query)):
        reads, caveats, needs = kept
        return Proof(
            frozenset(Read(None, Link(*link)) for _, link in reads),
            frozenset(
                Caveat(risk, None if route is None else tuple(Link(*link) for link in route))
                for risk, route in caveats
            ),
            frozenset(map(tuple, needs)),
        )
    from gmn_toolkit.validation.engine_equivalence.queries import prove_query

    return prove_query(query)


def proofs_text(queries: Iterable[str]) -> str:
    """Prove the queries, and return the text of ``shapes/proofs.json``."""
    from gmn_toolkit.validation.engine_equivalence.queries import prove_query

    proofs = {_key(query): prove_query(query) for query in queries}
    lines = (
        f'"{key}": {json.dumps([sorted(part, key=repr) for part in proof])}'
        for key, proof in sorted(proofs.items())
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


@cache
def _stored_proofs() -> Any:
    """Return the stored proofs of the shipped queries, by the hash of each query."""
    return json.loads(PROOFS_FILE.read_bytes()) if PROOFS_FILE.exists() else {}


def _key(query: str) -> str:
    """Return the hash under which a query's proof is stored."""
    return hashlib.sha256(query.encode()).hexdigest()
