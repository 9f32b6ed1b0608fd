"""The records that ids and link cells stand for."""

import re
from collections.abc import Mapping

from gmn_toolkit.rdf.identifiers import resolve_id
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.omeka.addresses import Address, api_address, page_address
from gmn_toolkit.readers.tables.sheets import tidied

_API_NAMES = {"item": "items", "item-set": "item_sets"}
_ADDRESS_AND_LABEL = re.compile(r"(https?://\S+[^\s,;]) (?!.*://)(?!.*\.[a-z]{3,4}$)(.+)")
_PLAIN_ID = re.compile(r"[A-Za-z0-9][\w/-]*", re.ASCII)


def is_web_address(text: str) -> bool:
    """Return whether the text starts with ``http://`` or ``https://``."""
    return text.startswith(("http://", "https://"))


def omeka_address(text: str) -> Address | None:
    """Return the Omeka resource whose address opens the text, or None.

    Omeka writes the title after the address. It is dropped, since it may be private.
    """
    address = text.partition(" ")[0]
    return (api_address(address) or page_address(address)) if is_web_address(text) else None


def address_and_label(text: str) -> tuple[str, str | None]:
    """Split Omeka's ``URI label`` in two. A file's address with spaces in it stays whole."""
    labelled = _ADDRESS_AND_LABEL.fullmatch(text)
    return (labelled[1], labelled[2]) if labelled else (text, None)


class Links:
    """The resolver of one file's ids and links into IRIs."""

    def __init__(self, base: str, prefixes: Mapping[str, str]) -> None:
        self._base = base
        self._prefixes = prefixes
        self._takes_names = base.endswith(("/", "#"))
        own = api_address(base + "1")
        self._omeka_site = own and own.key[0]
        """The site whose ``o:id`` the rows have: the base's, or else the first one linked to."""
        self.omeka_numbers: dict[Term, str] = {}

    def omeka_ids(self) -> dict[Term, tuple[str | None, str]]:
        """Return the Omeka site and number of each record that has them.

        Call it once the file is read: any row may be the one that names the site.
        """
        return {record: (self._omeka_site, n) for record, n in self.omeka_numbers.items()}

    def resolve(self, text: str) -> Term | None:
        """Return the IRI for an id, putting a bare name after the base; None if it can be no id."""
        if self._takes_names and _PLAIN_ID.fullmatch(text):  # Most ids; it spares the IRI parser.
            return f"<{self._base}{text}>"
        return resolve_id(tidied(text), self._base, self._prefixes)

    def target(self, text: str, *, rows_have_omeka_ids: bool) -> Term | None:
        """Return the IRI that a link cell points to, or None if it is invalid.

        If the rows have Omeka ids, a link into their own site leads to the row with that number.
        """
        resource = omeka_address(text)
        if resource is None:
            return self.resolve(address_and_label(text)[0])
        if rows_have_omeka_ids:
            self._omeka_site = self._omeka_site or resource.key[0]
            if resource.key[0] == self._omeka_site:
                if record := self.resolve(resource.number):
                    self.omeka_numbers[record] = resource.number
                return record
        kind = _API_NAMES.get(resource.kind, resource.kind)
        return self.resolve(f"{resource.site}/api/{kind}/{resource.number}")
