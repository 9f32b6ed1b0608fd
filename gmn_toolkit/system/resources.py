"""Where the shipped ontology, shapes, style sheet and example are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent

# A wheel carries ontology/ and shapes/ inside the package; a checkout has them beside it.
HOME = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
BASE_STYLE = _PACKAGE / "system" / "base.css"
"""The colours and type that the report, the reference and the site share."""
EXAMPLE_TABLE = HOME / "examples" / "notary" / "sales.csv"
"""Invented sales, with which the local page can be tried."""
