"""Rules that are declared in the words of ``ontology/rule.ttl``, and not written as queries.

Each declaration is read once. From that reading come both a standard SPARQL constraint, which any
SHACL engine runs, and the same rows computed straight from the graph.
"""

from gmn_toolkit.validation.declared_rules.derivation import (
    declared_text,
    derive_declared,
    is_declared,
    known_limits,
    limits_in,
    run_declared,
    variables_by_declaration,
)

__all__ = [
    "declared_text",
    "derive_declared",
    "is_declared",
    "known_limits",
    "limits_in",
    "run_declared",
    "variables_by_declaration",
]
