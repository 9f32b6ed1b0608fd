"""Expands a sample of each shortcut with the real expander, and applies the output shapes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.explanation.explainer import explain
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.maintenance.samples import BASE, dataset_of, samples
from gmn_toolkit.model.findings import Finding, Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term, Triple, iri, is_blank, literal
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.validation.derived_shapes import derive
from gmn_toolkit.validation.shapes import Shapes
from gmn_toolkit.validation.validator import check

_NUMBER = re.compile(rf"{re.escape(BASE)}(\d+)/")


def sample_hits(sources: Sources, ontology: Ontology, shortcuts: list[Shortcut]) -> Iterator[Hit]:
    """Report the shortcuts whose expanded sample breaks an output rule.

    Shortcuts that fail in the same way, as those with a step in common do, give one hit.
    """
    failures: dict[Term, Finding] = {}
    for finding in _sample_findings(sources, ontology, shortcuts):
        if number := _NUMBER.match(finding.focus or ""):
            failures.setdefault(shortcuts[int(number[1])].term, finding)
    groups = defaultdict(list)
    # A sample of an annotation also fails where the shortcut that it annotates does.
    annotations = ontology.graph.subjects_of(RECIPE.annotates)
    for term in sorted(failures, key=lambda term: (term in annotations, sources.order(term))):
        groups[failures[term].rule, failures[term].path].append(term)
    for first, *others in groups.values():
        finding = failures[first]
        about = f"{name_of(iri(finding.path))}: " if finding.path else ""
        also = f" So do those of {', '.join(map(name_of, others))}." if others else ""
        rule = "sample-fails" if finding.severity == "violation" else "sample-doubtful"
        at = sources.place(first, RECIPE.path)
        problem = f"{about}{finding.problem.rstrip('.')}"
        yield sources.hit(rule, first, at=at, broken=finding.rule, problem=problem, also=also)


def _sample_findings(
    sources: Sources, ontology: Ontology, shortcuts: Sequence[Shortcut]
) -> list[Finding]:
    """Expand samples of the shortcuts, and return the violations and warnings on the output."""
    dataset = dataset_of(_sample_statements(shortcuts, ontology), ontology)
    expansion = expand(dataset, ontology)
    shapes = sources.groups["cidoc"].copy()
    derived = derive("cidoc", shapes, ontology, set(expansion.graph.predicates()))
    shapes.update(parse_turtle(derived, "the derived shapes"))
    verdict = check(expansion.graph, Shapes(shapes, "cidoc"), ontology)
    hits = {"expand": expansion.hits, "output": verdict.hits}
    findings = explain(hits, load_rules(["toolkit"]) | verdict.rules, dataset, ontology)
    return [finding for finding in findings if finding.severity != "info"]


def _sample_statements(shortcuts: Sequence[Shortcut], ontology: Ontology) -> Iterator[Triple]:
    """Yield the statements of all samples, with IRIs that start with their shortcut's number."""
    for number, shortcut in enumerate(shortcuts):
        for index in range(len(list(samples(shortcut, ontology)))):
            sample = list(samples(shortcut, ontology, f"{BASE}{number}/{index}/"))[index]
            for subject, predicate, value in sample.triples:
                node = f"{subject}{number}x{index}" if is_blank(subject) else subject
                yield node, predicate, value
                if predicate == shortcut.term and shortcut.kind == "text" and not shortcut.single:
                    # It takes a second value to show that a pattern lacks its {h}.
                    yield node, predicate, literal("Another example")
