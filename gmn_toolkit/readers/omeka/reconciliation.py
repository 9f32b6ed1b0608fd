"""Settles what only the whole input can tell: which copy of an item counts, and what is private."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import legal_iri
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, is_blank, literal, text_of
from gmn_toolkit.readers.omeka.addresses import Address, api_address, mentions
from gmn_toolkit.readers.omeka.download_visibility import Sight
from gmn_toolkit.readers.omeka.identities import Identities
from gmn_toolkit.readers.omeka.private_addresses import Concealment, Privacy
from gmn_toolkit.readers.omeka.resource_copies import Copy, latest_of, without_repeats
from gmn_toolkit.readers.omeka.sites import HOME, Sites, is_local
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.statement_edits import annotating, remove_rows, rename_records, rows_with


class Ledger:
    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._options = options
        self._copies: list[Copy] = []
        self._files: dict[Term, Term] = {}
        self._stored_files: dict[str, set[Term]] = defaultdict(set)
        self.resources: dict[Term, Address | None] = {}
        """All that the exports describe, public or not."""
        self.item_of: dict[Term, Term] = {}
        self.dropped: set[int] = set()
        self.sight = Sight()

    def enter(self, copy: Copy) -> None:
        self._copies.append(copy)

    def note_file(self, url: str, medium: Term) -> None:
        if not self.note_stored_file(url, medium) and (file := legal_iri(url)):
            self._files[file] = medium

    def note_stored_file(self, url: str, holder: Term) -> bool:
        """Omeka names a file at random, so that name is the same under every address and size."""
        names = [mention.id for mention in mentions(url) if mention.is_file]
        for name in names:
            self._stored_files[name].add(holder)
        return bool(names)

    def settle(self, linked: set[Term], typed_in: set[Term]) -> None:
        """Given the addresses in the links that Omeka made, and those that editors typed."""
        reading = self._reading
        others = (self.item_of.keys() | reading.private_records) - self.resources.keys()
        addresses = self.resources | {term: api_address(term[1:-1]) for term in others}
        if not addresses and not reading.omeka_ids:
            remove_rows(reading, self.dropped)
            return
        exported = {address.site for address in addresses.values() if address}
        sites = Sites(self._options.omeka, exported)
        identities = Identities(reading, addresses, sites, self._options.ontology)
        private = identities.spread(reading.private_records)
        private |= identities.spread(m for m, item in self.item_of.items() if item in private)
        reading.private_records |= private
        hidden = set(private)
        if not self._options.include_internal:
            hidden |= self._conceal(sites, identities, linked, typed_in)
        hits = self._accept_copies(sites, identities, hidden)
        hits += self._about_the_sites(sites, exported)
        reading.hits[:] = [
            hit for hit in (*reading.hits, *without_repeats(hits)) if hit.value not in hidden
        ]
        remove_rows(reading, self.dropped)
        _move_edit_pages(reading, sites, exported)
        renamed = identities.renamed
        reading.private_addresses |= {renamed.get(term, term) for term in hidden}
        rename_records(reading, renamed)
        # One resource counts once, though a table has a row for it.
        reading.private_addresses |= reading.private_records
        reading.private_records = set(map(identities.record_of, reading.private_records))

    def _conceal(
        self, sites: Sites, identities: Identities, linked: set[Term], typed_in: set[Term]
    ) -> set[Term]:
        """All else that must be withheld for the sake of what is private, or may be."""
        reading, addresses = self._reading, identities.addresses
        private = reading.private_records
        partial, whole = self._partial_sites(sites)
        # With a key, Omeka also links to private items, which may be on pages that are not here.
        keyed = {sites.name(site) for site in self.sight.private_owners}
        absent = filter(None, (api_address(term[1:-1]) for term in linked - addresses.keys()))
        # Omeka hides the media of a private item, but still links to them.
        visible = [
            address
            for address in absent
            if (name := sites.name(address.site)) not in keyed
            and not (address.kind == "media" and name in whole)
        ]
        concealment = Concealment(
            sites,
            [*filter(None, addresses.values()), *visible],
            filter(None, map(addresses.get, private)),
            {name: not private.isdisjoint(of) for name, of in self._stored_files.items()},
            partial,
        )
        terms = reading.terms.keys() - addresses.keys()
        # Beside some pages of a site, a link from another file may well be to the other pages.
        vouched = {
            term
            for term, address in identities.in_use.items()
            if term not in typed_in and sites.name(address.site) not in whole | keyed
        }
        found = concealment.among(terms, vouched)
        if len(identities.site_names) > 1:
            found |= concealment.among(addresses.keys() - private, ())
        for record, (site, number) in reading.omeka_ids.items():
            if record not in private and (privacy := concealment.of_number(site, number, whole)):
                found[record] = privacy
        self._report_doubts({t for t, privacy in found.items() if privacy == Privacy.DOUBTFUL})
        hidden = {*found, *(file for file, medium in self._files.items() if medium in private)}
        return hidden | {
            text
            for copy in self._copies
            for text, target in copy.quoting
            if target in hidden or target in private
        }

    def _partial_sites(self, sites: Sites) -> tuple[set[str], set[str]]:
        """Those with resources that the input may lack; and of them, those fetched whole."""
        said: dict[str, set[bool | None]] = defaultdict(set)
        for address in {each.site for each in self.resources.values() if each}:
            if not self._is_all_public(sites, address):
                said[sites.name(address)] |= self.sight.recorded.get(address, {None})
        partial = {name for name, records in said.items() if True not in records}
        return partial, {name for name in partial if False in said[name]}

    def _is_all_public(self, sites: Sites, site: str) -> bool:
        return sites.has_nothing_private(site) and site not in self.sight.private_owners

    def _report_doubts(self, doubtful: set[Term]) -> None:
        """Without the address. Nothing else tells the editor that a value was held back."""
        reading = self._reading
        first_rows = {reading.subjects[r]: r for r in rows_with(reading.subjects, doubtful)[::-1]}
        for row in (*first_rows.values(), *rows_with(reading.objects, doubtful)):
            subject, predicate = reading.subjects[row], reading.predicates[row]
            if predicate not in (RDF.subject, RDF.object):
                is_named = not (is_blank(subject) or subject in doubtful)
                focus, path = (subject, predicate) if is_named else (None, None)
                reading.hits.append(
                    Hit("omeka-address-withheld", focus, path, source=reading.source(row))
                )

    def _accept_copies(self, sites: Sites, identities: Identities, hidden: set[Term]) -> list[Hit]:
        reading, renamed = self._reading, identities.renamed
        by_record = defaultdict(list)
        for copy in self._copies:
            by_record[renamed.get(copy.record, copy.record)].append(copy)
        names = {"", *(each.site for each in self.resources.values() if each)}
        all_public = {site for site in names if self._is_all_public(sites, site)}
        proven = set(filter(self.sight.is_proven, names))
        seen_whole, accepted = set(), []
        for record, copies in by_record.items():
            if any(copy.record in hidden for copy in copies):
                for copy in copies:
                    self.dropped.update(copy.rows)
                    reading.withhold_record(record, (reading.objects[row] for row in copy.rows))
                continue
            for copy in copies if len(copies) == 1 else latest_of(copies, reading, self.dropped):
                accepted.append(copy)
                address = self.resources[copy.record]
                site = address.site if address else ""
                if site in proven if copy.saw_everything is None else copy.saw_everything:
                    seen_whole.add(record)
        reading.partly_seen.update(
            record
            for record, address in self.resources.items()
            if (address.site if address else "") not in all_public
            and renamed.get(record, record) not in seen_whole
            and record not in hidden
        )
        self._drop_unmarked_repeats(accepted, identities)
        return [hit for copy in accepted for hit in self._accept(copy, hidden)]

    def _accept(self, copy: Copy, hidden: set[Term]) -> Iterable[Hit]:
        if copy.title and copy.title_value not in hidden:
            self._reading.titles[copy.record] = copy.title
        for value in copy.private_values:
            self._reading.withhold_value(value.subject, value.predicate, value.links_to)
        if copy.labels:
            self.dropped.update(row for row, target in copy.labels if target in hidden)
        return [hit for hit, under in copy.hits if hidden.isdisjoint((under, hit.focus, hit.value))]

    def _drop_unmarked_repeats(self, copies: list[Copy], identities: Identities) -> None:
        """A table or an RDF export of the same item holds its private values with no mark."""
        reading, same = self._reading, identities.record_of
        secrets = {
            (same(value.subject), value.predicate, text)
            for copy in copies
            for value in copy.private_values
            for text in (value.text and _tidied(value.text), *map(same, value.links_to))
        }
        if not secrets or len(reading.files) == 1:
            return
        marked = {row for copy in copies if copy.private_values for row in copy.rows}
        holders = identities.spread(record for record, _, _ in secrets)
        repeats = set()
        for row in rows_with(reading.subjects, holders):
            value = reading.possible_links.get(row, reading.objects[row])
            about = same(reading.subjects[row]), reading.predicates[row]
            forms = (_tidied(text_of(reading.objects[row])), same(value))
            if row not in marked and any((*about, form) in secrets for form in forms):
                repeats.add((reading.subjects[row], about[1], reading.objects[row]))
                self.dropped.add(row)
                reading.unread.add((reading.subjects[row], about[1]))
        self.dropped.update(annotating(reading, repeats))
        reading.hits[:] = [h for h in reading.hits if (h.focus, h.path, h.value) not in repeats]

    def _about_the_sites(self, sites: Sites, exported: set[str]) -> Iterable[Hit]:
        for site in sorted(exported):
            details = {"site": literal(site)}
            if is_local(sites.public(site)):
                yield Hit("omeka-local-address", details={"site": literal(sites.public(site))})
            elif sites.settings.site and HOME not in map(sites.name, exported):
                yield Hit("omeka-other-site", details=details)
            if sites.has_nothing_private(site) and site in self.sight.private_owners:
                yield Hit("omeka-not-all-public", details=details)


def _tidied(text: str) -> str:
    """Return the text with single spaces and composed accents, as a table's names are read."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _move_edit_pages(reading: Reading, sites: Sites, exported: Iterable[str]) -> None:
    for site in exported:
        if (public := sites.public(site)) != site:
            reading.places[:] = [_moved(place, site, public) for place in reading.places]


def _moved(place: int | Source, site: str, public: str) -> int | Source:
    if isinstance(place, int) or not (place.url or "").startswith(f"{site}/admin/"):
        return place
    return place._replace(url=public + str(place.url)[len(site) :])
