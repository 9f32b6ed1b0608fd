"""Which rules look at which terms."""

import re
from collections import defaultdict

from gmn_toolkit.model.findings import SEVERITIES
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import PREFIXES, RDFS, SH
from gmn_toolkit.rdf.terms import Term, iri, text_of
from gmn_toolkit.validation.validator import shipped_shapes

_PREFIXED_NAME = re.compile(r"(\w+):([\w-]+)")


def rules_by_term(ontology: Ontology) -> dict[Term, list[Rule]]:
    """Return the input rules that name each shortcut or target each class, gravest first."""
    shapes = shipped_shapes("input", ontology)
    found: dict[Term, dict[str, Rule]] = defaultdict(dict)
    for root in shapes.roots:
        named = set()
        for _, predicate, value in shapes.closure([root]):
            named |= _terms_in(text_of(value)) if predicate == SH.select else {value}
        terms = [
            term
            for term in ontology.shortcuts
            if not named.isdisjoint((term, *ontology.graph.objects(term, RDFS.subPropertyOf)))
        ]
        if targets := shapes.target_classes(root):
            terms += [term for term in ontology.classes if ontology.is_a([term], targets)]
        for rule in map(shapes.rule_of, shapes.reporting_shapes(root)):
            for term in terms:
                found[term][rule.id] = rule
    return {
        term: sorted(rules.values(), key=lambda rule: (SEVERITIES.index(rule.severity), rule.id))
        for term, rules in found.items()
    }


def _terms_in(query: str) -> set[Term]:
    """Return the IRIs of the names in a SPARQL query that have a standard prefix."""
    pairs = _PREFIXED_NAME.findall(query)
    return {iri(PREFIXES[prefix] + name) for prefix, name in pairs if prefix in PREFIXES}
