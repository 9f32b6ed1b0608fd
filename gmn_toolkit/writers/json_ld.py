"""JSON-LD with each record's own nodes nested under it.

The objects are filled one property at a time, which keeps Python's loops out of the common case.
"""

import re
from collections import Counter, deque
from collections.abc import Callable
from functools import cache, partial
from itertools import chain, compress, groupby, product, repeat
from operator import eq, itemgetter, not_, setitem
from typing import Any, BinaryIO

import orjson

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, PREFIXES, RDF, RDFS, XSD, prefixed
from gmn_toolkit.rdf.terms import (
    Term,
    datatype_of,
    is_blank,
    is_iri,
    is_literal,
    language_of,
    text_of,
)
from gmn_toolkit.rdf.writing import in_record_order
from gmn_toolkit.system.file_stamps import Mark

_BOUNDS = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)
# Links are arrays, so that programs find one shape; these hardly ever have a second value.
_USUALLY_SINGLE = (CRM.P2_has_type, CRM["P4_has_time-span"])
_MAX_DEPTH = 20
_RECORDS_AT_A_TIME = 500
_GRAPH_END = b"\n  ]\n}"

_Object = dict[str, Any]


def write_json_ld(graph: Graph, stream: BinaryIO, mark: Mark) -> None:
    """Write the graph as indented JSON-LD, with the toolkit's stamp in its context."""
    builder = _Builder(graph, PREFIXES)
    # An id such as <aat:1> would be misread if its scheme were declared as a prefix.
    if taken := builder.prefixes_used_as_schemes():
        builder = _Builder(graph, {n: address for n, address in PREFIXES.items() if n not in taken})
    # JSON has no comments, so the stamp is a term mapped to null, which adds no statement.
    head, records = {"@context": {str(mark): None} | builder.context}, builder.records
    if len(records) < 2:
        stream.write(_dump(head | (records[0] if records else {"@graph": []})) + b"\n")
        return
    stream.write(_dump(head)[:-2] + b',\n  "@graph": [')
    for start in range(0, len(records), _RECORDS_AT_A_TIME):
        # The records are dumped under a dummy key, so that they get the right indentation.
        text = _dump({"": records[start : start + _RECORDS_AT_A_TIME]})
        stream.write(b"," if start else b"")
        stream.write(memoryview(text)[text.index(b"[") + 1 : -len(_GRAPH_END)])
    stream.write(_GRAPH_END + b"\n")


def _dump(value: object) -> bytes:
    """Return a value as JSON, indented by two spaces."""
    return orjson.dumps(value, option=orjson.OPT_INDENT_2)


class _LazyDict(dict[Any, Any]):
    """A dictionary that computes and keeps the value of each missing key."""

    def __init__(self, make: Callable[[Any], Any]) -> None:
        self._make = make

    def __missing__(self, term: Any) -> Any:
        made = self[term] = self._make(term)
        return made


class _Builder:
    """Builds a graph's JSON-LD ``context``, and its top-level objects as ``records``."""

    def __init__(self, graph: Graph, prefixes: dict[str, str]) -> None:
        self._graph = graph
        self._prefixes = prefixes
        self._short = cache(self._shorten)
        self.context: _Object = prefixes | {
            self._short(bound): {"@type": self._short(XSD.date)} for bound in _BOUNDS
        }
        columns = {p: graph.column(p) for p in graph.predicates() if p != RDF.type}
        if odd := {value for value in graph.objects_of(RDF.type) if not is_iri(value)}:
            pairs = graph.pairs_to(RDF.type, odd)
            columns[RDF.type] = [node for node, _ in pairs], [value for _, value in pairs]
        self._objects = objects = self._with_ids_and_classes()
        described = set[Term]().union(*map(itemgetter(0), columns.values()))
        objects.update((node, {"@id": text_of(node)}) for node in described.difference(objects))
        self._references = _LazyDict(self._reference)
        # An outside concept is given whole in each link, so that one record stays one object.
        concepts = _outside_concepts(graph)
        self._references.update((node, objects[node]) for node in concepts)
        described -= concepts
        holders, nested = _plan_nesting(columns, described)
        for predicate, column in columns.items():
            self._add_property(predicate, *column, holders[predicate])
        for node in filter(is_blank, nested):
            del objects[node]["@id"]
        # Each link to a node gives its classes, so a node that has no more needs no record.
        tops = objects.keys() - nested - (self._references.keys() - described)
        self.records = [objects[node] for node in in_record_order(tops)]

    def prefixes_used_as_schemes(self) -> set[str]:
        """Return the prefixes that an IRI in the graph has as its scheme, as ``<aat:1>`` has."""
        graph = self._graph
        terms = (self._objects, self._references, graph.predicates(), graph.objects_of(RDF.type))
        return set(re.findall(f"<({'|'.join(self._prefixes)}):", "".join(chain(*terms))))

    def _with_ids_and_classes(self) -> dict[Term, _Object]:
        """Return a JSON object with ``@id`` and ``@type`` for each node that has a class."""
        named = _LazyDict(self._class_names)
        return {
            node: {"@id": node[1:-1] if node[0] == "<" else node, "@type": classes}
            for node, held in zip(*self._graph.rows(RDF.type), strict=True)
            if (classes := named[held if type(held) is str else frozenset(held)])
        }

    def _class_names(self, held: Term | frozenset[Term]) -> str | list[str]:
        """Return the ``@type`` for a node's classes: one short name, or else a sorted list."""
        terms = [held] if isinstance(held, str) else sorted(held)
        classes = [self._short(term) for term in terms if is_iri(term)]
        return classes[0] if len(classes) == 1 else classes

    def _add_property(
        self, predicate: Term, subjects: list[Term], values: list[Term], holders: dict[Term, Term]
    ) -> None:
        """Add one property's values to their subjects' objects.

        A node is nested where ``holders`` maps it to that subject, and otherwise referred to.
        """
        literals = _LazyDict(partial(self._literal, predicate))
        objects, references, holder_of = self._objects, self._references, holders.get
        items = [
            literals[value]
            if value[0] == '"'
            else objects[value]
            if holder_of(value) == subject
            else references[value]
            for subject, value in zip(subjects, values, strict=True)
        ]
        shown = items
        if predicate not in _USUALLY_SINGLE:
            shown = [i if v[0] == '"' else [i] for i, v in zip(items, values, strict=True)]
        name = self._short(predicate)
        # This is objects[subject][name] = item for each row, without a Python loop.
        deque(map(setitem, map(objects.__getitem__, subjects), repeat(name), shown), maxlen=0)
        # A subject's values stand side by side in a column.
        repeats = compress(range(1, len(subjects)), map(eq, subjects, subjects[1:]))
        for subject, group in groupby(repeats, subjects.__getitem__):
            later = list(group)
            positions = sorted([later[0] - 1, *later], key=values.__getitem__)
            objects[subject][name] = [items[position] for position in positions]

    def _reference(self, node: Term) -> _Object:
        """Return the object that links to a node: its ``@id``, and its ``@type`` if it has one."""
        whole = self._objects.get(node, {})
        return {"@id": text_of(node)} | ({"@type": whole["@type"]} if "@type" in whole else {})

    def _literal(self, predicate: Term, value: Term) -> Any:
        """Return a literal as JSON-LD: a bare string where that is exact, else a value object."""
        if value[-1] == '"' and predicate not in _BOUNDS:
            return text_of(value)
        text, datatype = text_of(value), datatype_of(value) or XSD.string
        if language := language_of(value):
            tag, _, direction = language.partition("--")
            return {"@value": text, "@language": tag} | (
                {"@direction": direction} if direction else {}
            )
        if datatype == XSD.date and predicate in _BOUNDS:
            return text
        return {"@value": text} | (
            {} if datatype == XSD.string else {"@type": self._short(datatype)}
        )

    def _shorten(self, term: Term) -> str:
        """Return an IRI as a prefixed name if the context has its prefix, and otherwise in full."""
        short = prefixed(term)
        return short if short.partition(":")[0] in self._prefixes else text_of(term)


def _outside_concepts(graph: Graph) -> set[Term]:
    """Return the types from other vocabularies of which the graph has just a class and a label."""
    links = (CRM.P2_has_type, CRM.P177_assigned_property_of_type)
    used = set[Term]().union(*map(graph.objects_of, links))
    return {
        node
        for node in used & graph.subjects_of(RDFS.label)
        if is_iri(node)
        and node not in GMN
        and all(
            is_literal(v) if p == RDFS.label else p == RDF.type and is_iri(v)
            for p, v in graph.about(node)
        )
    }


def _plan_nesting(
    columns: dict[Term, tuple[list[Term], list[Term]]], described: set[Term]
) -> tuple[dict[Term, dict[Term, Term]], set[Term]]:
    """Return which nodes to nest: by property, each with its parent; and the set of them all.

    A node is nested if its IRI lies under its parent's, or beside that of a nested parent, or if it
    is blank and has one link to it. Cycles and very deep chains are not nested.
    """
    holders: dict[Term, dict[Term, Term]] = {predicate: {} for predicate in columns}
    placed: dict[Term, Term] = {}
    others: dict[Term, list[tuple[Term, Term]]] = {}

    def place(predicate: Term, pairs: list[tuple[Term, Term]]) -> None:
        """Nest each node that has no parent yet under a subject: the first, if it has several."""
        found = {node: subject for subject, node in pairs if node not in placed}
        if len(found) < len(pairs):
            found = {n: subject for subject, n in sorted(pairs, reverse=True) if n not in placed}
        holders[predicate] |= found
        placed.update(found)

    for predicate, (subjects, values) in columns.items():
        links = list(
            compress(zip(subjects, values, strict=True), map(described.__contains__, values))
        )
        is_below = [node.startswith(f"{subject[:-1]}/") for subject, node in links]
        place(predicate, list(compress(links, is_below)))
        others[predicate] = list(compress(links, map(not_, is_below)))
    parts = set(placed)
    blank = Counter(node for links in others.values() for _, node in links if node[0] == "_")
    for predicate, links in others.items():
        # What an act leads to is minted under its document: beside the act, not under it.
        beside = [
            (subject, node)
            for subject, node in links
            if blank.get(node) == 1
            or (subject in parts and node.startswith(subject[: subject.rfind("/") + 1]))
        ]
        place(predicate, beside)
    too_deep = placed
    for _ in range(_MAX_DEPTH):  # Nodes in a ring are among those that are left.
        too_deep = {node: holder for node, holder in too_deep.items() if holder in too_deep}
    for node, held in product(too_deep, holders.values()):
        held.pop(node, None)
    return holders, placed.keys() - too_deep
