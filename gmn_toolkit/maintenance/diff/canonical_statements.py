"""Writes a graph's statements as canonical text: the same for graphs that mean the same."""

import re
from collections import defaultdict
from collections.abc import Collection
from typing import TypeAlias

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import DCTERMS, GMN, OWL, RDF, RDFS, RULE, SH, SKOS, prefixed
from gmn_toolkit.rdf.terms import Term, is_blank, is_literal, literal, text_of
from gmn_toolkit.system.errors import GmnError

Description: TypeAlias = dict[Term, frozenset[str]]
"""One subject's predicates, each with its values as canonical text."""

NAMELESS = "[]"
"""Stands for the subjects that have no IRI and that no statement leads to."""

_MAX_DEPTH = 60
_UNORDERED = frozenset(
    [OWL[name] for name in ("unionOf", "intersectionOf", "oneOf", "members", "disjointUnionOf")]
    + [SH[name] for name in ("or", "and", "xone", "in", "languageIn", "alternativePath")]
    + [SH.ignoredProperties]
)
YIELDING = (RULE.yieldsTo, RULE.yieldsOnLinkTo, RULE.yieldsForOtherTo)
_MENTIONS = frozenset((RDF.type, RULE.partOf, *YIELDING, SH.prefixes, SH.targetClass))
_QUERIES = frozenset((SH.select, SH.ask, SH.construct, RULE.correction))
_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|<[^<>"\s]*>|\#[^\n]*'''
    r"|[?$]\w+|[\w-]*:(?:[\w.-]*[\w-])?|\w+|[<>!]=|&&|\|\||\S",
    re.DOTALL,
)
_WORDING = frozenset(
    [RDFS[name] for name in ("label", "comment", "seeAlso", "isDefinedBy")]
    + [OWL[name] for name in ("versionInfo", "versionIRI", "priorVersion")]
    + [SH[name] for name in ("message", "name", "description", "order", "group")]
    + [
        RULE[name]
        for name in ("remedy", "topic", "correction", "suggestsLatest", "suggests", "event")
    ]
    # The former hints, which are now ignored.
    + [RULE[name] for name in ("onlyIf", "onlyOnCyclesOf", "onlyUnreadable", "onlyWithout")]
    + [GMN.crmProperty]
)


def is_wording(predicate: Term) -> bool:
    """Return whether the predicate is only for people to read, and decides nothing about data."""
    documents = predicate in SKOS or predicate in DCTERMS
    return predicate in _WORDING or (documents and predicate != DCTERMS.isReplacedBy)


class Statements:
    """A graph's statements as canonical text.

    The ``inlined`` nodes are written out where they are used, as blank nodes are. Without
    ``wording``, labels, messages and the like are left out.
    """

    def __init__(self, graph: Graph, inlined: Collection[Term] = (), wording: bool = True) -> None:
        self._graph = graph
        self._rows = dict(graph.by_subject())
        self._inlined = inlined
        self._wording = wording
        self._prefixes = {
            text_of(prefix): text_of(graph.value(node, SH.namespace) or '""')
            for node, prefix in sorted(graph.pairs(SH.prefix))
        }
        self.reached: set[Term] = set()
        """The nodes that have been written out so far."""

    def about(self, subject: Term, above: tuple[Term, ...] = ()) -> Description:
        """Return the canonical values of each of the subject's predicates.

        ``above`` are the nodes that are being written out around it.
        """
        if len(above) > _MAX_DEPTH:
            raise GmnError(f"{prefixed(above[0])} is nested more than {_MAX_DEPTH} levels deep.")
        self.reached.add(subject)
        description = defaultdict(set)
        for predicate, value in self._rows.get(subject, ()):
            # Canonical queries have full IRIs, so the source of their prefixes does not matter.
            if self._wording or not (is_wording(predicate) or predicate == SH.prefixes):
                description[predicate].add(self.canonical(value, predicate, (*above, subject)))
        return {predicate: frozenset(values) for predicate, values in description.items()}

    def all(self) -> dict[Term, Description]:
        """Return the description of each named subject, and of loose nodes as ``NAMELESS``."""
        found = {node: self.about(node) for node in self._rows if not is_blank(node)}
        used = {value for _, _, value in self._graph}
        loose = [self.canonical(node) for node in self._rows if is_blank(node) and node not in used]
        loose += map(self.canonical, [node for node in self._rows if node not in self.reached])
        return found | ({NAMELESS: {NAMELESS: frozenset(loose)}} if loose else {})

    def canonical(self, node: Term, predicate: Term = "", above: tuple[Term, ...] = ()) -> str:
        """Return a node as canonical text, with blank nodes and lists written out in full."""
        if is_literal(node):
            return literal(self._canonical_query(text_of(node))) if predicate in _QUERIES else node
        if not is_blank(node) and (node not in self._inlined or predicate in _MENTIONS):
            return prefixed(node)
        if node in above:
            return f"[ up {len(above) - above.index(node)} ]"
        if is_blank(node) and (items := self._list_items(node)):
            parts = [self.canonical(item, "", (*above, node)) for item in items]
            return f"( {' '.join(sorted(parts) if predicate in _UNORDERED else parts)} )"
        rows = sorted(self.about(node, above).items())
        inside = " ; ".join(
            f"{prefixed(word)} {', '.join(sorted(description))}" for word, description in rows
        )
        return f"[ {inside} ]"

    def _list_items(self, node: Term) -> list[Term]:
        """Return the items of a well-formed RDF list with no other statements, or else none."""
        cells: dict[Term, Term] = {}
        while node != RDF.nil:
            row = self._rows.get(node, [])
            if node in cells or [word for word, _ in row] != [RDF.first, RDF.rest]:
                return []
            cells[node], node = row[0][1], row[1][1]
        self.reached.update(cells)
        return list(cells.values())

    def _canonical_query(self, text: str) -> str:
        """Return a SPARQL query with full IRIs, single spaces and no comments."""
        tokens = []
        for token in _TOKEN.findall(text):
            prefix, colon, name = token.partition(":")
            if colon and prefix in self._prefixes:
                tokens.append(f"<{self._prefixes[prefix]}{name}>")
            elif not token.startswith("#"):
                tokens.append(token)
        return " ".join(tokens)


def changed_predicates(old: Description, new: Description) -> list[Term]:
    """Return the predicates whose values differ between two descriptions, sorted."""
    return sorted(word for word in old.keys() | new.keys() if old.get(word) != new.get(word))


def describe_change(old: Description, new: Description, predicate: Term) -> str:
    """Return how a predicate's values changed, as in ``rdfs:label "a" became "b"``."""
    before, after = (set(description.get(predicate, ())) for description in (old, new))
    gone, come = _excerpts(", ".join(sorted(before - after)), ", ".join(sorted(after - before)))
    word = "" if predicate == NAMELESS else f"{prefixed(predicate)} "
    if gone and come:
        return f"{word}{gone} became {come}"
    return f"{word}{gone or come} was {'removed' if gone else 'added'}"


def _excerpts(first: str, second: str, margin: int = 50) -> tuple[str, str]:
    """Return both texts, cut to the part where they start to differ if they are long."""
    pairs = enumerate(zip(first, second, strict=False))
    same = next((at for at, (a, b) in pairs if a != b), min(len(first), len(second)))

    def cut(text: str) -> str:
        start = max(0, same - margin) if max(len(first), len(second)) > 3 * margin else 0
        end = start + 3 * margin
        return f"{'…' * bool(start)}{text[start:end]}{'…' * (end < len(text))}"

    return cut(first), cut(second)
