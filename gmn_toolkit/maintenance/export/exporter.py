"""Collects all the files of ``gmn ontology export``."""

from pathlib import Path

from gmn_toolkit.maintenance.export.owl import OWL_FILE, owl_file
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.system.errors import GmnError

WORKBOOK = "blank-workbook.xlsx"


def entry_files(ontology: Ontology, folder: Path) -> dict[str, bytes]:
    """Return the content of each exported file, by its path within the folder.

    Raise GmnError if the folder's workbook has been filled in, since it would be replaced.
    """
    # The reference shares ``forms`` and has no use for the spreadsheet libraries.
    from gmn_toolkit.maintenance.export.forms import forms
    from gmn_toolkit.maintenance.export.omeka import omeka_files
    from gmn_toolkit.maintenance.export.workbook import blank_workbook, may_hold_records

    if may_hold_records(folder / WORKBOOK):
        raise GmnError(
            f"{folder / WORKBOOK} is no longer blank, and would be replaced. Rename it first."
        )
    all_forms = forms(ontology)
    files = {f"omeka/{name}": content for name, content in omeka_files(all_forms, ontology)}
    return files | {WORKBOOK: blank_workbook(all_forms, ontology), OWL_FILE: owl_file(ontology)}
