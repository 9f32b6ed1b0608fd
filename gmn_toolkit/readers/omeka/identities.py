"""Which terms of the input stand for one Omeka resource, and the address that is published."""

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
    def __init__(
        self,
        reading: Reading,
        addresses: Mapping[Term, Address | None],
        sites: Sites,
        ontology: Ontology,
    ) -> None:
        """``addresses`` has every resource that is described or known to be private."""
        self.addresses = addresses
        self.renamed: dict[Term, Term] = {}
        self.in_use: dict[Term, Address] = {}
        """The other API addresses in the input."""
        self._sites = sites
        self._records: dict[tuple[str, str], Term] = {}
        self._rows: dict[Term, Term] = {}
        """A table's rows stay records of their own, but share the privacy of their items."""
        self._note_resources()
        self.site_names = {name for name, _ in self._records}
        self._note_other_addresses(reading, ontology)
        self._note_rows(reading)
        self._names: dict[Term, list[Term]] = defaultdict(list)
        for term, record in (self.renamed | self._rows).items():
            self._names[record].append(term)

    def record_of(self, term: Term) -> Term:
        return self._rows.get(term) or self.renamed.get(term, term)

    def spread(self, terms: Iterable[Term]) -> set[Term]:
        """The terms, with all others that stand for the same resources."""
        records = set(map(self.record_of, terms))
        return records.union(*(self._names.get(record, ()) for record in records))

    def _note_resources(self) -> None:
        sites = self._sites
        spellings = {address.site for address in self.addresses.values() if address}
        known = {site: (sites.name(site), sites.public(site)) for site in spellings}
        # In order, so that the address that wins does not depend on the order of the files.
        for term in sorted(self.addresses):
            if address := self.addresses[term]:
                name, public = known[address.site]
                own = term
                if public != address.site:
                    own = iri(f"{public}/api/{address.kind}/{address.number}")
                record = self._records.setdefault((name, address.number), own)
                if record != term:
                    self.renamed[term] = record

    def _note_other_addresses(self, reading: Reading, ontology: Ontology) -> None:
        sites, pages = self._sites, {}
        terms = (reading.terms.keys() | reading.privately_linked) - self.addresses.keys()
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

    def _record_at(self, address: Address) -> Term | None:
        return self._records.get((self._sites.name(address.site), address.number))

    def _note_rows(self, reading: Reading) -> None:
        for row, (site, number) in reading.omeka_ids.items():
            names = self.site_names
            if site and (own := self._sites.name(site)) in names:
                names = {own}
            elif site:
                names = {name for name in names if self._sites.may_be(site, name)}
            records = {self._records.get((name, number)) for name in names} - {None}
            if len(records) == 1 and not self.addresses.get(row) and row not in self.renamed:
                self._rows[row] = records.pop() or row
