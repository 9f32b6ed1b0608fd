"""Labels for blank nodes that depend on what is said about them and on nothing else.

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
    """A new label for each blank node in the statements, which must be distinct."""
    edges: _Edges = defaultdict(list)
    for subject, predicate, value in triples:
        if subject[0] == "_":
            edges[subject].append((f">{predicate}", value))
        if value[0] == "_":
            edges[value].append((f"<{predicate}", subject))
    blank = dict.fromkeys(edges, "")
    colours = {node: _recoloured(edges, blank, node) for node in edges}
    sizes = Counter(colours.values())
    _spread(edges, colours, sizes, list(edges))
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
    """Gives the graph stable labels, and returns the new one for each old one."""
    triples = graph.with_blank_nodes()
    labels = stable_labels(triples)
    for triple in triples:
        graph.discard(*triple)
    graph.update((labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples)
    return labels


def _digest(parts: list[str]) -> str:
    return hashlib.sha256("\n".join(parts).encode(errors="surrogatepass")).hexdigest()[:20]


def _recoloured(edges: _Edges, colours: dict[Term, str], node: Term) -> str:
    return _digest(
        [colours[node], *sorted(link + colours.get(end, end) for link, end in edges[node])]
    )


def _spread(
    edges: _Edges, colours: dict[Term, str], sizes: Counter[str], changed: list[Term]
) -> None:
    """Splits each colour whose nodes' neighbours have come to differ, and so on outwards."""
    while changed:
        near = {end for node in changed for _, end in edges[node] if end in colours}
        fresh: dict[Term, str] = {}
        for colour, group in _by_colour(colours, near).items():
            if sizes[colour] > 1:
                split = {node: _recoloured(edges, colours, node) for node in group}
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
    """Singles out one of the nodes that mirror each other, and lets the difference spread."""
    sizes = Counter(colours[node] for node in cluster)
    while cluster := [node for node in cluster if sizes[colours[node]] > 1]:
        for colour, group in sorted(_by_colour(colours, cluster).items()):
            for node in group:
                if colours[node] == colour and sizes[colour] > 1:
                    colours[node] = _digest([colour, "singled out", str(sizes[colour])])
                    sizes[colour] -= 1
                    sizes[colours[node]] += 1
                    _spread(edges, colours, sizes, [node])


def _by_colour(colours: dict[Term, str], nodes: Iterable[Term]) -> dict[str, list[Term]]:
    groups = defaultdict(list)
    for node in nodes:
        groups[colours[node]].append(node)
    return groups
