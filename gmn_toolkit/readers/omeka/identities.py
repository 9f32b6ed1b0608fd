"""The terms that stand for one Omeka resource, and the one address that is published for it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, iri
from gmn_toolkit.readers.omeka.addresses import Address, api_address, page_address
from gmn_toolkit.readers.omeka.sites import Sites
from gmn_toolkit.readers.statement_edits import rows_with

_OF_A_SITE = re.compile(r"<(?P<site>(?i:https?)://[^?#]+?)/(?:api|api-local|admin|s|files)/")


class Identities:
    """An index from each address of a resource to its record, the IRI that is published.

    ``renamed`` maps each term that must be replaced in the reading to its replacement.
    """

    def __init__(
        self,
        reading: Reading,
        addresses: Mapping[Term, Address | None],
        sites: Sites,
        ontology: Ontology,
    ) -> None:
        """Build the index. ``addresses`` has each resource that is described or known private."""
        self.addresses = addresses
        self.renamed: dict[Term, Term] = {}
        self.in_use: dict[Term, Address] = {}
        """The other API addresses in the input."""
        self._sites = sites
        self._records: dict[tuple[str, str], Term] = {}
        self._rows: dict[Term, Term] = {}
        """A table's rows stay records of their own, but share the privacy of their items."""
        self._index_resources()
        self.site_names = {name for name, _ in self._records}
        self._index_other_addresses(reading, ontology)
        self._match_table_rows(reading)
        self._aliases: dict[Term, list[Term]] = defaultdict(list)
        for term, record in (self.renamed | self._rows).items():
            self._aliases[record].append(term)

    def record_of(self, term: Term) -> Term:
        """Return the record of the resource that a term stands for, or else the term itself."""
        return self._rows.get(term) or self.renamed.get(term, term)

    def with_aliases(self, terms: Iterable[Term]) -> set[Term]:
        """Return the terms together with all others that stand for the same resources."""
        records = set(map(self.record_of, terms))
        return records.union(*(self._aliases.get(record, ()) for record in records))

    def _index_resources(self) -> None:
        """Choose one published IRI for each resource, and list its other IRIs in ``renamed``."""
        sites = self._sites
        spellings = {address.site for address in self.addresses.values() if address}
        by_spelling = {site: (sites.name(site), sites.public(site)) for site in spellings}
        # In order, so that the address that wins does not depend on the order of the files.
        for term in sorted(self.addresses):
            if address := self.addresses[term]:
                name, public = by_spelling[address.site]
                own = term
                if public != address.site:
                    own = iri(f"{public}/api/{address.kind}/{address.number}")
                record = self._records.setdefault((name, address.number), own)
                if record != term:
                    self.renamed[term] = record

    def _index_other_addresses(self, reading: Reading, ontology: Ontology) -> None:
        """Add to ``renamed`` the links that use another name of a site, or a resource's page."""
        sites, pages = self._sites, {}
        same = {other for _, other in reading.same_as}
        terms = (reading.terms.keys() | reading.privately_linked | same) - self.addresses.keys()
        for match in filter(None, map(_OF_A_SITE.match, terms)):
            term, site = match.string, match["site"]
            if (public := sites.public(site)) != site:
                self.renamed[term] = f"<{public}{term[match.end('site') :]}"
            if address := api_address(term[1:-1]):
                self.in_use[term] = address
                if record := self._record_at(address):
                    self.renamed[term] = record
            elif (address := page_address(term[1:-1])) and (record := self._record_at(address)):
                pages[term] = record
        # A page stays a page, unless it stands where only a record can.
        uses = {
            (reading.predicates[r], reading.objects[r]) for r in rows_with(reading.objects, pages)
        }
        self.renamed |= {page: pages[page] for path, page in uses if ontology.takes_links(path)}
        self.renamed |= {page: pages[page] for page in same & pages.keys()}

    def _record_at(self, address: Address) -> Term | None:
        """Return the record of the known resource at this address, or None."""
        return self._records.get((self._sites.name(address.site), address.number))

    def _match_table_rows(self, reading: Reading) -> None:
        """Tie each table row that has an ``o:id`` to its resource, if exactly one fits."""
        for row, (site, number) in reading.omeka_ids.items():
            names = self.site_names
            if site and (own := self._sites.name(site)) in names:
                names = {own}
            elif site:
                names = {name for name in names if self._sites.may_be(site, name)}
            records = {self._records.get((name, number)) for name in names} - {None}
            if len(records) == 1 and not self.addresses.get(row) and row not in self.renamed:
                self._rows[row] = records.pop() or row
