"""Rewrites shapes/*/derived.ttl, the copies of the derived shapes that other SHACL tools read."""

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.resources import HOME
from gmn_toolkit.validation.export import GROUPS, derived_text
from gmn_toolkit.writers.atomic import write_text

if __name__ == "__main__":
    for group in GROUPS:
        write_text(HOME / "shapes" / group / DERIVED_FILE, derived_text(group, Ontology.load()))
