"""What all pages of a site share: the records that have a page, their links, and the templates."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.publication import Publication
from gmn_toolkit.model.record_view import Fact, RecordViews
from gmn_toolkit.model.same_records import merged
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.writers.site.addresses import OWN_FOLDER, record_folders

ROWS_ON_A_PAGE = 200
_LINKS_TO_EACH_SIDE = 2
_WEB_ADDRESS = ("<http://", "<https://")


class Entry(NamedTuple):
    """A record as lists, trees and the search show it."""

    name: str
    kind: str
    dates: str
    """A document's date, or a person's birth and death, or else when they are attested."""


class Pager(NamedTuple):
    """One page's place in a list that may take several."""

    number: int
    last: int

    @staticmethod
    def file(number: int) -> str:
        """Return the file name of the page with this number."""
        return "index.html" if number == 1 else f"index-{number}.html"

    def neighbours(self) -> list[int]:
        """Return the pages to link to: the first, the last, and a few around this one."""
        near = range(self.number - _LINKS_TO_EACH_SIDE, self.number + _LINKS_TO_EACH_SIDE + 1)
        return sorted({1, self.last, *(number for number in near if 1 < number < self.last)})


def paginate(rows: Sequence[object]) -> Iterator[tuple[Pager, slice]]:
    """Yield each page of a list, with its share of the rows. An empty list has one page."""
    last = max(1, math.ceil(len(rows) / ROWS_ON_A_PAGE))
    for number in range(1, last + 1):
        yield Pager(number, last), slice((number - 1) * ROWS_ON_A_PAGE, number * ROWS_ON_A_PAGE)


class Contents:
    """The records of one site. ``folders`` has each record that lists show."""

    def __init__(self, publication: Publication) -> None:
        dataset = merged(publication.dataset, publication.ontology)
        self.graph, self.ontology = dataset.graph, publication.ontology
        self.views = RecordViews.for_publishing(dataset, self.ontology)
        self.output = publication.expansion.graph
        self.base = publication.options.base
        records = self.views.records | self._persons_only_named()
        self.other_addresses = self._other_addresses(dataset)
        """For a record that stands for several, their addresses. Each shows the same page."""
        others = {other for each in self.other_addresses.values() for other in each}
        self.all_folders = record_folders(records | others, self.base)
        self.folders = {r: folder for r, folder in self.all_folders.items() if r not in others}
        self.entry = cache(self._entry)
        self._links = {record: f"{quote(path)}/index.html" for record, path in self.folders.items()}
        self._life_events = {
            word: self.ontology.with_aspect(aspect)
            for word, aspect in (("born", "birth"), ("died", "death"))
        }
        self._attestations = self.ontology.with_aspect("attestation")
        environment = Environment(
            loader=FileSystemLoader(Path(__file__).parent / "templates"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )
        environment.globals.clear()  # They would be copied for each page, and none is used.
        # These are filters since Jinja calls a filter several times faster than a macro.
        environment.filters.update(
            entry=self.entry,
            linked=cache(self._linked),
            remarks=self._remarks,
            number="{:,}".format,
        )
        self._template = cache(environment.get_template)
        self.description = description = publication.description
        address = (self.base or "").split("://")[-1].rstrip("/#")
        self._on_every_page = {
            "site_title": description.title if description else address or "Records",
            "dataset": description,
            "citation": description and f"{description.citation()} {self.base or ''}".strip(),
            "internal": publication.mark.internal,
            "own": OWN_FOLDER,
        }

    def link(self, value: Term, root: str = "") -> str | None:
        """Return the address of a value's page, or its own if that is on the web; else None.

        ``root`` leads from the linking page to the top of the site. Links name ``index.html``,
        since a browser that reads from the disk would show the folder instead.
        """
        if value in self._links:
            return root + self._links[value]
        return text_of(value) if value.startswith(_WEB_ADDRESS) else None

    def render(self, template: str, folder: str, **context: object) -> str:
        """Return a template's text, for a page that stands in this folder of the site."""
        root = "../" * len(folder.split("/")) if folder else ""
        return self._template(template).render(self._on_every_page | context, root=root)

    def _linked(self, value: Term, text: str, root: str) -> Markup:
        """Return the text as HTML, which links to the value if a browser can safely follow it."""
        address = self.link(value, root)
        return (
            Markup(f'<a href="{escape(address)}">{escape(text)}</a>') if address else escape(text)
        )

    def _remarks(self, facts: Sequence[Fact], root: str) -> Markup:
        """Return, as HTML, what annotations say of a value."""
        line = Markup(' <span class="aside remark">{}: {}</span>')
        lines = (line.format(f.label, self._linked(f.value, f.text, root)) for f in facts)
        return Markup().join(lines)

    def _entry(self, record: Term) -> Entry:
        """Return a record's name, kind and dates."""
        facts_with = self.views.facts_with
        life = [
            f"{word} {' or '.join(fact.text for fact in facts)}"
            for word, terms in self._life_events.items()
            if (facts := facts_with(record, terms))
        ]
        if not life and (facts := facts_with(record, self._attestations)):
            life = [f"attested {' and '.join(dict.fromkeys(fact.text for fact in facts))}"]
        date = self.views.date(record)
        dates = date[1] if date else ", ".join(life)
        return Entry(self.views.name(record), self.views.kind(record), dates)

    def _other_addresses(self, dataset: Dataset) -> dict[Term, list[Term]]:
        """Return each record's other addresses: those merged into it, and its former ones."""
        described = dataset.as_entered.graph.describes
        pairs = {(record, other) for other, record in dataset.merged_into.items()}
        found = defaultdict(list)
        for record, other in sorted(pairs.union(self.graph.pairs(OWL.sameAs))):
            is_ours = self.base and text_of(other).startswith(self.base)
            if is_iri(other) and other not in self.views.records and (is_ours or described(other)):
                found[record].append(other)
        return dict(found)

    def _persons_only_named(self) -> set[Term]:
        """Return the project's persons to whom records link, but who have no record themselves."""
        values = set[Term]().union(*map(self.graph.objects_of, self.graph.predicates()))
        return {
            value
            for value in values - self.views.records
            if self.base and is_iri(value) and text_of(value).startswith(self.base)
            if self.views.is_person(value)
        }
