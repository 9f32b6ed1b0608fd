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
    graph, ties = dataset.graph, Ties(dataset, ontology)
    near: _Neighbours = defaultdict(dict)
    for tie in chain.from_iterable(map(ties.through, ties.members)):
        near[tie.source][tie.target] = near[tie.target][tie.source] = False
    for one, other in ties.direct_pairs():
        near[one][other] = near[other][one] = True
    documents = ties.members.keys() - ties.actors
    parts = _parts(near)
    largest = min(parts, key=lambda part: (-len(part), min(part)), default=None)

    def rank(record: Term) -> tuple[int, Term]:
        return -len(near[record]), record

    untied = ties.persons - near.keys()
    no_links = {term for term, each in ontology.shortcuts.items() if each.kind != "link"}
    loose = untied - {record for record, path in dataset.gaps if path not in no_links}
    for predicate in set(graph.predicates()) - no_links - {RDF.subject} if loose else ():
        loose -= graph.objects_of(predicate)
    unclassed = near.keys() - graph.subjects_of(RDF.type)
    return Cohesion(
        parts=sorted((len(part - documents) for part in parts), reverse=True),
        hubs=[
            Hub(record, len(near[record]), sum(near[record].values()))
            for record in heapq.nsmallest(_MOST_HUBS, near.keys() - documents, key=rank)
        ],
        sketch=_sketch(min(largest, key=rank), near, len(largest - documents)) if largest else None,
        persons=len(ties.persons),
        untied=len(untied),
        loose=sorted(loose),
        undescribed=sorted(record for record in unclassed if not graph.describes(record)),
    )


def _parts(near: _Neighbours) -> list[set[Term]]:
    parts, unseen = [], set(near)
    while unseen:
        members = [unseen.pop()]
        for member in members:
            found = unseen.intersection(near[member])
            unseen -= found
            members += found
        parts.append(set(members))
    return parts


def _sketch(root: Term, near: _Neighbours, part: int) -> Sketch:
    children: dict[Term, list[Term]] = {root: []}
    reached = [root]
    for record in reached:
        for other in sorted(near[record].keys() - children.keys())[: _MOST_DRAWN - len(reached)]:
            children[record].append(other)
            children[other] = []
            reached.append(other)
    links = {
        (one, other): near[one][other]
        for one in reached
        for other in sorted(near[one].keys() & children.keys())
        if one < other
    }
    return Sketch(children, links, part)
