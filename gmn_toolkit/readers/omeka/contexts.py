"""The meaning of an export's keys. Omeka names its context only by URL, which is never fetched."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES, legal_iri
from gmn_toolkit.rdf.namespaces import GMN, RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, local_name
from gmn_toolkit.readers.omeka.detection import as_list, is_site_context, is_template
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items
from gmn_toolkit.system.size_limits import MIB

# Every Omeka S site has the first three. Old releases of NumericDataTypes use the fourth.
ASSUMED_PREFIXES = DEFAULT_PREFIXES | {
    "bibo": "http://purl.org/ontology/bibo/",
    "dctype": "http://purl.org/dc/dcmitype/",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "o-module-numeric-xsd": XSD.address,
}
_FULL_NAMESPACES = {address[:-1]: address for address in ASSUMED_PREFIXES.values()}
_SCHEMES = ("http", "https", "urn", "tag", "info")


class ResolvedKey(NamedTuple):
    """A key, class or datatype as it is written, with its IRI and how to read its values."""

    key: str
    term: Term | None
    unknown_prefix: str | None
    takes_links: bool
    is_note: bool
    annotates: bool
    """It is said of a value, as a marriage number is, even inside the linked object."""
    private: bool = False
    language: str | None = None
    datatype: str | None = None


def is_bookkeeping(key: str) -> bool:
    """Return whether a key has a prefix of Omeka or its modules: ``o`` or ``o-…``."""
    return key.startswith(("o:", "o-"))


def definitions(context: Any) -> dict[str, str]:
    """Return the IRI of each prefix and term that a JSON-LD context defines inline.

    A well-known namespace that lacks its final ``#`` or ``/`` is completed.
    """
    found = {}
    for part in as_list(context):
        for name, meaning in part.items() if isinstance(part, dict) else ():
            address = meaning.get("@id") if isinstance(meaning, dict) else meaning
            if isinstance(address, str):
                found[name] = _FULL_NAMESPACES.get(address.strip(), address.strip())
    return found


class Vocabulary:
    """The prefixes of one context. ``name(key)`` resolves a JSON key with them, and is cached."""

    def __init__(self, defined: Mapping[str, str], ontology: Ontology) -> None:
        self.prefixes = ASSUMED_PREFIXES | dict(defined)
        self._ontology = ontology
        self.name = cache(self._resolve)
        self.is_like_a_note = cache(self._is_like_a_note)

    def _is_like_a_note(self, term: Term) -> bool:
        """Return whether a property is internal, or is unknown and resembles an internal one."""
        ontology = self._ontology
        return ontology.is_internal(term) or (
            term not in ontology.properties and ontology.resembles_internal(term)
        )

    def _resolve(self, key: str) -> ResolvedKey:
        """Expand a key such as ``dcterms:title`` to its IRI, noting a prefix that is unknown."""
        text = key if ":" in key else self.prefixes.get(key, self.prefixes.get("@vocab", "") + key)
        prefix, colon, rest = text.partition(":")
        is_defined = prefix in self.prefixes and not rest.startswith("//")
        # Omeka joins namespace and name even where JSON-LD would not, for want of a final # or /.
        term = legal_iri(self.prefixes[prefix] + rest if is_defined else text) if colon else None
        unknown_prefix = prefix if colon and not is_defined and prefix not in _SCHEMES else None
        if term is None:
            return ResolvedKey(key, None, unknown_prefix, False, False, False)
        return self.key_for_term(key, term, GMN[rest] if prefix == "gmn" else term, unknown_prefix)

    def key_for_term(
        self, key: str, term: Term, as_gmn: Term, unknown_prefix: str | None = None
    ) -> ResolvedKey:
        """Return the key resolved to ``term``, with what the ontology says of that property.

        ``as_gmn`` is the term to look up: a site may bind ``gmn:`` to another namespace.
        """
        name = local_name(as_gmn)
        ontology = self._ontology
        is_note = ontology.is_internal(as_gmn)
        annotates = bool(ontology.graph.objects(GMN[name], RECIPE.annotates))
        return ResolvedKey(
            key, term, unknown_prefix, ontology.takes_links(as_gmn), is_note, annotates
        )


class SavedPages:
    """The saved contexts and templates among the inputs, wherever they come in the order."""

    def __init__(self, files: Sequence[InputFile]) -> None:
        self._files = files

    def context_nearest_to(self, page: Path) -> dict[str, str]:
        """Return the definitions of the saved context nearest to a page; Omeka's own come first.

        Each site's pages may have their own context, in their own folder.
        """
        folders = set(page.resolve().parents)

        def nearness(path: Path) -> tuple[object, ...]:
            shared = len(folders.intersection(path.parents))
            return "o" in self._contexts[path], shared, -len(path.parts), path

        return self._contexts[max(self._contexts, key=nearness)] if self._contexts else {}

    @cached_property
    def templates(self) -> list[dict[str, Any]]:
        """Return the templates in saved pages of ``/api/resource_templates``."""
        return [
            item.value
            for file, opening in self._first_values.items()
            if opening and is_template(opening[0])
            for item in json_items(file)
            if is_template(item.value)
        ]

    @cached_property
    def _contexts(self) -> dict[Path, dict[str, str]]:
        """Return the definitions of each input file that is a saved context, by its path."""
        return {
            file.path.resolve(): definitions(opening[0]["@context"])
            for file, opening in self._first_values.items()
            if len(opening) == 1 and is_site_context(opening[0])
        }

    @cached_property
    def _first_values(self) -> dict[InputFile, list[Any]]:
        """Return the first two JSON values of each small file, which show what kind it is."""
        openings = {}
        for file in self._files:
            with suppress(GmnError, OSError):  # It is reported when the file's turn comes.
                if file.size < 4 * MIB:
                    openings[file] = [item.value for item in islice(json_items(file), 2)]
        return openings
