"""Omeka S exports. They look like JSON-LD, but a JSON-LD parser would publish what is private."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.json_contexts import saved_context
from gmn_toolkit.readers.json_preparation import object_lines
from gmn_toolkit.readers.omeka import detection
from gmn_toolkit.readers.omeka.contexts import SavedPages, Vocabulary, definitions
from gmn_toolkit.readers.omeka.rdf_exports import clean_rdf_exports
from gmn_toolkit.readers.omeka.reconciliation import Ledger
from gmn_toolkit.readers.omeka.resources import Export, ResourceReader
from gmn_toolkit.readers.omeka.templates import Templates, names_of
from gmn_toolkit.readers.omeka.value_terms import Values
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import Item

_JSON_PAGE = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*\]\s*\Z|\{\s*"errors")')
_LONGEST_ERROR = 300


def is_json_page(file: InputFile) -> bool:
    """Omeka sends empty pages and errors as JSON, whatever format was asked for."""
    return _JSON_PAGE.match(file.head()) is not None


class OmekaReader:
    """Serves a whole run, since one file's privacy and context bear on all the others."""

    def __init__(
        self, json_files: Sequence[InputFile], reading: Reading, options: ReadOptions
    ) -> None:
        self._reading = reading
        self._options = options
        self._ledger = Ledger(reading, options)
        self._saved = SavedPages(json_files)
        templates = Templates(options, self._saved)
        self._resources = ResourceReader(reading, self._ledger, templates, options.include_internal)
        self._values: dict[tuple[tuple[str, str], ...], Values] = {}
        self._path = Path()
        self._last: tuple[list[Any], Values, str | None] | None = None

    def take(self, items: Iterable[Item], file: InputFile) -> Iterator[Item]:
        """Reads the items that are Omeka's, and passes the others on."""
        self._path, self._resources.export, self._last = file.path, Export(), None
        for item in items:
            value = item.value
            if error := detection.error_text(value):
                raise GmnError(
                    f"{file.name}, line {item.line}: this is an error page of Omeka, not an "
                    f"export. It says: {error[:_LONGEST_ERROR]}. Download the page again."
                )
            if detection.is_template(value):
                self._resources.export.template_names |= names_of([value])
            elif type(value) is dict and "o:id" in value and "@graph" not in value:
                self._read(value, item.line, [], is_plain="false" not in item.text)
            elif detection.is_site_context(value):
                self._resources.export, self._last = _export_of(value), None
            elif detection.may_hold_omeka(item.text) and detection.is_omeka(value):
                if rest := self._take_from(value, [], object_lines(item, file.name)):
                    yield Item(rest, item.line, "")
            else:
                yield item

    def finish(self) -> None:
        clean_rdf_exports(self._reading, self._ledger, self._options.include_internal)
        readers = self._values.values()
        self._ledger.settle(
            {term for values in readers for term in values.linked.values()},
            {term for values in readers for term in values.typed_in},
        )

    def _take_from(self, value: Any, contexts: list[Any], lines: dict[int, int]) -> Any:
        """Reads the resources in a list or under ``@graph``, and returns what is left."""
        if isinstance(value, list):
            return [rest for each in value if (rest := self._take_from(each, contexts, lines))]
        if not isinstance(value, dict):
            return value
        own = {key: member for key, member in value.items() if key != "@graph"}
        is_omeka = detection.is_omeka([own, {"@context": contexts}])
        if is_omeka and own.keys() - {"@context"}:
            self._read(own, lines[id(value)], contexts)
        if "@graph" not in value:
            return None if is_omeka else value
        inner = [*contexts, *detection.as_list(value.get("@context", []))]
        rest = self._take_from(value["@graph"], inner, lines)
        if is_omeka:
            return rest and {"@context": value.get("@context", []), "@graph": rest}
        return own | {"@graph": rest or []}

    def _read(
        self, node: dict[str, Any], line: int, outer: list[Any], is_plain: bool = False
    ) -> None:
        contexts = [*outer, *detection.as_list(node.get("@context"))]
        if self._last is None or self._last[0] != contexts:
            defined = self._outer_definitions() | definitions(contexts)
            if "gmn" in defined:
                self._reading.files[-1].gmn_namespaces.add(defined["gmn"])
            values = self._values_for(tuple(defined.items()))
            self._last = contexts, values, detection.site_of_context(contexts)
        self._resources.read(node, line, *self._last[1:], is_plain)

    def _outer_definitions(self) -> dict[str, str]:
        """The context that ``gmn fetch`` put in the file, else the one given, else one nearby."""
        if (own := self._resources.export.context) is not None:
            return self._given_context | own
        return self._given_context or self._saved.context_nearest_to(self._path)

    @cached_property
    def _given_context(self) -> dict[str, str]:
        return definitions(saved_context(self._options.context)) if self._options.context else {}

    def _values_for(self, defined: tuple[tuple[str, str], ...]) -> Values:
        if defined not in self._values:
            vocabulary = Vocabulary(dict(defined), self._options.ontology)
            self._values[defined] = Values(vocabulary, self._options)
        return self._values[defined]


def _export_of(head: dict[str, Any]) -> Export:
    export = Export(definitions(head["@context"]))
    if isinstance(download := head.get(detection.DOWNLOAD), dict):
        export.saw_everything = download.get("saw_everything") is True
        export.template_names = names_of(detection.as_list(download.get("templates")))
    return export
