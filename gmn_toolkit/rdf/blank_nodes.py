"""Stable labels for blank nodes, which depend only on the statements about them.

The standard canonicalisation numbers blank nodes in sequence, so one new record would rename all
the others, and with them every IRI minted from one. Here a label is a hash of the node's own
statements, widened to its neighbours' only while two nodes cannot be told apart.
"""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term, Triple, is_blank

_Edges = dict[Term, list[tuple[str, Term]]]


def stable_labels(triples: Iterable[Triple]) -> dict[Term, Term]:
    """Return a new label for each blank node, whatever the order of the statements.

    The statements must be distinct. The method is colour refinement: a node's colour is a hash of
    its edges, and nodes that share a colour are split by their neighbours' colours.
    """
    edges: _Edges = defaultdict(list)
    for subject, predicate, value in triples:
        if subject[0] == "_":
            edges[subject].append((f">{predicate}", value))
        if value[0] == "_":
            edges[value].append((f"<{predicate}", subject))
    blank = dict.fromkeys(edges, "")
    colours = {node: _next_colour(edges, blank, node) for node in edges}
    sizes = Counter(colours.values())
    _refine_colours(edges, colours, sizes, list(edges))
    tied = [node for node, colour in colours.items() if sizes[colour] > 1]
    copies: Counter[str] = Counter()
    for cluster in _clusters(edges, tied):
        _break_ties(edges, colours, cluster)
        # Clusters that are alike in every way can be numbered in any order.
        signature = _digest(sorted(colours[node] for node in cluster))
        copies[signature] += 1
        for node in cluster:
            colours[node] = _digest([colours[node], signature, str(copies[signature])])
    return {node: f"_:b{colour}" for node, colour in colours.items()}


def relabel(graph: Graph) -> dict[Term, Term]:
    """Give the graph's blank nodes stable labels, and return the new label of each old one."""
    triples = graph.with_blank_nodes()
    labels = stable_labels(triples)
    for triple in triples:
        graph.discard(*triple)
    graph.update((labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples)
    return labels


def _digest(parts: list[str]) -> str:
    """Return a short hash of the texts."""
    return hashlib.sha256("\n".join(parts).encode(errors="surrogatepass")).hexdigest()[:20]


def _next_colour(edges: _Edges, colours: dict[Term, str], node: Term) -> str:
    """Return a hash of the node's colour, its edges and its neighbours' colours."""
    return _digest(
        [colours[node], *sorted(link + colours.get(end, end) for link, end in edges[node])]
    )


def _refine_colours(
    edges: _Edges, colours: dict[Term, str], sizes: Counter[str], changed: list[Term]
) -> None:
    """Split the colours of the changed nodes' neighbours, and so on until nothing changes.

    ``colours`` and ``sizes``, the number of nodes with each colour, are updated in place.
    """
    while changed:
        near = {end for node in changed for _, end in edges[node] if end in colours}
        fresh: dict[Term, str] = {}
        for colour, group in _by_colour(colours, near).items():
            if sizes[colour] > 1:
                split = {node: _next_colour(edges, colours, node) for node in group}
                # One part keeps the colour, the largest if there is a choice: less has to spread.
                counts = Counter(split.values())
                kept = len(group) == sizes[colour] and max(sorted(counts), key=counts.__getitem__)
                fresh.update((node, new) for node, new in split.items() if new != kept)
        changed = list(fresh)
        for node in changed:
            sizes[colours[node]] -= 1
            sizes[fresh[node]] += 1
            colours[node] = fresh[node]


def _clusters(edges: _Edges, nodes: list[Term]) -> Iterable[list[Term]]:
    """Yield the groups of these nodes that are connected to each other."""
    unvisited = set(nodes)
    for start in nodes:
        if start in unvisited:
            unvisited.remove(start)
            cluster = [start]
            for node in cluster:
                for _, end in edges[node]:
                    if is_blank(end) and end in unvisited:
                        unvisited.remove(end)
                        cluster.append(end)
            yield cluster


def _break_ties(edges: _Edges, colours: dict[Term, str], cluster: list[Term]) -> None:
    """Give each node of the cluster a colour of its own, in place.

    One of the nodes that cannot be told apart is singled out, and the difference is spread.
    """
    sizes = Counter(colours[node] for node in cluster)
    while cluster := [node for node in cluster if sizes[colours[node]] > 1]:
        for colour, group in sorted(_by_colour(colours, cluster).items()):
            for node in group:
                if colours[node] == colour and sizes[colour] > 1:
                    colours[node] = _digest([colour, "singled out", str(sizes[colour])])
                    sizes[colour] -= 1
                    sizes[colours[node]] += 1
                    _refine_colours(edges, colours, sizes, [node])


def _by_colour(colours: dict[Term, str], nodes: Iterable[Term]) -> dict[str, list[Term]]:
    """Return the nodes grouped by their colour."""
    groups = defaultdict(list)
    for node in nodes:
        groups[colours[node]].append(node)
    return groups
