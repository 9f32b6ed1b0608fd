"""Gives a reasoner one instance of each class and of each property, and sees what follows."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product
from typing import NamedTuple

from gmn_toolkit.maintenance.check.reasoner import entailed
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF, RDFS, XSD
from gmn_toolkit.rdf.terms import Term, Triple, iri, is_iri

_ADDRESS = re.compile(r"(?:https?|urn):[^\s,]+")
_PROPERTY_AXIOMS = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf, RDF.type)


class _Probe(NamedTuple):
    """An individual that is made up to try a term."""

    term: Term
    role: str
    stated: Term
    """The only class that it is given."""


class LogicCheck:
    """Finds contradictions and unintended conclusions by reasoning over made-up individuals."""

    def __init__(self, sources: Sources, ontology: Ontology) -> None:
        self._sources = sources
        self._ontology = ontology
        self._graph = ontology.graph
        self._probes: dict[Term, _Probe] = {}
        self._instances = {
            term: self._add_probe(term, "instance", term) for term in sorted(ontology.classes)
        }
        facts = list(self._property_uses())
        facts += [(node, RDF.type, probe.stated) for node, probe in self._probes.items()]
        self._classes, self._errors = entailed(self._graph, facts)

    def class_hits(self, faulty: Collection[Term]) -> Iterator[Hit]:
        """Report classes that can have no instance, or whose instances gain an unintended class.

        Only the highest such class is reported, since those under it inherit the fault.
        """
        ontology, sources = self._ontology, self._sources
        faults = {
            term: fault
            for term, node in self._instances.items()
            if ontology.ancestors(term).isdisjoint(faulty) and (fault := self._fault(node))
        }
        for term, (rule, cause, axiom) in faults.items():
            if not any(
                term not in ontology.ancestors(o) for o in ontology.ancestors(term) & faults.keys()
            ):
                at = sources.place(*axiom) if term in CRM else sources.place(term, RDFS.subClassOf)
                yield sources.hit(rule, term, at=at, what="anything of this class", cause=cause)

    def property_hits(self, faulty: Collection[Term]) -> Iterator[Hit]:
        """Report properties and the ontology's own individuals that lead to wrong conclusions."""
        faults: dict[Term, tuple[str, str, str]] = {}
        for node in sorted(self._classes.subjects_of(RDF.type)):
            probe = self._probes.get(node)
            term = probe.term if probe else node
            stated = [probe.stated] if probe else self._graph.objects(node, RDF.type)
            if term in self._instances or not is_iri(term) or self._is_under(term, faulty):
                continue
            if not self._ontology.is_a(stated, faulty) and (fault := self._fault(node)):
                what = f"a {probe.role} of {name_of(term)}" if probe else "it"
                faults.setdefault(term, (fault[0], what, fault[1]))
        groups = defaultdict(list)
        for term in faults:
            groups[self._term_to_blame(term, faults.keys())].append(term)
        for focus, (term, *_) in groups.items():
            rule, what, cause = faults[term]
            words = (word for word in _PROPERTY_AXIOMS if self._graph.value(focus, word))
            at = self._sources.place(focus, next(words, None))
            yield self._sources.hit(rule, focus, at=at, what=what, cause=cause)

    def _is_under(self, term: Term, faulty: Collection[Term]) -> bool:
        """Return whether the property, or any property above it, is faulty."""
        line = [term]
        for each in line:
            line += [p for p in self._graph.objects(each, RDFS.subPropertyOf) if p not in line]
        return any(each in faulty for each in line)

    def _term_to_blame(self, term: Term, failing: Collection[Term]) -> Term:
        """Return a superproperty of ours under which most properties fail, or else the term."""
        for above in self._graph.objects(term, RDFS.subPropertyOf):
            below = self._graph.subjects_with(RDFS.subPropertyOf, above)
            if above not in CRM and 1 < len(below) < 2 * sum(each in failing for each in below):
                return above
        return term

    def _fault(self, node: Term) -> tuple[str, str, tuple[Term, Term]] | None:
        """Return the rule that an individual breaks, how, and the axiom to look at; or None."""
        classes = set(self._classes.objects(node, RDF.type))
        for one in sorted(classes):
            for other in classes.intersection(self._graph.objects(one, OWL.disjointWith)):
                cause = f"would be both {name_of(one)} and {name_of(other)}, which are disjoint"
                return "ontology-inconsistent", cause, (one, OWL.disjointWith)
        probe = self._probes.get(node)
        term = probe.term if probe else node
        for error in self._errors:
            if node[1:-1] in _ADDRESS.findall(error):
                cause = f"breaks an axiom ({_ADDRESS.sub(self._display_name, error)})"
                return "ontology-inconsistent", cause, (term, RDF.type)
        if probe and (gained := self._unintended_class(probe, classes)):
            cause = f"that is {name_of(probe.stated)} would also be {name_of(gained)}"
            equal = self._graph.subjects_with(OWL.equivalentClass, term)
            return "entailment-absurd", cause, (min(equal, default=term), OWL.equivalentClass)
        return None

    def _unintended_class(self, probe: _Probe, classes: set[Term]) -> Term | None:
        """Return a CRM class, or text, that the probe gained beyond its stated class."""
        if probe.role == "instance":
            expected = (
                self._ontology.ancestors(probe.term) if probe.term in CRM else frozenset(classes)
            )
        else:
            alone = self._instances.get(probe.stated, "")
            expected = self._ontology.ancestors(probe.stated).union(
                self._classes.objects(alone, RDF.type)
            )
        gained = [
            each
            for each in classes.difference(expected)
            if each == RDFS.Literal or self._ontology.is_a([each], [CRM.E1_CRM_Entity])
        ]
        return min(self._ontology.most_specific(gained), default=None)

    def _display_name(self, address: re.Match[str]) -> str:
        """Return the name to show for an IRI that stands in one of the reasoner's messages."""
        probe = self._probes.get(iri(address[0]))
        return f"the {probe.role}" if probe else name_of(iri(address[0]))

    def _property_uses(self) -> Iterator[Triple]:
        """Yield a statement between new probes for each non-CRM property, domain and range."""
        ontology = self._ontology
        for term in sorted(ontology.properties - ontology.crm_properties):
            for domain, value in product(ontology.domain(term), ontology.range(term)):
                is_text = (
                    value in XSD or value in RDF or (value, RDF.type, RDFS.Datatype) in self._graph
                )
                subject = self._add_probe(term, "subject", domain)
                yield (
                    subject,
                    term,
                    self._add_probe(term, "value", RDFS.Literal if is_text else value),
                )

    def _add_probe(self, term: Term, role: str, stated: Term) -> Term:
        """Make up an individual of the class ``stated`` to try a term, and return its IRI."""
        node = iri(f"urn:gmn:probe:{len(self._probes):05}")
        self._probes[node] = _Probe(term, role, stated)
        return node
