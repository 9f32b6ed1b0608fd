"""JSON-LD with each record's own nodes nested under it."""

import json
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Any, BinaryIO

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, PREFIXES, RDF, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, datatype_of, is_blank, is_literal, language_of, text_of

_BOUNDS = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)
# Links are arrays, so that programs find one shape; these hardly ever have a second value.
_USUALLY_SINGLE = (CRM.P2_has_type, CRM["P4_has_time-span"])
_MAX_DEPTH = 20


def write_json_ld(graph: Graph, stream: BinaryIO) -> None:
    nester = _Nester(graph)
    records = nester.records()
    first = list(islice(records, 2))
    context = {"@context": nester.context}
    if len(first) == 1:
        stream.write(f"{_dump(context | first[0])}\n".encode())
        return
    stream.write(f'{_dump(context)[:-2]},\n  "@graph": ['.encode())
    for number, record in enumerate(chain(first, records)):
        text = f"\n{_dump(record)}".replace("\n", "\n    ")
        stream.write(f"{',' if number else ''}{text}".encode())
    stream.write(b"\n  ]\n}\n")


def _dump(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, indent=2)


class _Nester:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._rows = dict(graph.by_subject(key=lambda subject: subject.removesuffix(">")))
        self._references = Counter(
            value
            for _, predicate, value in graph
            if predicate != RDF.type and not is_literal(value)
        )
        # An id such as <aat:1> would be misread if its scheme were declared as a prefix.
        terms = chain(self._rows, self._references, graph.predicates(), graph.objects_of(RDF.type))
        schemes = {term[1:].partition(":")[0] for term in terms}
        self._prefixes = {
            name: address for name, address in PREFIXES.items() if name not in schemes
        }
        self._short = cache(self._shorten)
        self.context: dict[str, Any] = self._prefixes | {
            self._short(bound): {"@type": self._short(XSD.date)} for bound in _BOUNDS
        }

    def records(self) -> Iterator[dict[str, Any]]:
        """Whatever no record took in comes last, as a record of its own."""
        for is_last_round in (False, True):
            for subject in list(self._rows):
                if subject not in self._rows:
                    continue
                if self._references[subject] and self._has_only_classes(subject):
                    continue
                if is_last_round or not (is_blank(subject) and self._references[subject] == 1):
                    yield self._node(subject, subject, 0)

    def _has_only_classes(self, node: Term) -> bool:
        """Each link to a node gives its classes, so such a node needs no record."""
        return all(word == RDF.type and value[0] == "<" for word, value in self._rows[node])

    def _node(self, subject: Term, record: Term, depth: int) -> dict[str, Any]:
        node = self._reference(subject)
        for predicate, pairs in groupby(self._rows.pop(subject), key=itemgetter(0)):
            values = [
                self._value(predicate, value, record, depth)
                for _, value in pairs
                if predicate != RDF.type or value[0] != "<"
            ]
            is_link = values and isinstance(values[0], dict) and "@value" not in values[0]
            single = len(values) == 1 and (not is_link or predicate in _USUALLY_SINGLE)
            if values:
                node[self._short(predicate)] = values[0] if single else values
        return node

    def _value(self, predicate: Term, value: Term, record: Term, depth: int) -> Any:
        if is_literal(value):
            return self._literal(predicate, value)
        if is_blank(value):
            belongs = self._references[value] == 1
        else:
            belongs = value.startswith(f"{record[:-1]}/")
        if belongs and value in self._rows and depth < _MAX_DEPTH:
            nested = self._node(value, record, depth + 1)
            if is_blank(value):
                del nested["@id"]
            return nested
        return self._reference(value)

    def _reference(self, node: Term) -> dict[str, Any]:
        classes = [
            self._short(term) for term in self._graph.objects(node, RDF.type) if term[0] == "<"
        ]
        typed = {"@type": classes[0] if len(classes) == 1 else classes} if classes else {}
        return {"@id": text_of(node), **typed}

    def _literal(self, predicate: Term, value: Term) -> Any:
        text, datatype = text_of(value), datatype_of(value) or XSD.string
        if language := language_of(value):
            tag, _, direction = language.partition("--")
            return {"@value": text, "@language": tag} | (
                {"@direction": direction} if direction else {}
            )
        if datatype == (XSD.date if predicate in _BOUNDS else XSD.string):
            return text
        return {"@value": text} | (
            {} if datatype == XSD.string else {"@type": self._short(datatype)}
        )

    def _shorten(self, term: Term) -> str:
        short = prefixed(term)
        return short if short.partition(":")[0] in self._prefixes else text_of(term)
