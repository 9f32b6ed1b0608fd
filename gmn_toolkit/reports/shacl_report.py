"""The standard SHACL validation report, as Turtle."""

import io

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import SEVERITY_TERMS
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PREFIXES, RDF, RULE, SH, XSD
from gmn_toolkit.rdf.terms import is_iri, literal
from gmn_toolkit.rdf.writing import write_turtle

_REPORT = "_:report"


def render(outcome: Outcome) -> str:
    """Return the findings as a ``sh:ValidationReport`` in Turtle."""
    # In SHACL, unlike in the JSON report, any result at all means that the data does not conform.
    conforms = literal("false" if outcome.findings else "true", XSD.boolean)
    graph = Graph([(_REPORT, RDF.type, SH.ValidationReport), (_REPORT, SH.conforms, conforms)])
    for number, finding in enumerate(outcome.findings, 1):
        node = f"_:result{number:07}"
        hit = finding._hit or Hit(finding.rule)
        rule = outcome.rules[finding.rule].term
        properties = {
            RDF.type: SH.ValidationResult,
            SH.focusNode: hit.focus or literal(finding.source.file if finding.source else ""),
            SH.resultPath: hit.path,
            SH.value: hit.value,
            SH.resultSeverity: SEVERITY_TERMS[finding.severity],
            SH.resultMessage: literal(finding.message, language="en"),
            SH.sourceShape: hit.shape or (rule if is_iri(rule) else None),
            SH.sourceConstraintComponent: hit.component or RULE.Rule,
            RULE.id: literal(finding.rule),
        }
        graph.add(_REPORT, SH.result, node)
        graph.update((node, predicate, term) for predicate, term in properties.items() if term)
    stream = io.BytesIO()
    write_turtle(graph, stream, PREFIXES | {"rule": RULE.address, "sh": SH.address})
    return stream.getvalue().decode()
