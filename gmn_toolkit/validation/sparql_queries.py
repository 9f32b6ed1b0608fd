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
from gmn_toolkit.validation.engine_equivalence.proofs import Doubt, Link, Proof, Read

PROOFS_FILE = HOME / "shapes" / "proofs.json"


def query_text(shapes: Graph, constraint: Term) -> str:
    """With the prefixes that it uses, and with tabs as rdflib's parser sees them."""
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
    if kept := _kept_proofs().get(_key(query)):
        reads, doubts, needs = kept
        return Proof(
            frozenset(Read(None, Link(*link)) for _, link in reads),
            frozenset(
                Doubt(oddity, None if route is None else tuple(Link(*link) for link in route))
                for oddity, route in doubts
            ),
            frozenset(map(tuple, needs)),
        )
    from gmn_toolkit.validation.engine_equivalence.queries import prove_query

    return prove_query(query)


def proofs_text(queries: Iterable[str]) -> str:
    from gmn_toolkit.validation.engine_equivalence.queries import prove_query

    proofs = {_key(query): prove_query(query) for query in queries}
    lines = (
        f'"{key}": {json.dumps([sorted(part, key=repr) for part in proof])}'
        for key, proof in sorted(proofs.items())
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


@cache
def _kept_proofs() -> Any:
    return json.loads(PROOFS_FILE.read_bytes()) if PROOFS_FILE.exists() else {}


def _key(query: str) -> str:
    return hashlib.sha256(query.encode()).hexdigest()
