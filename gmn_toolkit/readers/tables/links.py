"""The records that ids and link cells stand for."""

import re
from collections.abc import Mapping

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.identifiers import resolve_id
from gmn_toolkit.readers.reading import Reading

_OMEKA_PAGE = re.compile(
    r"(?P<site>https?://\S+?)/(?:(?:admin|s/[^/\s]+)/(?P<page>item|item-set|media)"
    r"|api/(?P<api>items|item_sets|media|resources))/(?P<number>[0-9]+)(?:/show)?/?(?=\s|$)"
)
_API_NAMES = {"item": "items", "item-set": "item_sets", "media": "media"}
_ADDRESS_AND_LABEL = re.compile(r"(https?://\S+[^\s,;]) (?!.*://)(?!.*\.[a-z]{3,4}$).+")
_PLAIN_ID = re.compile(r"[A-Za-z0-9][\w-]*", re.ASCII)


def is_web_address(text: str) -> bool:
    return text.startswith(("http://", "https://"))


def is_omeka_link(text: str) -> bool:
    return _OMEKA_PAGE.match(text) is not None


class Links:
    """Serves one file."""

    def __init__(self, reading: Reading, base: str, prefixes: Mapping[str, str]) -> None:
        self._reading = reading
        self._base = base
        self._prefixes = prefixes
        self._takes_names = base.endswith(("/", "#"))
        self._omeka_site: str | None = None
        self._aliases: dict[Term, Term | None] = {}

    def resolve(self, text: str) -> Term | None:
        if self._takes_names and _PLAIN_ID.fullmatch(text):  # Most ids; it spares the IRI parser.
            return f"<{self._base}{text}>"
        return resolve_id(text, self._base, self._prefixes)

    def target(self, text: str, *, rows_have_omeka_ids: bool) -> Term | None:
        """What an address leads to. Omeka writes a title after it, which may be a private one."""
        if page := _OMEKA_PAGE.match(text):
            if rows_have_omeka_ids:
                self._omeka_site = self._omeka_site or page["site"]
                if page["site"] == self._omeka_site:
                    return self.resolve(page["number"])
            kind = page["api"] or _API_NAMES[page["page"]]
            return self.resolve(f"{page['site']}/api/{kind}/{page['number']}")
        labelled = _ADDRESS_AND_LABEL.fullmatch(text)
        return self.resolve(labelled[1] if labelled else text)

    def note_alias(self, text: str, record: Term) -> None:
        """Links may also name a record by this text, unless two records share it."""
        if alias := self.resolve(text):
            self._aliases[alias] = record if self._aliases.get(alias, record) == record else None

    def apply_aliases(self) -> None:
        if not self._aliases:
            return
        reading = self._reading
        start = reading.files[-1].start
        ids = {*reading.subjects[start:], *reading.private_records}
        meant = {alias: to for alias, to in self._aliases.items() if to and alias not in ids}
        for position in range(start, len(reading.objects)):
            if record := meant.get(reading.possible_links.get(position, "")):
                reading.possible_links[position] = record
            elif record := meant.get(reading.objects[position]):
                reading.objects[position] = record
        reading.privately_linked.update(
            [meant[alias] for alias in reading.privately_linked & meant.keys()]
        )
