"""Where the shipped ontology, shapes and style sheet are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent

# A wheel carries ontology/ and shapes/ inside the package; a checkout has them beside it.
HOME = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
BASE_STYLE = _PACKAGE / "system" / "base.css"
"""The colours and type that the report, the reference and the site share."""
