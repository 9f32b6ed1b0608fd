"""The rendering of the reference's pages."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gmn_toolkit.maintenance.export.forms import definition, value_hint
from gmn_toolkit.maintenance.export.owl import OWL_FILE, owl_file
from gmn_toolkit.maintenance.reference.catalogue import Catalogue, web_address
from gmn_toolkit.maintenance.reference.examples import examples
from gmn_toolkit.maintenance.samples import BASE
from gmn_toolkit.model.limits import read_limits
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_shapes
from gmn_toolkit.rdf.namespaces import CRM, PREFIXES, RECIPE, prefixed
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.resources import BASE_STYLE

_FOLDER = Path(__file__).parent
_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")


def reference_files(ontology: Ontology) -> dict[str, bytes]:
    """Return the content of each file of the HTML reference, by its path within the folder."""
    catalogue = Catalogue(ontology)
    environment = _environment(catalogue)

    def render(template: str, top: str, **context: object) -> str:
        """Return a page marked as generated. ``top`` is its relative path to the top folder."""
        page = environment.get_template(template).render(top=top, **context)
        return Mark("generated").in_markup(page)

    pages = {name: render(name, "") for name in ("index.html", "rules.html")}
    for term in catalogue.classes:
        pages[catalogue.pages[term]] = render("class.html", "../", term=term)
    for shortcut in catalogue.shortcuts:
        pages[catalogue.pages[shortcut.term]] = render(
            "shortcut.html", "../", shortcut=shortcut, examples=examples(shortcut, ontology)
        )
    tokens = BASE_STYLE.read_bytes()
    return {name: page.encode() for name, page in pages.items()} | {
        OWL_FILE: owl_file(ontology),
        "reference.css": tokens + (_FOLDER / "reference.css").read_bytes(),
        "reference.js": (_FOLDER / "reference.js").read_bytes(),
    }


def _environment(catalogue: Catalogue) -> Environment:
    """Return the Jinja environment, with the globals and filters that the templates use."""
    ontology = catalogue.ontology
    limits = read_limits(load_shapes("input"))

    def fill_placeholders(message: str) -> str:
        """Return a rule's message with each limit's number, and ``[name]`` for other variables."""
        return _PLACEHOLDER.sub(
            lambda m: limits[m[1]].text if m[1] in limits else f"[{m[1]}]", message
        )

    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(
        catalogue=catalogue, ontology=ontology, base=BASE, prefixes=PREFIXES, CRM=CRM, RECIPE=RECIPE
    )
    environment.filters.update(
        label=ontology.label,
        plain_label=ontology.plain_label,
        definition=lambda term: definition(term, ontology),
        hint=lambda shortcut: value_hint(shortcut, ontology),
        prefixed=lambda term: prefixed(term).strip("<>"),
        iri=text_of,
        web_address=web_address,
        fill_placeholders=fill_placeholders,
    )
    return environment
