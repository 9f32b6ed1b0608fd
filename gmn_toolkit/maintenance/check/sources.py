"""The files under check, with the line of each statement."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.rules import DERIVED_FILE, shape_files, shape_groups
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal, is_text, literal, text_of
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.rdf_syntax import read_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.resources import HOME

VOCABULARY_FILE = "gmn.ttl"
SKELETON_FILE = "cidoc-crm.ttl"
_QUOTE = re.compile("[\"']")


@dataclass(frozen=True)
class Document:
    path: Path
    name: str
    group: str | None
    """The folder under ``shapes/``, or ``project``; None for a part of the ontology."""
    lines: dict[Triple, int]
    is_extension: bool = False

    @property
    def is_skeleton(self) -> bool:
        return self.path.name == SKELETON_FILE and not self.is_extension


def name_of(term: Term) -> str:
    """A term as it is written in Turtle."""
    if is_blank(term):
        return "[ … ]"
    return text_of(term) if is_literal(term) else prefixed(term)


class Sources:
    def __init__(self, home: Path, extensions: Sequence[Path], shapes: Sequence[Path]) -> None:
        """Whatever part ``home`` lacks is taken from the installed toolkit."""
        self.documents: list[Document] = []
        self._seen: set[tuple[Path, bool]] = set()
        own = {path.name: path for path in sorted((home / "ontology").glob("*.ttl"))}
        if not own and not any((home / "shapes").rglob("*.ttl")):
            raise GmnError(
                f"{home} has no Turtle files in ontology/ or shapes/. Name the folder that holds "
                "those two; a single file goes after --ontology or --shapes."
            )
        for path in sorted((HOME / "ontology").glob("*.ttl")):
            self._read(own.pop(path.name, path), None)
        for path in (*own.values(), *extensions):
            self._read(path, None, is_extension=True)
        for group in sorted({*shape_groups(), *shape_groups(home)}):
            for path in shape_files(group, home) or shape_files(group):
                self._read(path, group)
        loose = sorted(p for p in (home / "shapes").glob("*.ttl") if p.name != DERIVED_FILE)
        for path in (*loose, *shapes):
            self._read(path, "project")
        self.ontology = self.graph(None)
        self.groups = {d.group: self.graph(d.group) for d in self.documents if d.group}

    def graph(self, group: str | None) -> Graph:
        return Graph(triple for d in self.documents if d.group == group for triple in d.lines)

    def written(self) -> Iterator[tuple[Document, Triple]]:
        """Each statement that people write, which leaves out the CRM's skeleton."""
        for document in self.documents:
            if not document.is_skeleton:
                for triple in document.lines:
                    yield document, triple

    def hit(
        self,
        rule: str,
        node: Term,
        path: Term | None = None,
        value: Term | None = None,
        *,
        at: Source | None = None,
        **texts: str,
    ) -> Hit:
        """``texts`` fill the ``{?name}`` places of the rule's message."""
        details = {name: literal(text) for name, text in texts.items()}
        return self.placed(Hit(rule, node, path, value, details, at))

    def placed(self, hit: Hit) -> Hit:
        """The hit with its line, and with the named term that holds its node as the focus."""
        node, path, value = hit.focus or "", hit.path, hit.value
        if value and not path and not hit.source:  # A shape with a choice of paths names none.
            path = next((p for _, (s, p, o) in self.written() if (s, o) == (node, value)), None)
        source = hit.source or self.place(node, path, value)
        seen = set()
        while is_blank(node) and node in self._holders and node not in seen:
            seen.add(node)
            node, holding = self._holders[node]
            path = holding if path in (RDF.first, RDF.rest) else path
        value = None if value and is_blank(value) else value
        return replace(hit, focus=node, path=path, value=value, source=source)

    def owner(self, node: Term) -> Term:
        return self.placed(Hit("", node)).focus or node

    def place(self, node: Term, path: Term | None = None, value: Term | None = None) -> Source:
        """Of the statement; failing that of the property's last value, or of the node's first."""
        for pattern in ((node, path, value), (node, path, None), (node, None, None)):
            if source := self._places.get(pattern):
                return source
        if node in self._holders:
            return self.place(*self._holders[node], node)
        return Source(next(d.name for d in self.documents if d.path.name == VOCABULARY_FILE), 1)

    def order(self, term: Term) -> tuple[int, int]:
        """Where a term comes in the reading: of two that clash, the later is likelier the new."""
        source = self.place(term)
        return [document.name for document in self.documents].index(source.file), source.line or 0

    @cached_property
    def _places(self) -> dict[tuple[Term, Term | None, Term | None], Source]:
        places: dict[tuple[Term, Term | None, Term | None], Source] = {}
        for document in sorted(self.documents, key=lambda each: not each.is_skeleton):
            for (subject, predicate, value), line in document.lines.items():
                source = Source(document.name, line)
                places.setdefault((subject, None, None), source)
                places[subject, predicate, None] = places[subject, predicate, value] = source
        return places

    @cached_property
    def _holders(self) -> dict[Term, tuple[Term, Term]]:
        return {o: (s, p) for _, (s, p, o) in self.written() if is_blank(o)}

    def _read(self, path: Path, group: str | None, *, is_extension: bool = False) -> None:
        if (identity := (path.resolve(), bool(group))) in self._seen:
            return
        self._seen.add(identity)
        file, reading = InputFile(path), Reading()
        if path.is_relative_to(HOME):
            within = Path() if HOME.resolve() == Path.cwd() else Path("gmn-toolkit")
            file.name = (within / path.relative_to(HOME)).as_posix()
        reading.begin_file(file.name)
        read_turtle(file, reading, ReadOptions(Ontology(Graph())))
        lines = _lines(reading, file.text().split("\n"), f"_:f{len(self.documents):04}")
        self.documents.append(Document(path, file.name, group, lines, is_extension))


def _lines(reading: Reading, text: list[str], stem: str) -> dict[Triple, int]:
    # The parser's labels for blank nodes are random; the findings must not be.
    labels = {term: f"{stem}n{n:06}" for n, term in enumerate(reading.terms) if is_blank(term)}
    lines: dict[Triple, int] = {}
    starts: dict[Term, int] = {}
    rows = zip(reading.subjects, reading.predicates, reading.objects, reading.places, strict=True)
    for subject, predicate, value, line in rows:
        assert isinstance(line, int)
        # The parser gives text only once it has seen that no language follows, and a blank node
        # only at its closing bracket.
        while is_text(value) and line > 1 and not _QUOTE.search(text[line - 1]):
            line -= 1
        line = min(line, starts.get(value, line)) if is_blank(value) else line
        starts.setdefault(subject, line)
        lines.setdefault((labels.get(subject, subject), predicate, labels.get(value, value)), line)
    return lines
