"""Which records “same as” joins, and the dataset in which each such group is one record.

The rules, the statistics, the network and the site's pages work on the merged dataset. The
expansion and the workbook work on the dataset as it was entered, so every address stays published.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal


def joined_groups(pairs: Iterable[tuple[Term, Term]]) -> list[set[Term]]:
    """Return the groups of terms that the pairs join, directly or through a chain."""
    groups: dict[Term, set[Term]] = {}
    for pair in pairs:
        smaller, larger = sorted((groups.setdefault(end, {end}) for end in pair), key=len)
        if smaller is not larger:
            larger |= smaller
            groups.update(dict.fromkeys(smaller, larger))
    return list({id(group): group for group in groups.values()}.values())


def same_as_groups(graph: Graph) -> list[set[Term]]:
    """Return the groups of records and outside addresses that “same as” joins."""
    annotations = graph.subjects_of(RDF.subject)
    return joined_groups(
        (record, other)
        for record, other in graph.pairs(OWL.sameAs)
        if not is_literal(other) and record not in annotations
    )


def merged(dataset: Dataset, ontology: Ontology) -> Dataset:
    """Return the dataset with each group of same records as one; itself if it has no such group.

    The result is kept, so call this only once the dataset is complete.
    """
    if dataset.unmerged or not dataset.graph.subjects_of(OWL.sameAs):
        return dataset
    if dataset.merged_cache is None:
        main = _main_records(dataset.graph, ontology)
        dataset.merged_cache = _merge(dataset, main, ontology) if main else dataset
    return dataset.merged_cache


def _main_records(graph: Graph, ontology: Ontology) -> dict[Term, Term]:
    """Return, for each member of a group but one, the record that stands for the group.

    That is the one with a class and the shortest address. An outside address is a member only if
    some other link leads to it, and a term of the vocabulary, such as a gender, never is.
    """
    groups = same_as_groups(graph)
    members = set[Term]().union(*groups)
    in_use = members & graph.subjects()
    for term in graph.predicates():
        if term != OWL.sameAs:
            in_use |= members & graph.objects_of(term)
    in_use -= ontology.graph.subjects()
    in_use -= {value for each in ontology.shortcuts.values() for value in each.choices.values()}
    with_class, stating = graph.subjects_of(RDF.type), graph.subjects_of(OWL.sameAs)

    def rank(record: Term) -> tuple[bool, bool, int, Term]:
        """Return a key that sorts the record which should stand for its group first."""
        is_described = record in with_class or record in stating
        return record not in with_class, is_blank(record) or not is_described, len(record), record

    main: dict[Term, Term] = {}
    for group in groups:
        ranked = sorted(group & in_use, key=rank)
        main.update((other, ranked[0]) for other in ranked[1:])
    return main


def _merge(dataset: Dataset, main: Mapping[Term, Term], ontology: Ontology) -> Dataset:
    """Return a copy of the dataset in which each record of ``main`` has given way to its value."""

    def new(term: Term) -> Term:
        return main.get(term, term)

    def rekeyed(*tables: Mapping[Triple, set[Term]]) -> dict[Triple, set[Term]]:
        """Return the tables as one, whose keys and values name the merged records."""
        found: dict[Triple, set[Term]] = {}
        for table in tables:
            for (record, path, value), terms in table.items():
                found.setdefault((new(record), path, new(value)), set()).update(map(new, terms))
        return found

    origins = dataset.origins
    return replace(
        dataset,
        graph=_merged_graph(dataset.graph, main),
        origins=replace(
            origins,
            subjects=list(map(main.get, origins.subjects, origins.subjects)),
            objects=list(map(main.get, origins.objects, origins.objects)),
        ),
        titles={new(record): title for record, title in sorted(dataset.titles.items())}
        | {record: title for record, title in dataset.titles.items() if record not in main},
        gaps={(new(record), path) for record, path in dataset.gaps},
        unread={(new(record), path) for record, path in dataset.unread},
        denied_fathers={(new(child), new(man)) for child, man in dataset.denied_fathers},
        partly_seen=set(map(new, dataset.partly_seen)),
        linked_art=set(map(new, dataset.linked_art)),
        paired_with=rekeyed(_own_currencies(dataset, main, ontology), dataset.paired_with),
        entered=rekeyed(dataset.entered),
        merged_into=main,
        unmerged=dataset,
    )


def _merged_graph(entered: Graph, main: Mapping[Term, Term]) -> Graph:
    """Return a copy of the graph with the records renamed, less “same as” within a group."""
    graph, moved = entered.copy(), set(main)
    for term in entered.predicates():
        for record, value in {*entered.pairs_from(term, moved), *entered.pairs_to(term, moved)}:
            graph.discard(record, term, value)
            is_outside_link = term == OWL.sameAs and not entered.describes(value)
            new_record = main.get(record, record)
            new_value = value if is_outside_link else main.get(value, value)
            if not (term == OWL.sameAs and new_record == new_value):
                graph.add(new_record, term, new_value)
    return graph


def _own_currencies(
    dataset: Dataset, main: Mapping[Term, Term], ontology: Ontology
) -> dict[Triple, set[Term]]:
    """Return the currency of each amount on a record in a group, lest it take another's."""
    graph, members = dataset.graph, {*main, *main.values()}
    return {
        (record, term, amount): set(graph.objects(record, currency_in))
        for term, shortcut in ontology.shortcuts.items()
        if (currency_in := shortcut.recipe.currency_in)
        for record, amount in graph.pairs_from(term, members)
        if (record, term, amount) not in dataset.paired_with
    }
