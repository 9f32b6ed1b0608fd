"""The second pass: it decides which copy of a resource counts, and what must stay private."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.same_as_privacy import withhold_same_records
from gmn_toolkit.rdf.identifiers import legal_iri
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, is_blank, literal, text_of
from gmn_toolkit.readers.omeka.addresses import Address, api_address, mentions
from gmn_toolkit.readers.omeka.download_visibility import DownloadVisibility
from gmn_toolkit.readers.omeka.identities import Identities
from gmn_toolkit.readers.omeka.private_addresses import Privacy, PrivacyChecker
from gmn_toolkit.readers.omeka.resource_copies import ResourceCopy, current_copies, without_repeats
from gmn_toolkit.readers.omeka.sites import HOME, Sites, is_local
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.statement_edits import (
    annotation_rows,
    remove_rows,
    rename_records,
    rows_with,
)


class Reconciler:
    """What the first pass learns about resources, kept until ``reconcile`` can act on it all."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._options = options
        self._copies: list[ResourceCopy] = []
        self._files: dict[Term, Term] = {}
        self._stored_files: dict[str, set[Term]] = defaultdict(set)
        self.resources: dict[Term, Address | None] = {}
        """All that the exports describe, public or not."""
        self.item_of: dict[Term, Term] = {}
        """The item of each medium."""
        self.dropped: set[int] = set()
        """The rows to remove from the reading."""
        self.visibility = DownloadVisibility()

    def add_copy(self, copy: ResourceCopy) -> None:
        """Keep a copy of a public resource until ``reconcile`` accepts or drops it."""
        self._copies.append(copy)

    def note_file(self, url: str, medium: Term) -> None:
        """Record that a URL is a medium's file, so that it is withheld if the medium is private."""
        if not self.note_stored_file(url, medium) and (file := legal_iri(url)):
            self._files[file] = medium

    def note_stored_file(self, url: str, holder: Term) -> bool:
        """Record the resource that holds the stored file at a URL; return whether it names one.

        Omeka names a file at random, so that name is the same under every address and size.
        """
        names = [mention.id for mention in mentions(url) if mention.is_file]
        for name in names:
            self._stored_files[name].add(holder)
        return bool(names)

    def reconcile(self, linked: set[Term], typed_in: set[Term]) -> None:
        """Correct the reading: mark what is private, drop old copies and unify addresses.

        ``linked`` has the addresses in the links that Omeka made, and ``typed_in`` those that
        editors typed.
        """
        reading = self._reading
        others = (self.item_of.keys() | reading.private_records) - self.resources.keys()
        addresses = self.resources | {term: api_address(term[1:-1]) for term in others}
        if not addresses and not reading.omeka_ids:
            remove_rows(reading, self.dropped)
            return
        exported = {address.site for address in addresses.values() if address}
        sites = Sites(self._options.omeka, exported)
        identities = Identities(reading, addresses, sites, self._options.ontology)
        if not self._options.include_internal:
            withhold_same_records(reading, lambda term: identities.with_aliases([term]))
        private = identities.with_aliases(reading.private_records)
        private |= identities.with_aliases(m for m, item in self.item_of.items() if item in private)
        reading.private_records |= private
        hidden = set(private)
        if not self._options.include_internal:
            hidden |= self._find_hidden_terms(sites, identities, linked, typed_in)
        hits = self._accept_copies(sites, identities, hidden)
        hits += self._site_findings(sites, exported)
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

    def _find_hidden_terms(
        self, sites: Sites, identities: Identities, linked: set[Term], typed_in: set[Term]
    ) -> set[Term]:
        """Return the addresses and texts to withhold because they may reveal a private resource."""
        reading, addresses = self._reading, identities.addresses
        private = reading.private_records
        partial, whole = self._partial_sites(sites)
        # With a key, Omeka also links to private items, which may be on pages that are not here.
        keyed = {sites.name(site) for site in self.visibility.private_owners}
        absent = filter(None, (api_address(term[1:-1]) for term in linked - addresses.keys()))
        # Omeka hides the media of a private item, but still links to them.
        visible = [
            address
            for address in absent
            if (name := sites.name(address.site)) not in keyed
            and not (address.kind == "media" and name in whole)
        ]
        checker = PrivacyChecker(
            sites,
            [*filter(None, addresses.values()), *visible],
            filter(None, map(addresses.get, private)),
            {name: not private.isdisjoint(of) for name, of in self._stored_files.items()},
            partial,
        )
        terms = reading.terms.keys() - addresses.keys()
        # Beside some pages of a site, a link from another file may well be to the other pages.
        assumed_public = {
            term
            for term, address in identities.in_use.items()
            if term not in typed_in and sites.name(address.site) not in whole | keyed
        }
        found = checker.non_public_terms(terms, assumed_public)
        if len(identities.site_names) > 1:
            found |= checker.non_public_terms(addresses.keys() - private, ())
        for record, (site, number) in reading.omeka_ids.items():
            if record not in private and (privacy := checker.privacy_of_row(site, number, whole)):
                found[record] = privacy
        self._report_doubtful_addresses(
            {t for t, privacy in found.items() if privacy == Privacy.DOUBTFUL}
        )
        hidden = {*found, *(file for file, medium in self._files.items() if medium in private)}
        return hidden | {
            text
            for copy in self._copies
            for text, target in copy.quoted_titles
            if target in hidden or target in private
        }

    def _partial_sites(self, sites: Sites) -> tuple[set[str], set[str]]:
        """Return the sites that may lack private resources, and those of them fetched whole."""
        claims: dict[str, set[bool | None]] = defaultdict(set)
        for address in {each.site for each in self.resources.values() if each}:
            if not self._is_all_public(sites, address):
                claims[sites.name(address)] |= self.visibility.recorded.get(address, {None})
        partial = {name for name, records in claims.items() if True not in records}
        return partial, {name for name in partial if False in claims[name]}

    def _is_all_public(self, sites: Sites, site: str) -> bool:
        """Return whether the project says a site has nothing private, and its exports agree."""
        return sites.has_nothing_private(site) and site not in self.visibility.private_owners

    def _report_doubtful_addresses(self, doubtful: set[Term]) -> None:
        """Report each statement that is withheld for a doubtful address, without the address.

        Nothing else tells the editor that a value was held back.
        """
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
        """Keep the current copies of each resource that is not hidden, and return their findings.

        The other copies are dropped. A record that may lack private values is marked as partly
        seen.
        """
        reading, renamed = self._reading, identities.renamed
        by_record = defaultdict(list)
        for copy in self._copies:
            by_record[renamed.get(copy.record, copy.record)].append(copy)
        names = {"", *(each.site for each in self.resources.values() if each)}
        all_public = {site for site in names if self._is_all_public(sites, site)}
        proven = set(filter(self.visibility.has_proven_full_access, names))
        seen_whole, accepted = set(), []
        for record, copies in by_record.items():
            if any(copy.record in hidden for copy in copies):
                for copy in copies:
                    self.dropped.update(copy.rows)
                    reading.withhold_record(record, (reading.objects[row] for row in copy.rows))
                continue
            for copy in (
                copies if len(copies) == 1 else current_copies(copies, reading, self.dropped)
            ):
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

    def _accept(self, copy: ResourceCopy, hidden: set[Term]) -> Iterable[Hit]:
        """Record a copy's title and withheld values; return its findings on nothing hidden."""
        if copy.title and copy.title_value not in hidden:
            self._reading.titles[copy.record] = copy.title
        for value in copy.private_values:
            self._reading.withhold_value(value.subject, value.predicate, value.links_to)
        if copy.labels:
            self.dropped.update(row for row, target in copy.labels if target in hidden)
        return [hit for hit, under in copy.hits if hidden.isdisjoint((under, hit.focus, hit.value))]

    def _drop_unmarked_repeats(self, copies: list[ResourceCopy], identities: Identities) -> None:
        """Drop the statements of other files that repeat a value which an export marks private.

        A table or an RDF export of the same item holds its private values with no mark.
        """
        reading, same = self._reading, identities.record_of
        private_statements = {
            (same(value.subject), value.predicate, text)
            for copy in copies
            for value in copy.private_values
            for text in (value.text and _normalise_text(value.text), *map(same, value.links_to))
        }
        if not private_statements or len(reading.files) == 1:
            return
        marked = {row for copy in copies if copy.private_values for row in copy.rows}
        holders = identities.with_aliases(record for record, _, _ in private_statements)
        repeats = set()
        for row in rows_with(reading.subjects, holders):
            value = reading.possible_links.get(row, reading.objects[row])
            about = same(reading.subjects[row]), reading.predicates[row]
            forms = (_normalise_text(text_of(reading.objects[row])), same(value))
            if row not in marked and any((*about, form) in private_statements for form in forms):
                repeats.add((reading.subjects[row], about[1], reading.objects[row]))
                self.dropped.add(row)
                reading.unread.add((reading.subjects[row], about[1]))
        self.dropped.update(annotation_rows(reading, repeats))
        reading.hits[:] = [h for h in reading.hits if (h.focus, h.path, h.value) not in repeats]

    def _site_findings(self, sites: Sites, exported: set[str]) -> Iterable[Hit]:
        """Yield a finding for each exported site that is local or contradicts ``gmn.toml``."""
        for site in sorted(exported):
            details = {"site": literal(site)}
            if is_local(sites.public(site)):
                yield Hit("omeka-local-address", details={"site": literal(sites.public(site))})
            elif sites.settings.site and HOME not in map(sites.name, exported):
                yield Hit("omeka-other-site", details=details)
            if sites.has_nothing_private(site) and site in self.visibility.private_owners:
                yield Hit("omeka-not-all-public", details=details)


def _normalise_text(text: str) -> str:
    """Return the text with single spaces and composed accents, as a table's names are read."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _move_edit_pages(reading: Reading, sites: Sites, exported: Iterable[str]) -> None:
    """Point the edit links of all statements at their site's published address."""
    for site in exported:
        if (public := sites.public(site)) != site:
            reading.places[:] = [_with_public_url(place, site, public) for place in reading.places]


def _with_public_url(place: int | Source, site: str, public: str) -> int | Source:
    """Return the place with ``public`` for ``site`` in its edit link, if it has such a link."""
    if isinstance(place, int) or not (place.url or "").startswith(f"{site}/admin/"):
        return place
    return place._replace(url=public + str(place.url)[len(site) :])
