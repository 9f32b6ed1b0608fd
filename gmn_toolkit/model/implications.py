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
"""Each super-property that groups shortcuts, and the CRM properties that make one a member."""


def with_implications(graph: Graph) -> Graph:
    """Return the graph with the statements that its recipes imply; the original is unchanged.

    They say which document classes have an act, which shortcuts name a party or a person concerned,
    and which shortcuts an annotation may stand on.
    """
    shortcuts = sorted(
        filter(is_iri, {*graph.subjects_of(RECIPE.path), *graph.subjects_of(RECIPE.cases)})
    )
    implied = [
        *_documents_with_acts(graph),
        *_group_memberships(graph, shortcuts),
        *_annotation_hosts(graph, shortcuts),
    ]
    if implied:
        graph = graph.copy()
        graph.update(implied)
    return graph


def with_ancestors(graph: Graph, term: Term, predicate: Term = RDFS.subClassOf) -> frozenset[Term]:
    """Return the term and all its superclasses, or all that ``predicate`` leads to from it."""
    found, waiting = {term}, [term]
    while waiting:
        parents = set(graph.objects(waiting.pop(), predicate)) - found
        found |= parents
        waiting += parents
    return frozenset(found)


def domain_or_range(graph: Graph, term: Term, predicate: Term) -> tuple[Term, ...]:
    """Return the classes of a term's ``rdfs:domain`` or ``rdfs:range``: several for a union."""
    node = graph.value(term, predicate)
    if node is None:
        return ()
    return tuple(graph.items(graph.value(node, OWL.unionOf))) or (node,)


def _documents_with_acts(graph: Graph) -> Iterator[Triple]:
    """Yield statements that put each document class with an act under ``Document_with_an_Act``."""
    group = GMN.Document_with_an_Act
    for owner in graph.subjects_of(RECIPE.act) if graph.describes(group) else ():
        if (classes := with_ancestors(graph, owner)) >= {CRM.E31_Document} and group not in classes:
            yield owner, RDFS.subClassOf, group


def _group_memberships(graph: Graph, shortcuts: Collection[Term]) -> Iterator[Triple]:
    """Yield a statement for each ungrouped shortcut that belongs under one of ``_GROUPS``."""
    groups = [group for group in _GROUPS if graph.describes(group)]
    for term in shortcuts if groups else ():
        if set(groups).isdisjoint(graph.objects(term, RDFS.subPropertyOf)):
            properties = with_ancestors(graph, term, RDFS.subPropertyOf) | _properties_from_act(
                graph, term
            )
            joined = [
                group for group in groups if not properties.isdisjoint({group, *_GROUPS[group]})
            ]
            yield from ((term, RDFS.subPropertyOf, group) for group in joined[:1])


def _properties_from_act(graph: Graph, term: Term) -> set[Term]:
    """Return the CRM properties by which a shortcut's recipe links an act to a person.

    Their super-properties are included. The set is empty unless the shortcut leads from a document
    to a person who must be alive at the time.
    """
    is_exempt = text_of(graph.value(term, GMN.needNotBeAlive) or '""') == "true"
    # A vocabulary older than gmn:needNotBeAlive has put its terms in groups explicitly.
    is_exempt |= term in GMN and not graph.describes(GMN.needNotBeAlive)
    if is_exempt or not _links_classes(graph, term, CRM.E31_Document, CRM.E21_Person):
        return set()
    try:
        paths = [path for case in read_recipe(graph, term).cases for path in case.paths]
    except RecipeError:
        return set()  # It is reported where the recipe is needed.
    ends = [path[-1].property for path in paths if _stays_in_the_act(path)]
    return set[Term]().union(*(with_ancestors(graph, end, RDFS.subPropertyOf) for end in ends))


def _stays_in_the_act(path: tuple[Step, ...]) -> bool:
    """Return whether a path goes to the act, through its parts alone, and then to the value."""
    first, last = path[0], path[-1]
    return (
        (first == ACT or first.property == CRM.P94i_was_created_by)
        and all(step.property == CRM.P9_consists_of for step in path[1:-1])
        and last.to == RECIPE.value
        and not (last.mint or last.via or last.backwards)
    )


def _annotation_hosts(graph: Graph, shortcuts: Collection[Term]) -> Iterator[Triple]:
    """Yield ``recipe:annotates`` statements for terms that annotate links between two classes."""
    for term, subject in graph.pairs(RECIPE.annotatesLinksFrom):
        for value in graph.objects(term, RECIPE.annotatesLinksTo):
            hosts = (host for host in shortcuts if _links_classes(graph, host, subject, value))
            yield from ((term, RECIPE.annotates, host) for host in hosts)


def _links_classes(graph: Graph, term: Term, subject: Term, value: Term) -> bool:
    """Return whether a shortcut's subjects are all of class ``subject``, and may have a ``value``.

    That is so if a class of its range is above or below the class ``value``.
    """
    domain, wider = domain_or_range(graph, term, RDFS.domain), with_ancestors(graph, value)
    return (
        bool(domain)
        and all(subject in with_ancestors(graph, each) for each in domain)
        and any(
            each in wider or value in with_ancestors(graph, each)
            for each in domain_or_range(graph, term, RDFS.range)
        )
    )
