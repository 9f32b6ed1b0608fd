"""How many records of each class have each property, and how many persons have a source."""

from collections import Counter, defaultdict

from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.quality import ClassCompleteness, Share
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term


def completeness(records: Records, names: Labels) -> list[ClassCompleteness]:
    """Return, for each class, how many of its records have each property; largest class first.

    A record counts once, under the class that findings give it.
    """
    label_of: dict[Term, str] = {}
    classes_of: dict[str, set[Term]] = defaultdict(set)
    for classes, members in records.by_classes.items():
        label = names.class_of(members[0]) or ""
        label_of.update(dict.fromkeys(members, label))
        classes_of[label].update(classes)
    counts: dict[str | None, dict[Term, int]] = defaultdict(dict)
    for term in records.graph.predicates():
        for holder, count in Counter(map(label_of.get, records.graph.subjects_of(term))).items():
            counts[holder][term] = count

    def summary(label: str) -> ClassCompleteness:
        """Return the used and the unused properties of the class with this label."""
        have = counts[label]
        size = have.pop(RDF.type)
        used = sorted((-count, names.of_property(term)) for term, count in have.items())
        unused = _allowed_shortcuts(records, classes_of[label]) - have.keys()
        return ClassCompleteness(
            label,
            size,
            [(name, Share(-count, size)) for count, name in used],
            sorted(map(names.of_property, unused)),
        )

    return sorted(map(summary, classes_of), key=lambda each: (-each.records, each.label))


def _allowed_shortcuts(records: Records, classes: set[Term]) -> set[Term]:
    """Return the public shortcuts that these classes may have, if the data uses any shortcuts."""
    if not records.use_shortcuts:
        return set()
    ontology = records.ontology
    lineage = set[Term]().union(*map(ontology.ancestors, classes))
    return {
        term
        for term, shortcut in ontology.shortcuts.items()
        if not shortcut.internal and not lineage.isdisjoint(shortcut.domain)
    }


def sourced_persons(records: Records) -> Share | None:
    """Return the share of persons who cite a source, are in a document, or have an annotated date.

    In data that is CRM already, documents reach persons through events, so the result is None.
    """
    graph, shortcuts = records.graph, records.ontology.shortcuts
    if not records.persons or not records.use_shortcuts:
        return None
    sourced = {person for person, _ in records.pairs("source")}
    documents = records.of_class(CRM.E31_Document)
    for term in graph.predicates():
        if not graph.subjects_of(term).isdisjoint(documents):
            sourced.update(value for holder, value in graph.pairs(term) if holder in documents)
    for annotation, term in graph.pairs(RDF.predicate):
        if term in shortcuts and shortcuts[term].kind == "date":
            sourced.update(graph.objects(annotation, RDF.subject))
    return Share(len(sourced & records.persons), len(records.persons))
