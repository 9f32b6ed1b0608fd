"""What a resource is called, where it is edited, and what belongs to it."""

from dataclasses import dataclass, field
from typing import Any

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.omeka.addresses import api_address
from gmn_toolkit.readers.omeka.detection import as_list, is_public
from gmn_toolkit.readers.omeka.reconciliation import Ledger
from gmn_toolkit.readers.omeka.resource_copies import Copy
from gmn_toolkit.readers.omeka.resource_fields import RecordReader, links_in
from gmn_toolkit.readers.omeka.templates import Templates
from gmn_toolkit.readers.omeka.value_terms import Values

_KINDS = {"o:ItemSet": "item_sets", "o:Media": "media"}


@dataclass
class Export:
    """What the head of the file being read has said."""

    context: dict[str, str] | None = None
    saw_everything: bool | None = None
    template_names: dict[str, str] = field(default_factory=dict)


class ResourceReader:
    def __init__(
        self, reading: Reading, ledger: Ledger, templates: Templates, keep_private: bool
    ) -> None:
        self.export = Export()
        self._reading = reading
        self._ledger = ledger
        self._templates = templates
        self._keep_private = keep_private

    def read(
        self, node: dict[str, Any], line: int, values: Values, site: str | None, is_plain: bool
    ) -> None:
        """``is_plain`` says that nothing in the resource is marked private."""
        ledger, export = self._ledger, self.export
        values.site = site
        record = self._identify(node, values)
        address = ledger.resources[record] = api_address(record[1:-1])
        if address:
            values.site = address.site
        ledger.sight.note(address.site if address else "", export.saw_everything, node, is_plain)
        is_shown = self._keep_private or is_public(node)
        if not self._keep_private and (
            not is_shown or "o:item" in node or "o:original_url" in node
        ):
            self._note_media(record, node, values, is_shown)
        if not is_shown:
            values.hits.clear()
            self._reading.withhold_record(record, links_in(node, values))
            return
        source = Source(self._reading.files[-1].name, line, url=address and address.edit_page)
        changed = node.get("o:modified") or node.get("o:created")
        moment = str(changed.get("@value") if type(changed) is dict else changed)
        copy = Copy(record, source, moment, export.saw_everything)
        template, hit = self._templates.of(node, values.vocabulary, export.template_names)
        if hit:
            values.hits.append(hit)
        RecordReader(copy, values, template, self._reading, self._keep_private).read(node)
        ledger.enter(copy)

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
        for url in (node.get("o:original_url"), *_urls(node.get("o:thumbnail_urls"))):
            if isinstance(url, str):
                ledger.note_file(url, record)
        # These may also be a stock picture, which is no stored file.
        for url in _urls(node.get("thumbnail_display_urls")):
            ledger.note_stored_file(url, record)


def _urls(sizes: Any) -> list[str]:
    return [url for url in sizes.values() if isinstance(url, str)] if type(sizes) is dict else []
