"""The entry to the Omeka reader: it picks Omeka's resources out of JSON files and reads them."""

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
from gmn_toolkit.readers.omeka.reconciliation import Reconciler
from gmn_toolkit.readers.omeka.resources import ExportHeader, ResourceReader
from gmn_toolkit.readers.omeka.templates import Templates, template_names_by_number
from gmn_toolkit.readers.omeka.value_terms import ValueReader
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import Item

_JSON_PAGE = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*\]\s*\Z|\{\s*"errors")')
_LONGEST_ERROR = 300


def is_json_page(file: InputFile) -> bool:
    """Return whether a file is an empty JSON array or an Omeka error page.

    Omeka sends empty pages and errors as JSON, whatever format was asked for.
    """
    return _JSON_PAGE.match(file.head()) is not None


class OmekaReader:
    """The reader of a run's Omeka exports. Call ``take`` for each JSON file, then ``finish``.

    One serves the whole run, since one file's privacy and context bear on all the others.
    """

    def __init__(
        self, json_files: Sequence[InputFile], reading: Reading, options: ReadOptions
    ) -> None:
        self._reading = reading
        self._options = options
        self._reconciler = Reconciler(reading, options)
        self._saved = SavedPages(json_files)
        self._templates = Templates(options, self._saved)
        self._resources = ResourceReader(
            reading, self._reconciler, self._templates, options.include_internal
        )
        self._values: dict[tuple[tuple[str, str], ...], ValueReader] = {}
        self._path = Path()
        self._last: tuple[list[Any], ValueReader, str | None] | None = None

    def take(self, items: Iterable[Item], file: InputFile) -> Iterator[Item]:
        """Read the JSON values that are Omeka's, and yield the others for the JSON-LD reader.

        Raise ``GmnError`` for a saved error page.
        """
        self._path, self._resources.export, self._last = file.path, ExportHeader(), None
        for item in items:
            value = item.value
            if error := detection.error_text(value):
                raise GmnError(
                    f"{file.name}, line {item.line}: this is an error page of Omeka, not an "
                    f"export. It says: {error[:_LONGEST_ERROR]}. Download the page again."
                )
            if detection.is_template(value):
                self._resources.export.template_names |= template_names_by_number([value])
            elif type(value) is dict and "o:id" in value and "@graph" not in value:
                self._read_resource(value, item.line, [], is_plain="false" not in item.text)
            elif detection.is_site_context(value):
                self._resources.export, self._last = _parse_header(value), None
            elif detection.may_hold_omeka(item.text) and detection.is_omeka(value):
                if rest := self._take_from(value, [], object_lines(item, file.name)):
                    yield Item(rest, item.line, "")
            else:
                yield item

    def finish(self) -> None:
        """Reconcile duplicates, addresses and privacy across all input, once it has been read."""
        clean_rdf_exports(self._reading, self._reconciler, self._options.include_internal)
        readers = self._values.values()
        self._reconciler.reconcile(
            {term for values in readers for term in values.linked.values()},
            {term for values in readers for term in values.typed_in},
        )
        self._templates.report(self._reading)

    def _take_from(self, value: Any, contexts: list[Any], lines: dict[int, int]) -> Any:
        """Read the Omeka resources in a list or under ``@graph``, and return what is left."""
        if isinstance(value, list):
            return [rest for each in value if (rest := self._take_from(each, contexts, lines))]
        if not isinstance(value, dict):
            return value
        own = {key: member for key, member in value.items() if key != "@graph"}
        is_omeka = detection.is_omeka([own, {"@context": contexts}])
        if is_omeka and own.keys() - {"@context"}:
            self._read_resource(own, lines[id(value)], contexts)
        if "@graph" not in value:
            return None if is_omeka else value
        inner = [*contexts, *detection.as_list(value.get("@context", []))]
        rest = self._take_from(value["@graph"], inner, lines)
        if is_omeka:
            return rest and {"@context": value.get("@context", []), "@graph": rest}
        return own | {"@graph": rest or []}

    def _read_resource(
        self, node: dict[str, Any], line: int, outer: list[Any], is_plain: bool = False
    ) -> None:
        """Read one resource, with the prefixes of its own context and of the ``outer`` ones.

        ``is_plain`` says that nothing in the resource is marked private.
        """
        contexts = [*outer, *detection.as_list(node.get("@context"))]
        if self._last is None or self._last[0] != contexts:
            defined = self._outer_definitions() | definitions(contexts)
            if "gmn" in defined:
                self._reading.files[-1].gmn_namespaces.add(defined["gmn"])
            values = self._value_reader_for(tuple(defined.items()))
            self._last = contexts, values, detection.site_of_context(contexts)
        self._resources.read(node, line, *self._last[1:], is_plain)

    def _outer_definitions(self) -> dict[str, str]:
        """Return the prefixes from the export's head, else ``--context``, else a file nearby."""
        if (own := self._resources.export.context) is not None:
            return self._given_context | own
        return self._given_context or self._saved.context_nearest_to(self._path)

    @cached_property
    def _given_context(self) -> dict[str, str]:
        """Return the definitions in the ``--context`` file, if one was given."""
        return definitions(saved_context(self._options.context)) if self._options.context else {}

    def _value_reader_for(self, defined: tuple[tuple[str, str], ...]) -> ValueReader:
        """Return the value reader for these prefix definitions, making it on first use."""
        if defined not in self._values:
            vocabulary = Vocabulary(dict(defined), self._options.ontology)
            self._values[defined] = ValueReader(vocabulary, self._options)
        return self._values[defined]


def _parse_header(head: dict[str, Any]) -> ExportHeader:
    """Return the context, visibility and template names at the head of a fetched export."""
    export = ExportHeader(definitions(head["@context"]))
    if isinstance(download := head.get(detection.DOWNLOAD), dict):
        export.saw_everything = download.get("saw_everything") is True
        export.template_names = template_names_by_number(
            detection.as_list(download.get("templates"))
        )
    return export
