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
    """Rewrite a dataset's CRM terms as those of CRM 7.1.3, and add hits for the outdated ones.

    Return the nodes whose class has been retired.
    """
    graph, origins, terms = dataset.graph, dataset.origins, CrmTerms(ontology)
    classes = graph.objects_of(RDF.type).union(*graph.column(RDFS.subClassOf))
    used = filter(crm_namespace, (*graph.predicates(), *classes))
    present = {term: terms.present(term) for term in used}
    dataset.hits += _outdated_term_hits(origins, present, ontology)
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


def _outdated_term_hits(
    origins: Origins, present: dict[Term, Term], ontology: Ontology
) -> Iterator[Hit]:
    """Yield one hit for each outdated CRM term and each unofficial namespace, with a count of uses.

    ``present`` maps each term in use to its CRM 7.1.3 term.
    """
    rules = {term: _rule_for(term, new, ontology) for term, new in present.items()}
    reported = {term for term, new in present.items() if rules[term] or term != new}
    uses: dict[Term, list[int]] = defaultdict(list)
    for row, predicate in enumerate(origins.predicates if reported else ()):
        if (term := origins.objects[row] if predicate == RDF.type else predicate) in reported:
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
            hit = _hit_with_count(rule, len(rows), details)
            is_class = origins.predicates[rows[0]] == RDF.type
            path, value = (RDF.type, term) if is_class else (term, None)
            row = min(rows, key=origins.subjects.__getitem__)
            source = origins.source(row)
            yield replace(hit, focus=origins.subjects[row], path=path, value=value, source=source)
    for namespace, count in in_namespace.items():
        if namespace and namespace != CRM.address:
            hit = _hit_with_count("crm-other-namespace", count, {"namespace": namespace})
            yield replace(hit, source=first[namespace])


def _rule_for(term: Term, present: Term, ontology: Ontology) -> str | None:
    """Return the id of the rule that reports a deprecated, retired or renamed term, or None."""
    if (present, OWL.deprecated, TRUE) in ontology.graph:
        return "crm-no-successor"
    if number_of(term) != number_of(present):
        return "crm-retired-term"
    return "crm-older-name" if local_name(term) != local_name(present) else None


def _hit_with_count(rule: str, count: int, texts: dict[str, str]) -> Hit:
    """Return a hit of a rule whose message can say how many statements it stands for."""
    uses = f"{count:,} statement{'s' * (count > 1)}"
    details = {name: literal(text) for name, text in (texts | {"uses": uses}).items()}
    return Hit(rule, details=details, count=count)
