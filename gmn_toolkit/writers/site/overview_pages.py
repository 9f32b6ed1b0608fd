"""Renders the pages that lead to records: the home page, the lists by class, and the search."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from gmn_toolkit.model.dataset_description import span_of_years
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.namespaces import PREFIXES
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.writers.file_names import hashed_name
from gmn_toolkit.writers.site.addresses import OWN_FOLDER
from gmn_toolkit.writers.site.contents import Contents, paginate
from gmn_toolkit.writers.site.time_chart import Chart, chart

_QUERIES = Path(__file__).parent / "queries"
_ACCENT = re.compile("[\u0300-\u036f]")
_NUMBER = re.compile("[0-9]+")


class ClassList(NamedTuple):
    """The records of one kind in the order of their names, and the folder of their list."""

    kind: str
    folder: str
    records: list[Term]


class OverviewPages:
    """Renders the home page, the lists and the names that the search looks through."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._keys = {record: _sort_key(contents.entry(record).name) for record in contents.folders}
        self._by_name = sorted(self._keys, key=self._keys.__getitem__)
        by_kind = defaultdict(list)
        for record in self._by_name:
            by_kind[contents.entry(record).kind].append(record)
        self._lists = [
            ClassList(kind, f"{OWN_FOLDER}/lists/{hashed_name(kind)}", by_kind[kind])
            for kind in sorted(by_kind, key=lambda kind: (-len(by_kind[kind]), kind))
        ]

    def home(self, downloads: Mapping[str, str]) -> str:
        """Return the home page. ``downloads`` has a description for each file's path."""
        return self._contents.render(
            "home.html",
            "",
            total=len(self._by_name),
            lists=self._lists,
            charts=self._charts(),
            downloads=downloads,
            markup=self._schema_org(downloads),
            queries=dict(map(_read_query, sorted(_QUERIES.glob("*.rq")))),
        )

    def lists(self) -> Iterator[tuple[str, str]]:
        """Yield the path and HTML of each page of each class's list."""
        for each in self._lists:
            pages = list(paginate(each.records))
            initials: dict[str, str] = {}
            for pager, rows in pages:
                for row, record in enumerate(each.records[rows]):
                    if "A" <= (letter := self._keys[record][:1].upper()) <= "Z":
                        initials.setdefault(letter, f"{pager.file(pager.number)}#r{row}")
            for pager, rows in pages:
                page = self._contents.render(
                    "list.html",
                    each.folder,
                    listed=each,
                    rows=each.records[rows],
                    pager=pager,
                    initials=initials,
                )
                yield f"{each.folder}/{pager.file(pager.number)}", page

    def search_index(self) -> str:
        """Return a script with each record's link, name, description and other names.

        It is no JSON file, because a page that is read from the disk may not fetch one.
        """
        contents, rows = self._contents, []
        naming = contents.ontology.with_aspect("name", "patronymic", "source name")
        for record in self._by_name:
            name, kind, dates = contents.entry(record)
            names = {fact.text for fact in contents.views.facts_with(record, naming)} - {name}
            description = f"{kind}, {dates}" if dates else kind
            rows.append(json.dumps([contents.link(record), name, description, *sorted(names)]))
        return "searchAmong([\n{}\n]);\n".format(",\n".join(rows))

    def _schema_org(self, downloads: Iterable[str]) -> Markup | None:
        """Return the dataset's description for search engines, as JSON that is safe in a script."""
        description, base = self._contents.description, self._contents.base
        if not description:
            return None
        years = span_of_years(self._contents.output)
        folder = f"{base.rstrip('/#')}/" if base else ""
        values = {
            "@context": "https://schema.org/",
            "@type": "Dataset",
            "@id": base,
            "url": base,
            "name": description.title,
            "description": description.description,
            # A creator may be a person or an institution, so it is given no type.
            "creator": [{"name": name} for name in description.creators],
            "license": description.license,
            "version": description.version,
            "datePublished": description.issued,
            "temporalCoverage": years and "/".join(years),
            "distribution": [
                {"@type": "DataDownload", "contentUrl": folder + path} for path in downloads
            ],
        }
        return htmlsafe_json_dumps({key: value for key, value in values.items() if value})

    def _charts(self) -> dict[str, Chart]:
        """Return the charts over time that have anything to show, by their titles.

        Most dates of persons are open, as "before 1313" is, so each counts by the year it names.
        """
        contents = self._contents
        dates = (date[0] for record in self._by_name if (date := contents.views.date(record)))
        documents = [(d.first.year, d.last.year) if d.first and d.last else None for d in dates]
        first_years: dict[Term, int] = {}
        for term in contents.ontology.with_aspect("birth", "death", "attestation"):
            for person, value in contents.graph.pairs(term):
                if (span := span_of(value)) and (day := span.first or span.last):
                    first_years[person] = min(day.year, first_years.get(person, day.year))
        persons = [(year, year) for year in first_years.values()]
        charts: dict[str, Sequence[tuple[int, int] | None]] = {
            "Documents by date": documents,
            "Persons by the first year in their dates": persons,
        }
        return {title: drawn for title, years in charts.items() if (drawn := chart(years))}


def _sort_key(name: str) -> str:
    """Return a key that ignores case and accents, and puts "nr. 9" before "nr. 10"."""
    plain = _ACCENT.sub("", unicodedata.normalize("NFKD", name.casefold()))
    return _NUMBER.sub(lambda number: number[0].zfill(12), plain)


def _read_query(path: Path) -> tuple[str, str]:
    """Return a query's title, from its opening comment, and its text with the prefixes it uses."""
    title, _, query = path.read_text("utf-8").partition("\n")
    used = (
        f"PREFIX {name}: <{address}>\n" for name, address in PREFIXES.items() if f"{name}:" in query
    )
    return title.removeprefix("# "), f"{''.join(used)}\n{query}"
