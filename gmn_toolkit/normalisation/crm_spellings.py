"""Reads other people's CRM as CRM 7.1.3 in its official namespace."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from gmn_toolkit.model.crm_variants import CrmTerms, crm_namespace, number_of
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import TRUE, Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF, RDFS, prefixed
from gmn_toolkit.rdf.terms import Term, literal, local_name


def read_as_present_crm(dataset: Dataset, ontology: Ontology) -> set[Term]:
    """Rewrites the dataset's terms. Returns the nodes whose class has been retired."""
    graph, origins, terms = dataset.graph, dataset.origins, CrmTerms(ontology)
    classes = graph.objects_of(RDF.type).union(*graph.column(RDFS.subClassOf))
    used = filter(crm_namespace, (*graph.predicates(), *classes))
    present = {term: terms.present(term) for term in used}
    dataset.hits += _hits(origins, present, ontology)
    moved = {old: new for old, new in present.items() if old != new}
    if not moved:
        return set()
    dataset.graph = Graph()
    for predicate in graph.predicates():
        pairs = graph.pairs(predicate)
        if predicate in (RDF.type, RDFS.subClassOf):
            pairs = ((moved.get(s, s), moved.get(o, o)) for s, o in pairs)
        dataset.graph.add_pairs(moved.get(predicate, predicate), pairs)
    for column in (origins.predicates, origins.objects):
        column[:] = map(moved.get, column, column)
    retired = {old for old, new in moved.items() if number_of(old) != number_of(new)}
    return {node for node, _ in graph.pairs_to(RDF.type, retired)}


def _hits(origins: Origins, present: dict[Term, Term], ontology: Ontology) -> Iterator[Hit]:
    """One for each namespace and one for each term, however often it is used."""
    rules = {term: _rule(term, new, ontology) for term, new in present.items()}
    telling = {term for term, new in present.items() if rules[term] or term != new}
    uses: dict[Term, list[int]] = defaultdict(list)
    for row, predicate in enumerate(origins.predicates if telling else ()):
        if (term := origins.objects[row] if predicate == RDF.type else predicate) in telling:
            uses[term].append(row)
    in_namespace: Counter[str | None] = Counter()
    first: dict[str | None, Source] = {}
    for term, rows in uses.items():
        in_namespace[crm_namespace(term)] += len(rows)
        first.setdefault(crm_namespace(term), origins.source(rows[0]))
        if rule := rules[term]:
            details = {"term": local_name(term), "successor": local_name(present[term])}
            if local_name(term) != local_name(present[term]):
                details["suggestion"] = prefixed(present[term])
            hit = _counted(rule, len(rows), details)
            is_class = origins.predicates[rows[0]] == RDF.type
            path, value = (RDF.type, term) if is_class else (term, None)
            row = min(rows, key=origins.subjects.__getitem__)
            source = origins.source(row)
            yield replace(hit, focus=origins.subjects[row], path=path, value=value, source=source)
    for namespace, count in in_namespace.items():
        if namespace and namespace != CRM.address:
            hit = _counted("crm-other-namespace", count, {"namespace": namespace})
            yield replace(hit, source=first[namespace])


def _rule(term: Term, present: Term, ontology: Ontology) -> str | None:
    if (present, OWL.deprecated, TRUE) in ontology.graph:
        return "crm-no-successor"
    if number_of(term) != number_of(present):
        return "crm-retired-term"
    return "crm-older-name" if local_name(term) != local_name(present) else None


def _counted(rule: str, count: int, texts: dict[str, str]) -> Hit:
    uses = f"{count:,} statement{'s' * (count > 1)}"
    details = {name: literal(text) for name, text in (texts | {"uses": uses}).items()}
    return Hit(rule, details=details, count=count)
