"""The HTML report: one file that works offline."""

from pathlib import Path

from jinja2 import Template
from markupsafe import Markup

from gmn_toolkit.outcome import Outcome

_FOLDER = Path(__file__).parent


def render(outcome: Outcome) -> str:
    page = Template((_FOLDER / "page.html").read_text("utf-8"), autoescape=True)
    return page.render(outcome=outcome, style=Markup((_FOLDER / "base.css").read_text("utf-8")))
