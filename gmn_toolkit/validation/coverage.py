"""Counts the statements that no rule looked at, so that no report passes them off as checked."""

from collections import Counter
from collections.abc import Collection, Mapping
from itertools import chain

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import IDENTITY_LINKS, Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term, is_iri, literal, local_name, text_of
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engines import make_plan
from gmn_toolkit.validation.shapes import Shapes

_REIFICATION_PROPERTIES = (RDF.subject, RDF.predicate, RDF.object)
_MOST_NAMED = 3


def namespace_of(term: Term) -> str:
    """Return an IRI without its local name."""
    return text_of(term).rstrip("/#").removesuffix(local_name(term))


def is_in_vocabulary(term: Term) -> bool:
    """Return whether the term is directly in the GMN or the CRM namespace.

    Some extensions of the CRM lie below its namespace, and are no part of it.
    """
    return (term in GMN or term in CRM) and namespace_of(term) in (GMN.address, CRM.address)


def has_only_annotations(graph: Graph, ontology: Ontology) -> bool:
    """Return whether the only nodes that use GMN or CRM terms are annotations.

    A reader makes annotations of a link's label and the like, even in data that otherwise uses only
    other vocabularies. Such data must not count as checked.
    """
    ours = (p for p in graph.predicates() if p in ontology.shortcuts or is_in_vocabulary(p))
    typed = (
        node
        for node, kind in graph.pairs(RDF.type)
        if kind in ontology.classes or is_in_vocabulary(kind)
    )
    annotations = graph.subjects_of(RDF.subject)
    return bool(annotations) and all(
        node in annotations for node in chain(typed, *map(graph.subjects_of, ours))
    )


def terms_named(shapes: Shapes, data: Data) -> set[Term]:
    """Return the terms that the shapes mention, and the predicates their parsed queries read."""
    queries = make_plan(shapes, shapes.roots).queries
    links = (read.link for each in queries for read in each.proof.reads if read.link.term)
    return data.predicates(links).union(value for _, _, value in shapes.graph)


def not_checked(graph: Graph, ontology: Ontology, also_read: Collection[Term]) -> dict[str, int]:
    """Count, by namespace and largest first, the statements that no rule looked at.

    An ``rdf:type`` statement counts for its class's namespace. ``also_read`` are terms outside the
    vocabulary that some rule does read.
    """

    def is_read(term: Term) -> bool:
        """Return whether any rule looks at this property or class."""
        is_known = term in ontology.shortcuts or term in ontology.classes or term in IDENTITY_LINKS
        return is_known or term in also_read or is_in_vocabulary(term)

    counts: Counter[str] = Counter()
    for predicate in graph.predicates():
        if predicate == RDF.type:
            for term, count in Counter(graph.column(predicate)[1]).items():
                if not is_read(term):
                    counts[namespace_of(term if is_iri(term) else predicate)] += count
        elif not is_read(predicate):
            subjects = graph.column(predicate)[0]
            if predicate in _REIFICATION_PROPERTIES:
                subjects = [s for s in subjects if (s, RDF.type, GMN.Annotation) not in graph]
            counts[namespace_of(predicate)] += len(subjects)
    return dict(sorted((+counts).items(), key=lambda pair: (-pair[1], pair[0])))


def nothing_checked(namespaces: Mapping[str, int], dataset: Dataset) -> Hit:
    """Return the hit for a run in which no rule had anything to check, with the likely cause.

    ``namespaces`` are those that the input uses.
    """
    unmapped = [t for t in dataset.tables if t.header and t.mapping and not t.columns]
    if unmapped and not namespaces:
        message = (
            "{?mapping} maps no column of {?table}, so there is nothing to publish. Say under "
            "[table.records.NAME] what a row is, and which columns describe it."
        )
        details = {
            "mapping": literal(unmapped[0].mapping or ""),
            "table": literal(unmapped[0].name),
        }
        return Hit("nothing-checked", details=details, message=message)
    if dataset.withheld.records and not namespaces:
        message = "No rule found anything to check: all the records were withheld as private."
        return Hit("nothing-checked", message=message)
    if not namespaces:
        return Hit("nothing-checked")
    message = (
        "No rule found anything to check: the input has no GMN or CRM statements. "
        "It uses {?namespaces}, which no rule knows. Its prefixes may stand for the wrong "
        "namespaces."
    )
    named = ", ".join(list(namespaces)[:_MOST_NAMED])
    return Hit("nothing-checked", details={"namespaces": literal(named)}, message=message)
