"""What a resource is called, where it is edited, and what belongs to it."""

from typing import Any

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.omeka.addresses import api_address
from gmn_toolkit.readers.omeka.detection import as_list, is_public
from gmn_toolkit.readers.omeka.ledger import Copy, Ledger
from gmn_toolkit.readers.omeka.records import RecordReader, links_in
from gmn_toolkit.readers.omeka.values import Values

_KINDS = {"o:ItemSet": "item_sets", "o:Media": "media"}


class ResourceReader:
    def __init__(self, reading: Reading, ledger: Ledger, keep_private: bool) -> None:
        self._reading = reading
        self._ledger = ledger
        self._keep_private = keep_private

    def read(self, node: dict[str, Any], line: int, values: Values, site: str | None) -> None:
        values.site = site
        record = self._identify(node, values)
        address = api_address(record[1:-1])
        if address:
            values.site = address.site
        self._ledger.resources.add(record)
        is_shown = self._keep_private or is_public(node)
        if not self._keep_private:
            self._note_media(record, node, values, is_shown)
        if not is_shown:
            values.hits.clear()
            self._reading.withhold_record(record, links_in(node, values))
            return
        source = Source(self._reading.files[-1].name, line, url=address and address.edit_page)
        changed = node.get("o:modified") or node.get("o:created")
        copy = Copy(
            record, source, str(changed.get("@value") if type(changed) is dict else changed)
        )
        RecordReader(copy, values, self._reading, self._keep_private).read(node)
        self._ledger.enter(copy)

    def _identify(self, node: dict[str, Any], values: Values) -> Term:
        address, number = node.get("@id"), node.get("o:id")
        kind = "items"
        if address is None:
            types = as_list(node.get("@type"))
            kind = next((kind for name, kind in _KINDS.items() if name in types), kind)
        is_named = address is not None or number is not None
        record = values.resource(address, kind, number) if is_named else None
        return record or self._reading.new_blank_node()

    def _note_media(
        self, record: Term, node: dict[str, Any], values: Values, is_shown: bool
    ) -> None:
        """A medium of a private item is private, whatever it says itself; so are its files."""
        ledger = self._ledger
        for reference in () if is_shown else as_list(node.get("o:media")):
            if type(reference) is dict:
                ledger.item_of.update(dict.fromkeys(links_in(reference, values), record))
        if type(item := node.get("o:item")) is dict:
            ledger.item_of.update((record, term) for term in links_in(item, values))
        if "o:original_url" in node:
            thumbnails = node.get("o:thumbnail_urls")
            sizes = thumbnails.values() if type(thumbnails) is dict else ()
            for url in (node["o:original_url"], *sizes):
                if isinstance(url, str) and (file := values.id(url)):
                    ledger.medium_of[file] = record
