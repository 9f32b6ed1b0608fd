"""JSON-LD with each record's own nodes nested under it.

The objects are filled one property at a time, which keeps Python's loops out of the common case.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain, compress, repeat
from operator import itemgetter, setitem
from typing import Any, BinaryIO

import orjson

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, PREFIXES, RDF, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, datatype_of, is_blank, is_iri, language_of, text_of
from gmn_toolkit.rdf.writing import in_record_order

_BOUNDS = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)
# Links are arrays, so that programs find one shape; these hardly ever have a second value.
_USUALLY_SINGLE = (CRM.P2_has_type, CRM["P4_has_time-span"])
_MAX_DEPTH = 20
_RECORDS_AT_A_TIME = 500
_GRAPH_END = b"\n  ]\n}"

_Object = dict[str, Any]


def write_json_ld(graph: Graph, stream: BinaryIO) -> None:
    builder = _Builder(graph)
    head, records = {"@context": builder.context}, builder.records()
    if len(records) < 2:
        stream.write(_dump(head | (records[0] if records else {"@graph": []})) + b"\n")
        return
    stream.write(_dump(head)[:-2] + b',\n  "@graph": [')
    for start in range(0, len(records), _RECORDS_AT_A_TIME):
        # Under a key, so that they get their indentation.
        text = _dump({"": records[start : start + _RECORDS_AT_A_TIME]})
        stream.write(b"," if start else b"")
        stream.write(memoryview(text)[text.index(b"[") + 1 : -len(_GRAPH_END)])
    stream.write(_GRAPH_END + b"\n")


def _dump(value: object) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_INDENT_2)


class _Lazy(dict[Term, Any]):
    def __init__(self, make: Callable[[Term], Any]) -> None:
        self._make = make

    def __missing__(self, term: Term) -> Any:
        made = self[term] = self._make(term)
        return made


class _Builder:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._columns = {p: graph.column(p) for p in graph.predicates() if p != RDF.type}
        self._subjects = graph.subjects()
        self._prefixes = self._usable_prefixes()
        self._short = cache(self._shorten)
        self.context: _Object = self._prefixes | {
            self._short(bound): {"@type": self._short(XSD.date)} for bound in _BOUNDS
        }
        self._types = cache(self._type_of)
        self._references = _Lazy(self._reference)

    def records(self) -> list[_Object]:
        graph = self._graph
        if odd := {value for value in graph.objects_of(RDF.type) if not is_iri(value)}:
            pairs = graph.pairs_to(RDF.type, odd)
            self._columns[RDF.type] = [node for node, _ in pairs], [value for _, value in pairs]
        described = set[Term]().union(*map(itemgetter(0), self._columns.values()))
        objects = {node: self._reference(node) for node in described}
        holders = _holders(self._columns, described)
        nested = {node for held in holders.values() for node in held}
        for node in filter(is_blank, nested):
            del objects[node]["@id"]
        for predicate, column in self._columns.items():
            self._fill(objects, predicate, *column, holders[predicate])
        # Each link to a node gives its classes, so a node that has no more needs no record.
        lone = self._subjects - described - self._references.keys()
        objects.update((node, self._reference(node)) for node in lone)
        return [objects[node] for node in in_record_order(objects.keys() - nested)]

    def _fill(
        self,
        objects: dict[Term, _Object],
        predicate: Term,
        subjects: list[Term],
        values: list[Term],
        holders: dict[Term, Term],
    ) -> None:
        literals = _Lazy(lambda value: self._literal(predicate, value))
        references, holder_of = self._references, holders.get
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
        deque(map(setitem, map(objects.__getitem__, subjects), repeat(name), shown), maxlen=0)
        if predicate == RDF.type or len(subjects) > len(self._graph.subjects_of(predicate)):
            several: dict[Term, list[Any]] = {s: [] for s, n in Counter(subjects).items() if n > 1}
            rows = zip(values, subjects, items, strict=True)
            for _, subject, item in sorted(
                compress(rows, map(several.__contains__, subjects)), key=itemgetter(0)
            ):
                several[subject].append(item)
            for subject, group in several.items():
                objects[subject][name] = group

    def _reference(self, node: Term) -> _Object:
        address = node[1:-1] if node[0] == "<" else node
        classes = self._types(self._graph.objects(node, RDF.type))
        return {"@id": address, "@type": classes} if classes else {"@id": address}

    def _type_of(self, terms: tuple[Term, ...]) -> str | list[str]:
        classes = [self._short(term) for term in terms if is_iri(term)]
        return classes[0] if len(classes) == 1 else classes

    def _literal(self, predicate: Term, value: Term) -> Any:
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
        short = prefixed(term)
        return short if short.partition(":")[0] in self._prefixes else text_of(term)

    def _usable_prefixes(self) -> dict[str, str]:
        """An id such as <aat:1> would be misread if its scheme were declared as a prefix."""
        graph = self._graph
        values = map(itemgetter(1), self._columns.values())
        terms = chain(self._subjects, graph.predicates(), graph.objects_of(RDF.type), *values)
        openings = tuple(f"<{name}:" for name in PREFIXES)
        taken = {term[1:].partition(":")[0] for term in terms if term.startswith(openings)}
        return {name: address for name, address in PREFIXES.items() if name not in taken}


def _holders(
    columns: dict[Term, tuple[list[Term], list[Term]]], described: set[Term]
) -> dict[Term, dict[Term, Term]]:
    """For each property, the nodes that are nested under it, each with its subject."""
    links = {
        predicate: list(compress(zip(*column, strict=True), map(described.__contains__, column[1])))
        for predicate, column in columns.items()
    }
    blank = Counter(node for pairs in links.values() for _, node in pairs if node[0] == "_")
    holders: dict[Term, dict[Term, Term]] = {predicate: {} for predicate in columns}
    placed: dict[Term, Term] = {}

    def place(predicate: Term, pairs: list[tuple[Term, Term]]) -> None:
        found = {node: subject for subject, node in pairs}
        if len(found) < len(pairs):
            found = {node: subject for subject, node in sorted(pairs, reverse=True)}
        holders[predicate] |= found
        placed.update(found)

    for predicate, pairs in links.items():
        place(
            predicate,
            [
                (subject, node)
                for subject, node in pairs
                if node not in placed
                and (node.startswith(f"{subject[:-1]}/") or blank.get(node) == 1)
            ],
        )
    # What an act leads to is minted under its document: beside the act, not under it.
    parts = set(filter(is_iri, placed))
    for predicate, pairs in links.items():
        place(
            predicate,
            [
                (subject, node)
                for subject, node in pairs
                if node not in placed
                and subject in parts
                and node.startswith(subject[: subject.rfind("/") + 1 or None])
            ],
        )
    for node in _too_deep(placed):
        for held in holders.values():
            held.pop(node, None)
    return holders


def _too_deep(holder_of: dict[Term, Term]) -> Iterator[Term]:
    """Nodes in a ring are among them."""
    for _ in range(_MAX_DEPTH):
        holder_of = {node: holder for node, holder in holder_of.items() if holder in holder_of}
    return iter(holder_of)
