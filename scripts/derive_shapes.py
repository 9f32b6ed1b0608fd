"""Rewrites shapes/*/derived.ttl, the copies of the derived shapes that other SHACL tools read."""

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.system.atomic import write_text
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.export import GROUPS, derived_text

if __name__ == "__main__":
    for group in GROUPS:
        write_text(HOME / "shapes" / group / DERIVED_FILE, derived_text(group, Ontology.load()))
