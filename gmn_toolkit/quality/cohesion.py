"""How the data hangs together by kinship, marriage and dealings.

Notaries and witnesses are left out: they would join everyone to everyone.
"""

import heapq
from collections import defaultdict
from itertools import chain

from gmn_toolkit.model.cohesion import Cohesion, Hub, Sketch
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import Ties
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term

_MOST_HUBS = 10
_MOST_DRAWN = 220

_Neighbours = dict[Term, dict[Term, bool]]
"""For each record, those tied to it, and whether as kin."""


def cohesion(dataset: Dataset, ontology: Ontology) -> Cohesion:
    """Summarise the network of ties: its connected parts, its hubs and the persons with no tie."""
    graph, ties = dataset.graph, Ties(dataset, ontology)
    neighbours: _Neighbours = defaultdict(dict)
    for tie in chain.from_iterable(map(ties.through, ties.members)):
        neighbours[tie.source][tie.target] = neighbours[tie.target][tie.source] = False
    for one, other in ties.direct_pairs():
        neighbours[one][other] = neighbours[other][one] = True
    documents = ties.members.keys() - ties.actors
    parts = _connected_parts(neighbours)
    largest = min(parts, key=lambda part: (-len(part), min(part)), default=None)

    def rank(record: Term) -> tuple[int, Term]:
        """Return a sort key that puts the record with the most neighbours first."""
        return -len(neighbours[record]), record

    untied = ties.persons - neighbours.keys()
    no_links = {term for term, each in ontology.shortcuts.items() if each.kind != "link"}
    loose = untied - {record for record, path in dataset.gaps if path not in no_links}
    for predicate in set(graph.predicates()) - no_links - {RDF.subject} if loose else ():
        loose -= graph.objects_of(predicate)
    unclassed = neighbours.keys() - graph.subjects_of(RDF.type)
    return Cohesion(
        parts=sorted((len(part - documents) for part in parts), reverse=True),
        hubs=[
            Hub(record, len(neighbours[record]), sum(neighbours[record].values()))
            for record in heapq.nsmallest(_MOST_HUBS, neighbours.keys() - documents, key=rank)
        ],
        sketch=_sketch(min(largest, key=rank), neighbours, len(largest - documents))
        if largest
        else None,
        persons=len(ties.persons),
        untied=len(untied),
        loose=sorted(loose),
        undescribed=sorted(record for record in unclassed if not graph.describes(record)),
    )


def _connected_parts(neighbours: _Neighbours) -> list[set[Term]]:
    """Return the connected components of the network."""
    parts, unseen = [], set(neighbours)
    while unseen:
        members = [unseen.pop()]
        for member in members:
            found = unseen.intersection(neighbours[member])
            unseen -= found
            members += found
        parts.append(set(members))
    return parts


def _sketch(root: Term, neighbours: _Neighbours, part: int) -> Sketch:
    """Return the records nearest to ``root`` and their ties, as many as a drawing can hold.

    ``part`` is the size of the connected part to which ``root`` belongs.
    """
    children: dict[Term, list[Term]] = {root: []}
    reached = [root]
    for record in reached:
        for other in sorted(neighbours[record].keys() - children.keys())[
            : _MOST_DRAWN - len(reached)
        ]:
            children[record].append(other)
            children[other] = []
            reached.append(other)
    links = {
        (one, other): neighbours[one][other]
        for one in reached
        for other in sorted(neighbours[one].keys() & children.keys())
        if one < other
    }
    return Sketch(children, links, part)
