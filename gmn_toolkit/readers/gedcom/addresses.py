"""The addresses of a tree's records, and how other input spells them."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import quote, unquote

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import resolve_id
from gmn_toolkit.rdf.terms import Term, is_iri
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.statement_edits import rename_records
from gmn_toolkit.system.input_file import InputFile


class Addresses:
    """The IRIs of GEDCOM records, matched with the ways in which other input spells them."""

    def __init__(self, files: Sequence[InputFile], reading: Reading, base: str) -> None:
        self._files, self._reading, self._base = files, reading, base
        private = reading.private_records | reading.private_addresses
        with_private_values = {record for record, _ in reading.private_values}
        self._private = {_decoded(term) for term in private if _is_of_a_tree(term)}
        self._spellings: dict[str, set[Term]] = defaultdict(set)
        """For each decoded address, the ways in which other input wrote it."""
        for terms in (reading.terms, private, with_private_values, reading.privately_linked):
            for term in filter(_is_of_a_tree, terms):
                self._spellings[_decoded(term)].add(term)

    def assign(self, file: InputFile, records: list[Node]) -> dict[Node, Term]:
        """Return each record's address, and move what other input says of the record there.

        A tree percent-encodes its file's name. A table keeps ``gedcom/Città/I1`` as it was typed.
        """
        scope = _scope(file, self._files)
        addresses = {each: term for each in records if (term := self._address(scope, each))}
        renamed = {
            spelling: address
            for address in (addresses.values() if self._spellings else ())
            for spelling in self._spellings.pop(_decoded(address), ())
            if spelling != address
        }
        reading = self._reading
        reading.private_addresses |= reading.private_records & renamed.keys()
        rename_records(reading, renamed)
        reading.omeka_ids = {renamed.get(term, term): n for term, n in reading.omeka_ids.items()}
        return addresses

    def marked_private(self, file: InputFile, addresses: Mapping[Node, Term]) -> list[Node]:
        """Return the records that other input marks as private.

        A mark by the file's name alone holds even where a namesake has put a folder into the ids.
        """
        name = _encoded(_path_parts(file.path)[-1:])
        return [
            record
            for record, address in (addresses.items() if self._private else ())
            if _decoded(address) in self._private
            or _decoded(self._address(name, record) or "") in self._private
        ]

    def _address(self, scope: str, record: Node) -> Term | None:
        """Return the IRI ``gedcom/SCOPE/XREF`` under the base, or None for a record with no id."""
        if not record.xref:
            return None
        return resolve_id(f"gedcom/{scope}/{quote(record.xref[1:-1], safe='')}", self._base)


def _is_of_a_tree(term: Term) -> bool:
    """Return whether the term is an IRI that may name a GEDCOM record."""
    return "gedcom/" in term and is_iri(term)


def _decoded(address: Term) -> str:
    """Return what all spellings of an address share: no escapes, joined accents, single spaces."""
    return " ".join(unicodedata.normalize("NFC", unquote(address)).split())


def _scope(file: InputFile, all_files: Sequence[InputFile]) -> str:
    """Return the file's name, with as much of its path as tells it from the run's other files."""
    own = _path_parts(file.path)
    others = [_path_parts(other.path) for other in all_files if other.suffix == file.suffix]
    for length in range(1, len(own) + 1):
        if sum(other[-length:] == own[-length:] for other in others) == 1:
            return _encoded(own[-length:])
    return _encoded([file.path.name])


def _encoded(names: list[str]) -> str:
    """Return the names percent-encoded and joined by slashes."""
    return "/".join(quote(name, safe="", errors="replace") for name in names)


def _path_parts(path: Path) -> list[str]:
    """Return a file's folders, then its name without extension. A ``.gdz`` names its tree."""
    *folders, name = path.absolute().parts
    if name == "gedcom.ged" and folders[-1].lower().endswith(".gdz"):  # So it is called in each.
        name = folders.pop()
    return [*folders, Path(name.removesuffix(".gz")).stem]
