"""What the keys of an export mean. Omeka names its context only by URL, which is never fetched."""

from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES, legal_iri
from gmn_toolkit.rdf.namespaces import GMN, RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, local_name
from gmn_toolkit.readers.omeka.detection import as_list, is_site_context
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items
from gmn_toolkit.system.limits import MIB

# Every Omeka S site has the first three. Old releases of NumericDataTypes use the fourth.
_ASSUMED = DEFAULT_PREFIXES | {
    "bibo": "http://purl.org/ontology/bibo/",
    "dctype": "http://purl.org/dc/dcmitype/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "o-module-numeric-xsd": XSD.address,
}
_CUT_SHORT = {address[:-1]: address for address in _ASSUMED.values()}
_SCHEMES = ("http", "https", "urn", "tag", "info")


class Name(NamedTuple):
    """A key, class or datatype as it is written, with all that reading needs to know of it."""

    key: str
    term: Term | None
    unknown_prefix: str | None
    takes_links: bool
    is_note: bool
    annotates: bool
    """It is said of a value, as a marriage number is, even inside the linked object."""


def is_bookkeeping(key: str) -> bool:
    """Omeka keeps the prefixes ``o`` and ``o-…`` for itself and its modules."""
    return key.startswith(("o:", "o-"))


def definitions(context: Any) -> dict[str, str]:
    """The prefixes and terms that a context spells out."""
    found = {}
    for part in as_list(context):
        for name, meaning in part.items() if isinstance(part, dict) else ():
            address = meaning.get("@id") if isinstance(meaning, dict) else meaning
            if isinstance(address, str):
                found[name] = _CUT_SHORT.get(address.strip(), address.strip())
    return found


class Vocabulary:
    def __init__(self, defined: Mapping[str, str], ontology: Ontology) -> None:
        self.prefixes = _ASSUMED | dict(defined)
        self._ontology = ontology
        self.name = cache(self._name)
        self.is_like_a_note = cache(ontology.resembles_internal)

    def _name(self, key: str) -> Name:
        text = key if ":" in key else self.prefixes.get(key, self.prefixes.get("@vocab", "") + key)
        prefix, colon, rest = text.partition(":")
        known = prefix in self.prefixes and not rest.startswith("//")
        # Omeka joins namespace and name even where JSON-LD would not, for want of a final # or /.
        term = legal_iri(self.prefixes[prefix] + rest if known else text) if colon else None
        unknown_prefix = prefix if colon and not known and prefix not in _SCHEMES else None
        if term is None:
            return Name(key, None, unknown_prefix, False, False, False)
        as_gmn = GMN[rest] if prefix == "gmn" else term
        name = local_name(as_gmn)
        ontology = self._ontology
        is_note = ontology.is_internal(as_gmn)
        annotates = bool(ontology.graph.objects(GMN[name], RECIPE.annotates))
        return Name(key, term, unknown_prefix, ontology.takes_links(as_gmn), is_note, annotates)


class SavedContexts:
    """The saved ``api-context`` files among the inputs, wherever they come in the order."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self._paths = paths

    def nearest_to(self, page: Path) -> dict[str, str]:
        """Each site's pages may have their own context, in their own folder."""
        folders = set(page.resolve().parents)

        def nearness(path: Path) -> tuple[object, ...]:
            shared = len(folders.intersection(path.parents))
            return "o" in self._found[path], shared, -len(path.parts), path

        return self._found[max(self._found, key=nearness)] if self._found else {}

    @cached_property
    def _found(self) -> dict[Path, dict[str, str]]:
        found = {}
        for path in self._paths:
            if path.is_file() and path.stat().st_size < MIB:
                try:
                    items = list(islice(json_items(InputFile(path)), 2))
                except GmnError:
                    continue  # It is reported when the file's turn comes.
                if len(items) == 1 and is_site_context(items[0].value):
                    found[path.resolve()] = definitions(items[0].value["@context"])
        return found
