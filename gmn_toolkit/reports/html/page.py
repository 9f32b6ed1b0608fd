"""The assembly of the HTML report from its templates, styles and script."""

import base64
import hashlib
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.record_samples import table_samples
from gmn_toolkit.reports import wording
from gmn_toolkit.reports.html.cohesion import section
from gmn_toolkit.reports.html.findings import listing
from gmn_toolkit.reports.html.overview import overview
from gmn_toolkit.reports.html.survey import survey
from gmn_toolkit.system.plain_text import printable
from gmn_toolkit.system.resources import BASE_STYLE

_FOLDER = Path(__file__).parent
_STYLES = (str(BASE_STYLE), "report.css")
_MOST_FINDINGS = 2_000
_MOST_BYTES = 8_000_000
_LONGEST_TEXT = 600


def render(outcome: Outcome) -> str:
    """Return the report as one HTML page, with fewer findings listed if it would pass 8 MB."""
    sections = sorted({path.name for path in _FOLDER.glob("*.css")}.difference(_STYLES))
    style, script = _inlined(*_STYLES, *sections), _inlined("report.js")
    dataset, quality = outcome.dataset, outcome.quality
    context = {
        "outcome": outcome,
        "overview": overview(outcome),
        "survey": dataset and quality and survey(dataset, outcome.ontology, quality),
        "ties": dataset and quality and section(quality.cohesion, dataset, outcome.ontology),
        "samples": table_samples(dataset, outcome.ontology) if dataset else [],
        "style": style,
        "script": script,
        "policy": Markup(
            f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
    }
    limit = _MOST_FINDINGS
    while True:
        page = _template().render(context, listing=listing(outcome, limit))
        size = len(page.encode(errors="backslashreplace"))
        if size <= _MOST_BYTES or not limit:
            return page
        limit = limit * _MOST_BYTES // size * 9 // 10


@cache
def _template() -> Template:
    """Return the page's Jinja template, which escapes all that it prints."""
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # It would cost more time than it saves in one rendering.
        finalize=_format_value,
    )
    environment.globals.update(counted=wording.counted, nouns=wording.SEVERITY_NOUNS)
    return environment.get_template("page.html")


def _format_value(value: object) -> object:
    """Return a value as the template prints it: text short and printable, numbers as ``1,200``."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, int):
        return f"{value:,}"
    return printable(wording.shortened(str(value), _LONGEST_TEXT))


def _inlined(*names: str) -> Markup:
    """Return the joined text of these style or script files, to go into the page unescaped."""
    return Markup("".join((_FOLDER / name).read_text("utf-8") for name in names))


def _digest(text: str) -> str:
    """Return the hash by which the page's Content-Security-Policy allows an inline text."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
