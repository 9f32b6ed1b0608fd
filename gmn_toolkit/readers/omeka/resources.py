"""The first pass over one resource: its IRI, its privacy, its media and its template."""

from dataclasses import dataclass, field
from typing import Any

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.omeka.addresses import api_address
from gmn_toolkit.readers.omeka.detection import as_list, is_public
from gmn_toolkit.readers.omeka.reconciliation import Reconciler
from gmn_toolkit.readers.omeka.resource_copies import ResourceCopy
from gmn_toolkit.readers.omeka.resource_fields import FieldReader, links_in, targets_of
from gmn_toolkit.readers.omeka.templates import Templates
from gmn_toolkit.readers.omeka.value_terms import ValueReader

_KINDS = {"o:ItemSet": "item_sets", "o:Media": "media"}


@dataclass
class ExportHeader:
    """What the file being read says of itself: its context, visibility and templates."""

    context: dict[str, str] | None = None
    saw_everything: bool | None = None
    template_names: dict[str, str] = field(default_factory=dict)


class ResourceReader:
    """A reader of items, item sets and media, which tells the reconciler of each."""

    def __init__(
        self, reading: Reading, reconciler: Reconciler, templates: Templates, keep_private: bool
    ) -> None:
        self.export = ExportHeader()
        self._reading = reading
        self._reconciler = reconciler
        self._templates = templates
        self._keep_private = keep_private

    def read(
        self, node: dict[str, Any], line: int, values: ValueReader, site: str | None, is_plain: bool
    ) -> None:
        """Add a public resource's statements to the reading, or withhold a private resource.

        ``is_plain`` says that nothing in the resource is marked private.
        """
        reconciler, export = self._reconciler, self.export
        values.site = site
        record = self._identify(node, values)
        address = reconciler.resources[record] = api_address(record[1:-1])
        if address:
            values.site = address.site
        reconciler.visibility.add_resource(
            address.site if address else "", export.saw_everything, node, is_plain
        )
        is_shown = self._keep_private or is_public(node)
        if not self._keep_private and (
            not is_shown or "o:item" in node or "o:original_url" in node
        ):
            self._note_media(record, node, values, is_shown)
        template, hit = self._templates.for_item(node, values.vocabulary, export.template_names)
        if not is_shown:
            values.hits.clear()
            self._reading.withhold_record(record, links_in(node, values))
            for key, value in node.items():
                if (read_as := template.fields[key]) and read_as.name.term == OWL.sameAs:
                    self._reading.same_as.update((record, t) for t in targets_of(value, values))
            return
        source = Source(self._reading.files[-1].name, line, url=address and address.edit_page)
        changed = node.get("o:modified") or node.get("o:created")
        moment = str(changed.get("@value") if type(changed) is dict else changed)
        copy = ResourceCopy(record, source, moment, export.saw_everything)
        template.items.append(record)
        if hit:
            values.hits.append(hit)
        FieldReader(copy, values, template, self._reading, self._keep_private).read(node)
        reconciler.add_copy(copy)

    def _identify(self, node: dict[str, Any], values: ValueReader) -> Term:
        """Return the resource's IRI, from ``@id`` or ``o:id``, or else a new blank node."""
        address, number = node.get("@id"), node.get("o:id")
        kind = "items"
        if address is None:
            types = as_list(node.get("@type"))
            kind = next((kind for name, kind in _KINDS.items() if name in types), kind)
        is_named = address is not None or number is not None
        record = values.resource(address, kind, number) if is_named else None
        return record or self._reading.new_blank_node()

    def _note_media(
        self, record: Term, node: dict[str, Any], values: ValueReader, is_shown: bool
    ) -> None:
        """Tell the reconciler which media belong to which item, and which files to this resource.

        A medium of a private item is private, whatever it says itself; so are its files.
        """
        reconciler = self._reconciler
        for reference in () if is_shown else as_list(node.get("o:media")):
            if type(reference) is dict:
                reconciler.item_of.update(dict.fromkeys(links_in(reference, values), record))
        if type(item := node.get("o:item")) is dict:
            reconciler.item_of.update((record, term) for term in links_in(item, values))
        for url in (node.get("o:original_url"), *_urls(node.get("o:thumbnail_urls"))):
            if isinstance(url, str):
                reconciler.note_file(url, record)
        # These may also be a stock picture, which is no stored file.
        for url in _urls(node.get("thumbnail_display_urls")):
            reconciler.note_stored_file(url, record)


def _urls(sizes: Any) -> list[str]:
    """Return the URLs in an object that maps thumbnail sizes to URLs."""
    return [url for url in sizes.values() if isinstance(url, str)] if type(sizes) is dict else []
