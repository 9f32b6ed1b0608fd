"""Rewrites shapes/*/derived.ttl, the copies that other SHACL tools read, and shapes/proofs.json."""

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.export import GROUPS, derived_text, shipped_proofs
from gmn_toolkit.validation.sparql_queries import PROOFS_FILE

if __name__ == "__main__":
    for group in GROUPS:
        write_text(HOME / "shapes" / group / DERIVED_FILE, derived_text(group, Ontology.load()))
    write_text(PROOFS_FILE, shipped_proofs(Ontology.load()))
