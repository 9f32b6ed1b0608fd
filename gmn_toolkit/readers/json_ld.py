"""The reader of JSON-LD, and of JSON that is nearly so: no context, bare links, no ids."""

import difflib
import json
import re
from collections.abc import Iterable
from functools import cache
from itertools import islice
from typing import Any
from urllib.parse import unquote

import pyoxigraph

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import nearest
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import is_absolute, legal_iri, legal_language, resolve_id
from gmn_toolkit.rdf.namespaces import RDF, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, iri, is_iri, literal, local_name, text_of
from gmn_toolkit.readers.json_definitions import UNMAPPED
from gmn_toolkit.readers.json_preparation import MARKER, JsonObject, Preparer
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.json_text import Item

_BATCH = 500
# The parser quotes what it stumbled on, which may be a note.
_QUOTATION = re.compile(r"""(['"])(?!@\w+\1).*\1""", re.DOTALL)
_TEXT_AS_LINK = "Text under a property that takes links was read as a link where it names one."
_REAL_SCHEME = re.compile(r"<(https?|urn|tag|info):")


def read_json_ld(items: Iterable[Item], reading: Reading, options: ReadOptions) -> None:
    """Add the statements in one file's JSON values to the reading."""
    reader = _Reader(reading, options)
    remaining = iter(items)
    while batch := list(islice(remaining, _BATCH)):
        reader.read(batch)


class _Reader:
    """A reader of one JSON-LD file, which parses in batches and finds each statement's line."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self.reading = reading
        self.options = options
        self.preparer = Preparer(reading, options)
        self.context = self.preparer.contexts.outermost()
        self.takes_links = cache(options.ontology.takes_links)
        self.is_internal = cache(options.ontology.is_internal)
        self.annotations = {
            local_name(term): (term, annotated)
            for term, annotated in options.ontology.graph.pairs(RECIPE.annotates)
        }
        self.nodes: dict[str, Term | None] = {}
        self.reported: set[object] = set()
        self.faulty: set[str] = set()
        self.line = 0
        self.holder: JsonObject | None = None
        self.about: tuple[Term | None, Term | None] = None, None
        """The record and the property whose value is being read."""

    def read(self, batch: list[Item]) -> None:
        """Add a batch of records to the reading; raise ``GmnError`` at one that is not JSON-LD."""
        self.preparer.objects.clear()
        records = [self.preparer.prepare(item) for item in batch]
        try:
            quads = self.parse(records)
        except SyntaxError as error:
            line = next(
                (i.line for i, r in zip(batch, records, strict=True) if self.is_invalid(r)), 1
            )
            cause = _QUOTATION.sub("…", error.msg).rstrip(".")
            name = self.reading.files[-1].name
            raise GmnError(
                f"{name}, line {line}: this record is not valid JSON-LD: {cause}."
            ) from error
        self.add_quads(quads, batch[0].line)

    def parse(self, records: list[Any]) -> list[pyoxigraph.Quad]:
        """Return the quads of prepared records, faulty IRIs and languages included."""
        document = json.dumps({"@context": self.context, "@graph": records})
        # A strict parser drops statements with a faulty IRI or language without a word.
        syntax = pyoxigraph.RdfFormat.JSON_LD
        return list(pyoxigraph.parse(document, syntax, base_iri=self.options.base, lenient=True))

    def is_invalid(self, record: Any) -> bool:
        """Return whether the parser refuses this prepared record."""
        try:
            self.parse([record])
        except SyntaxError:
            return True
        return False

    def add_quads(self, quads: list[pyoxigraph.Quad], first_line: int) -> None:
        """Add parsed quads to the reading, each with the line of its JSON object."""
        objects = self.preparer.objects
        subjects: dict[int | None, Any] = {}
        current: dict[Any, int] = {}
        linked = {quad.object for quad in quads}
        for quad in quads:
            if quad.predicate.value == MARKER:
                subjects[number := int(quad.object.value)] = quad.subject  # type: ignore[union-attr]
                current.setdefault(quad.subject, number)
        for quad in quads:
            if quad.predicate.value == MARKER:
                current[quad.subject] = int(quad.object.value)  # type: ignore[union-attr]
                continue
            holder = objects[current[quad.subject]] if quad.subject in current else None
            self.line = holder.line if holder else first_line
            if isinstance(quad.graph_name, pyoxigraph.NamedNode):
                self.flag_once("named-graph", graph=quad.graph_name.value)
            self.holder, self.about = holder, (None, None)
            # A record inside another is reported there, where it is known whether it is a note's.
            subject = self.node(quad.subject, is_quiet=quad.subject in linked)
            predicate = self.node(quad.predicate)
            self.about = subject, predicate
            value = self.value(quad.object, is_class=predicate == RDF.type)
            if not (subject and predicate and value):
                continue
            term, annotated = self.annotations.get(local_name(predicate), (predicate, ""))
            # A marriage number inside a spouse object is about the marriage, not the spouse.
            is_inside = annotated and holder and holder.key.endswith(local_name(annotated))
            outer = subjects.get(holder.parent) if is_inside and holder else None
            if outer is not None and (record := self.node(outer)):
                subject = self.reading.annotate((record, annotated, subject), self.line)
            self.add_statement(subject, term, value)

    def add_statement(self, subject: Term, predicate: Term, value: Term) -> None:
        """Add a statement, reading text as a link where links belong; report an unknown key."""
        reading, line = self.reading, self.line
        term = value if predicate == RDF.type and is_iri(value) else predicate
        if term.startswith(UNMAPPED, 1):
            self.flag_unknown_key(subject, term)
            return
        if not _REAL_SCHEME.match(term):
            self.flag_once("unknown-prefix", prefix=text_of(term).partition(":")[0])
        if value[-1] == '"' and self.takes_links(predicate) and (text := text_of(value).strip()):
            link = self.link(text)
            if link and len(text.split()) == 1 and self.holder and self.holder.has_context:
                self.preparer.depart(_TEXT_AS_LINK, line)
            if link and not is_absolute(text):
                reading.add_text_or_link(subject, predicate, value, link, line)
                return
            value = link or value
        reading.add(subject, predicate, value, line)

    def node(self, node: Any, *, is_quiet: bool = False) -> Term | None:
        """Return the term for a parsed IRI or blank node, or None for an IRI beyond repair.

        A faulty IRI is reported, unless ``is_quiet``.
        """
        if isinstance(node, pyoxigraph.BlankNode):
            return self.blank(f"_:{node.value}")
        address = node.value
        if address not in self.nodes:
            mended = legal_iri(address) or resolve_id(address, self.options.base)
            self.nodes[address] = mended
            if mended != iri(address) and not (mended and address.startswith(UNMAPPED)):
                self.faulty.add(address)
        term = self.nodes[address]
        if address in self.faulty and not is_quiet:
            self.flag_on_value("id-repaired" if term else "id-invalid", term, id=address)
        return term

    def link(self, text: str) -> Term | None:
        """Return the IRI or blank node that a text names, or None."""
        if text.startswith("_:"):
            return self.blank(text)
        return resolve_id(text, self.options.base, self.preparer.contexts.prefixes)

    def blank(self, label: str) -> Term:
        """Return the reading's blank node for a label in this file."""
        node = self.nodes.get(label) or self.reading.new_blank_node()
        self.nodes[label] = node
        return node

    def value(self, value: Any, *, is_class: bool) -> Term | None:
        """Return the term for a parsed object, leaving off and reporting a bad language or type."""
        if (
            isinstance(value, pyoxigraph.NamedNode)
            and value.value.startswith(UNMAPPED)
            and not is_class
        ):
            # A word that the context calls an address, but does not define, is a relative one.
            return resolve_id(value.value[len(UNMAPPED) :], self.preparer.contexts.base, {})
        if not isinstance(value, pyoxigraph.Literal):
            return self.node(value)
        if value.language:
            language = legal_language(value.language)
            if language is None:
                self.flag_on_value("language-invalid", None, language=value.language)
            return literal(value.value, language=language)
        datatype = self.node(value.datatype)
        if datatype and datatype.startswith(UNMAPPED, 1):
            self.flag_on_value("unknown-key", None, key=datatype[len(UNMAPPED) + 1 : -1])
            datatype = None
        return literal(value.value, datatype)

    def flag_unknown_key(self, record: Term, term: Term) -> None:
        """Report once a key that no context defines.

        Its value is not shown, since it may be a note that was meant to be private.
        """
        key = unquote(term[len(UNMAPPED) + 1 : -1])
        if ("key", key) not in self.reported:
            self.reported.add(("key", key))
            meant = self.suggest_key(key, term)
            suggestion = {"suggestion": meant} if meant else {}
            line = self.holder.line_of(key) if self.holder else self.line
            self.reading.flag("unknown-key", line, record, None, None, key=key, **suggestion)

    def suggest_key(self, key: str, term: Term) -> str | None:
        """Return a known word that is like an unknown key, preferring the file's own context."""
        contexts, ontology = self.preparer.contexts, self.options.ontology
        words = {*contexts.shipped, *contexts.defined} - contexts.prefixes.keys() - {key}
        near = difflib.get_close_matches(key, sorted(words), 1, 0.75)
        if near or contexts.shipped:
            return next(iter(near), None)
        meant = nearest(term, [*ontology.shortcuts, *ontology.classes])
        return meant and prefixed(meant)

    def flag_on_value(self, rule: str, focus: Term | None, **texts: str) -> None:
        """Report a fault in the current value, unless it was reported already.

        The finding names the record and property, so that one on a note is withheld with the note.
        """
        record, path = self.about
        if record and path and rule == "id-invalid":
            self.reading.unread.add((record, path))
        # One for a note must not stand in for those of public values, nor the reverse.
        is_own = (record or "<")[0] == "_" or bool(path and self.is_internal(path))
        if (key := (rule, is_own and self.about, *texts.values())) not in self.reported:
            self.reported.add(key)
            details = {name: literal(text) for name, text in texts.items()}
            details |= {name: t for name, t in (("record", record), ("property", path)) if t}
            source = Source(self.reading.files[-1].name, self.line)
            self.reading.hits.append(Hit(rule, focus, details=details, source=source))

    def flag_once(self, rule: str, **texts: str) -> None:
        """Report a finding at the current line, unless this file already has the same one."""
        if (rule, *texts.values()) not in self.reported:
            self.reported.add((rule, *texts.values()))
            self.reading.flag(rule, self.line, None, None, None, **texts)
