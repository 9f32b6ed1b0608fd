"""Groups the focus nodes that a Core shape cannot tell apart, so that pySHACL judges one of each.

A thousand persons with an empty name are one case. Two nodes are in one group if the statements
that the shape reads for them differ only in IRIs and texts that the shape treats alike. The results
for the one are then those for the other, with those terms exchanged.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from functools import cache
from itertools import product

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import SH
from gmn_toolkit.rdf.terms import Term, Triple, is_literal, is_text, language_of, text_of
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.proofs import Read
from gmn_toolkit.validation.prefilter import PatternTest
from gmn_toolkit.validation.shapes import Breach, Shapes

Case = list[Term]
"""A focus node, followed by the other terms of the statements that are read for it."""


def group_cases(
    shapes: Shapes, root: Term, reads: Iterable[Read], nodes: set[Term], data: Data
) -> list[list[Case]]:
    """Return the nodes' cases in groups. Within a group, terms at one position correspond."""
    features = cache(_TermFeatures(shapes, root, data).of)
    statements = _statements_read(reads, nodes, data)
    groups = defaultdict(list)
    for node in sorted(nodes):
        positions = {node: 0}
        outline = tuple(
            (positions.setdefault(s, len(positions)), p, positions.setdefault(o, len(positions)))
            for s, p, o in sorted(statements[node], key=lambda triple: (triple[1], triple))
        )
        groups[outline, *map(features, positions)].append(list(positions))
    return list(groups.values())


def can_group(shapes: Shapes, root: Term) -> bool:
    """Return whether each result of the shape names the node that the shape was run on.

    The result of a property shape inside another names a value instead, which several may share.
    """
    graph = shapes.graph
    return not any(
        graph.value(shape, SH.path) and graph.value(shape, SH.property)
        for shape in shapes.reporting_shapes(root)
    )


def spread_results(
    shapes: Shapes, results: list[Breach], groups: Mapping[Term, list[list[Case]]]
) -> list[Breach]:
    """Return the results, with those of each group's first case copied to its other cases.

    ``groups`` has the groups of each root shape. No result is returned twice.
    """
    by_source = defaultdict(list)
    for result in results:
        by_source[result.shape, result.focus].append(result)
    found = list(results)
    for root, own_groups in groups.items():
        for shape, (first, *others) in product(shapes.reporting_shapes(root), own_groups):
            own_results = by_source.get((shape, first[0]), ())
            for case in others if own_results else ():
                terms = dict(zip(first, case, strict=True))
                for result in own_results:
                    value = result.value and terms.get(result.value, result.value)
                    found.append(result._replace(focus=case[0], value=value))
    return list(dict.fromkeys(found))


def _statements_read(
    reads: Iterable[Read], nodes: set[Term], data: Data
) -> dict[Term, set[Triple]]:
    """Return, for each focus node, the statements that are read for it.

    The class hierarchy is left out. It has no route, and is the same for all nodes.
    """
    statements = defaultdict(set)
    for route, link in reads:
        if route is None:
            continue
        focus_nodes = defaultdict(list)
        for node, end in data.follow(route, nodes):
            focus_nodes[end].append(node)
        ends = set(focus_nodes)
        for predicate in data.predicates([link]) if ends else ():
            for end, other in data.along(predicate, ends, link.backwards):
                triple = (other, predicate, end) if link.backwards else (end, predicate, other)
                for node in focus_nodes[end]:
                    statements[node].add(triple)
    return statements


class _TermFeatures:
    """All that one shape can observe of a term, apart from the statements about it."""

    def __init__(self, shapes: Shapes, root: Term, data: Data) -> None:
        triples = shapes.closure([root], skip=[SH.sparql])
        self._named = {value for _, _, value in triples} | data.classes_in_use
        self._patterns = []
        for shape, pattern in Graph(triples).pairs(SH.pattern):
            any_case = bool(shapes.graph.value(shape, SH.flags))
            with suppress(re.error):  # A faulty one is in a shape that is only mentioned.
                self._patterns.append(PatternTest(text_of(pattern), any_case))
        self._has_lengths = any(p in (SH.minLength, SH.maxLength) for _, p, _ in triples)

    def of(self, term: Term) -> Hashable:
        """Return a key that is equal for two terms only if the shape treats them alike.

        A class, a typed or empty literal, and a term that the shape names are each their own key.
        So is a text that is too long to try the patterns on.
        """
        text = text_of(term)
        if term in self._named or (is_literal(term) and not (is_text(term) and text)):
            return term
        if any(len(text) > pattern.longest_text for pattern in self._patterns):
            return term
        matches = (bool(pattern.search(text)) for pattern in self._patterns)
        return term[0], language_of(term), self._has_lengths and len(text), *matches
