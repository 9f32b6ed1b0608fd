"""The text of an ``sh:sparql`` constraint, and the proof that pyoxigraph may run it.

Parsing a query takes longer than a whole small build. So ``make shapes`` keeps the proofs of the
shipped queries, each under the hash of its text: an edited query has none, and is parsed anew.
"""

import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, PREFIXES, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.likeness import Doubt, Link, Proof, Read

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
    used = sorted(pair for pair in prefixes.items() if f"{pair[0]}:" in select)
    return "".join(f"PREFIX {prefix}: <{name}>\n" for prefix, name in used) + select.expandtabs()


@cache
def proof_of(query: str) -> Proof:
    if kept := _kept_proofs().get(_key(query)):
        reads, doubts = kept
        return Proof(
            frozenset(Read(None, Link(*link)) for _, link in reads),
            frozenset(
                Doubt(oddity, None if route is None else tuple(Link(*link) for link in route))
                for oddity, route in doubts
            ),
        )
    from gmn_toolkit.validation.likeness.query import prove_query

    return prove_query(query)


def proofs_text(queries: Iterable[str]) -> str:
    from gmn_toolkit.validation.likeness.query import prove_query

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


_TOKEN = re.compile(
    r"""(?P<text>\"\"\".*?\"\"\"|'''.*?'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
    r"|(?P<iri><[^<>\"{}|^`\\\s]*>)|(?P<comment>#[^\n]*)|(?P<variable>[?$]\w+)"
    r"|(?P<name>[\w-]*:(?:[\w.-]*[\w-])?)",
    re.DOTALL,
)


class Query(NamedTuple):
    text: str
    outline: str
    terms: frozenset[Term]


def read_query(shapes: Graph, constraint: Term) -> Query:
    """For the wording of the ontology check. No verdict on data depends on it."""
    text = query_text(shapes, constraint)
    prefixes = dict(re.findall(r"PREFIX\s+([\w-]*):\s*<([^>]*)>", text, re.I))
    terms = set()

    def outline(match: re.Match[str]) -> str:
        token = match[0]
        if match.lastgroup == "name":
            prefix, _, name = token.partition(":")
            terms.add(f"<{prefixes.get(prefix, '')}{name}>")
        elif match.lastgroup == "iri":
            terms.add(token)
        replacements = {"text": '""', "comment": "", "variable": f"?{token[1:]}"}
        return replacements.get(match.lastgroup or "", "<>")

    bare = _TOKEN.sub(outline, re.sub(r"(?im)^PREFIX \S*: <.*>\n", "", text))
    return Query(text, re.sub(r"PREFIX\s*<>\s*<>", "", bare, flags=re.I), frozenset(terms))
