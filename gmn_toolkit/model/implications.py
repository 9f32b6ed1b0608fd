"""What follows from an ontology's recipes, so that the author of a term need not say it."""

from collections.abc import Collection, Iterator

from gmn_toolkit.model.recipes import ACT, RecipeError, Step, read_recipe
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, Triple, is_iri, text_of

_GROUPS = {
    GMN.documents_acting_party: {CRM.P11_had_participant},
    GMN.documents_person_concerned: {CRM.P24_transferred_title_of, CRM.P30_transferred_custody_of},
}
"""Each group of shortcuts, and the properties by which an act has its members' values."""


def with_implications(graph: Graph) -> Graph:
    shortcuts = sorted(
        filter(is_iri, {*graph.subjects_of(RECIPE.path), *graph.subjects_of(RECIPE.cases)})
    )
    implied = [*_documents(graph), *_members(graph, shortcuts), *_annotated(graph, shortcuts)]
    if implied:
        graph = graph.copy()
        graph.update(implied)
    return graph


def with_ancestors(graph: Graph, term: Term, word: Term = RDFS.subClassOf) -> frozenset[Term]:
    """The term itself, and all that it is under."""
    found, waiting = {term}, [term]
    while waiting:
        parents = set(graph.objects(waiting.pop(), word)) - found
        found |= parents
        waiting += parents
    return frozenset(found)


def alternatives(graph: Graph, term: Term, word: Term) -> tuple[Term, ...]:
    """The classes of a domain or a range, which may be a union."""
    node = graph.value(term, word)
    if node is None:
        return ()
    return tuple(graph.items(graph.value(node, OWL.unionOf))) or (node,)


def _documents(graph: Graph) -> Iterator[Triple]:
    group = GMN.Document_with_an_Act
    for owner in graph.subjects_of(RECIPE.act) if graph.describes(group) else ():
        if (classes := with_ancestors(graph, owner)) >= {CRM.E31_Document} and group not in classes:
            yield owner, RDFS.subClassOf, group


def _members(graph: Graph, shortcuts: Collection[Term]) -> Iterator[Triple]:
    groups = [group for group in _GROUPS if graph.describes(group)]
    for term in shortcuts if groups else ():
        if set(groups).isdisjoint(graph.objects(term, RDFS.subPropertyOf)):
            ways = with_ancestors(graph, term, RDFS.subPropertyOf) | _ways_into_the_act(graph, term)
            joined = [group for group in groups if not ways.isdisjoint({group, *_GROUPS[group]})]
            yield from ((term, RDFS.subPropertyOf, group) for group in joined[:1])


def _ways_into_the_act(graph: Graph, term: Term) -> set[Term]:
    """The properties by which the act, or a part of it, has a person who is the value."""
    is_exempt = text_of(graph.value(term, GMN.needNotBeAlive) or '""') == "true"
    # A vocabulary from before there was that word has grouped its own terms as it means to.
    is_exempt |= term in GMN and not graph.describes(GMN.needNotBeAlive)
    if is_exempt or not _links(graph, term, CRM.E31_Document, CRM.E21_Person):
        return set()
    try:
        paths = [path for case in read_recipe(graph, term).cases for path in case.paths]
    except RecipeError:
        return set()  # It is reported where the recipe is needed.
    ends = [path[-1].property for path in paths if _stays_in_the_act(path)]
    return set[Term]().union(*(with_ancestors(graph, end, RDFS.subPropertyOf) for end in ends))


def _stays_in_the_act(path: tuple[Step, ...]) -> bool:
    first, last = path[0], path[-1]
    return (
        (first == ACT or first.property == CRM.P94i_was_created_by)
        and all(step.property == CRM.P9_consists_of for step in path[1:-1])
        and last.to == RECIPE.value
        and not (last.mint or last.via or last.backwards)
    )


def _annotated(graph: Graph, shortcuts: Collection[Term]) -> Iterator[Triple]:
    for term, subject in graph.pairs(RECIPE.annotatesLinksFrom):
        for value in graph.objects(term, RECIPE.annotatesLinksTo):
            hosts = (host for host in shortcuts if _links(graph, host, subject, value))
            yield from ((term, RECIPE.annotates, host) for host in hosts)


def _links(graph: Graph, term: Term, subject: Term, value: Term) -> bool:
    """Whether all of a shortcut's subjects are of one class, and a value may be of the other."""
    domain, wider = alternatives(graph, term, RDFS.domain), with_ancestors(graph, value)
    return (
        bool(domain)
        and all(subject in with_ancestors(graph, each) for each in domain)
        and any(
            each in wider or value in with_ancestors(graph, each)
            for each in alternatives(graph, term, RDFS.range)
        )
    )
