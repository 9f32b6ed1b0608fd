"""The files under check, with the line of each statement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.rules import shape_files, shape_groups
from gmn_toolkit.pipeline.vocabulary import merging
from gmn_toolkit.pipeline.vocabulary.files import HEADER, installed_files, statements_of
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDF, RECIPE, RULE, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.resources import HOME

VOCABULARY_FILE = "gmn.ttl"
SKELETON_FILE = "cidoc-crm.ttl"
_PREFIXES_FILE = HOME / "shapes" / "input" / "prefixes.ttl"


@dataclass(frozen=True)
class Document:
    """One ontology or shape file, with the line of each of its statements."""

    path: Path
    name: str
    group: str | None
    """The folder under ``shapes/``, or ``project``; None for a part of the ontology."""
    lines: dict[Triple, int]
    is_extension: bool = False
    is_supplied: bool = False
    """It comes from the installed toolkit, and completes the files that are checked."""

    @property
    def is_skeleton(self) -> bool:
        """Return whether this is the copy of the CRM's classes and properties."""
        return self.path.name == SKELETON_FILE and not self.is_extension


def name_of(term: Term) -> str:
    """Return a term as a message shows it: a prefixed name, a literal's text, or ``[ … ]``."""
    if is_blank(term):
        return "[ … ]"
    return text_of(term) if is_literal(term) else prefixed(term)


class Sources:
    """The files under check, completed from the installed toolkit. It gives each hit its line."""

    def __init__(
        self, ontology: Sequence[Path], shapes: Sequence[Path], home: Path = Path()
    ) -> None:
        """Read the files, and take whatever they lack from the installed toolkit.

        A file in ``home/ontology``, or a folder in ``home/shapes``, replaces its namesake there.
        """
        own = [_read(path, None) for path in _distinct(ontology)]
        parts = {d.path.name: d for d in own if d.path.parent == home / "ontology"}
        for copy in filter(_is_vocabulary_copy, own):
            parts.setdefault(VOCABULARY_FILE, copy)
        base = [parts.get(p.name) or _read(p, None, is_supplied=True) for p in installed_files()]
        added = [replace(each, is_extension=True) for each in own if each not in base]
        self.own = _graph(added)
        """What the files add to the toolkit's own, or say in their place."""
        self.toolkit = _graph(base)
        self.is_vocabulary = merging.is_whole_vocabulary(self.own, self.toolkit)
        """The files stand for the whole GMN vocabulary, but are not laid out as the toolkit's."""
        if merging.defines_gmn_terms(self.own, self.toolkit):
            kept = set(
                merging.reachable_triples(
                    self.toolkit, merging.installed_triple_filter(self.own, self.toolkit)
                )
            )
            base = [replace(d, lines={t: n for t, n in d.lines.items() if t in kept}) for d in base]
        self.redefines = VOCABULARY_FILE in parts or self.is_vocabulary
        """The files replace the toolkit's vocabulary, on whose terms its other files may depend."""
        groups = {path: _shape_group(path, home) for path in _distinct(shapes)}
        supplied = [group for group in shape_groups() if group not in groups.values()]
        self.documents = [
            *base,
            *added,
            *(_read(p, group, is_supplied=True) for group in supplied for p in shape_files(group)),
            *(_read(path, group) for path, group in groups.items()),
        ]
        for document in self.documents:
            if document.group == "project" and not any(map(_is_about_shapes, document.lines)):
                raise GmnError(f"{document.name} has no shapes, so there is nothing to check.")
        if "project" in groups.values():  # They may use the shipped rules' prefixes.
            self.documents.append(_read(_PREFIXES_FILE, "project", is_supplied=True))
        self.ontology = self.graph(None)
        names = dict.fromkeys(document.group for document in self.documents)
        self.groups = {group: self.graph(group) for group in names if group}

    @cached_property
    def has_shortcuts(self) -> bool:
        """Return whether the ontology under check has recipes, its own or the toolkit's."""
        checked = [d for d in self.documents if not (d.group or d.is_supplied)]
        return (
            not checked
            or not all(document.is_extension for document in checked)
            or merging.has_recipes(self.own)
            or any(term in GMN for term in self.own.subjects_of(RDF.type))
        )

    @cached_property
    def supplied_terms(self) -> set[Term]:
        """Return the toolkit's terms about which the files under check say nothing."""
        subjects: dict[bool, set[Term]] = {True: set(), False: set()}
        for document in self.documents:
            subjects[document.is_supplied].update(subject for subject, _, _ in document.lines)
        return {term for term in subjects[True] - subjects[False] if term not in CRM}

    def graph(self, group: str | None) -> Graph:
        """Return the statements of one group of shapes, or of the ontology if ``group`` is None."""
        return _graph([document for document in self.documents if document.group == group])

    def checked_groups(self) -> dict[str, Graph]:
        """Return, by name, the groups of shapes that have a file under check."""
        names = {document.group for document in self.documents if not document.is_supplied}
        return {group: shapes for group, shapes in self.groups.items() if group in names}

    def written(self) -> Iterator[tuple[Document, Triple]]:
        """Yield each statement under check with its file, leaving out the CRM's skeleton."""
        for document in self.documents:
            if not (document.is_skeleton or document.is_supplied):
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
        """Return a hit of the rule on a node, with its file and line.

        ``at`` overrides the line, and ``texts`` fill the ``{?name}`` places of the rule's message.
        """
        details = {name: literal(text) for name, text in texts.items()}
        return self.placed(Hit(rule, node, path, value, details, at))

    def placed(self, hit: Hit) -> Hit:
        """Return the hit with its line, and with the named term that holds its node as focus."""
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
        """Return the named term in whose definition a blank node stands, or else the node."""
        return self.placed(Hit("", node)).focus or node

    def place(self, node: Term, path: Term | None = None, value: Term | None = None) -> Source:
        """Return the file and line of a statement, or of the nearest thing that is written.

        That is the property's last value, or else the first statement about the node.
        """
        patterns = ((node, path, value), (node, path, None), (node, None, None))
        if found := [source for pattern in patterns if (source := self._places.get(pattern))]:
            return min(found, key=lambda source: source.file in self._supplied_files)
        if node in self._holders:
            return self.place(*self._holders[node], node)
        return Source(next(d.name for d in self._vocabulary_first if not d.is_supplied), 1)

    def order(self, term: Term) -> tuple[int, int]:
        """Return a sort key for where a term is defined: the file's position, then the line.

        Of two terms that clash, the later is more likely to be the new one.
        """
        source = self.place(term)
        return [document.name for document in self.documents].index(source.file), source.line or 0

    @cached_property
    def _supplied_files(self) -> set[str]:
        """Return the names of the files that come from the installed toolkit."""
        return {document.name for document in self.documents if document.is_supplied}

    @property
    def _vocabulary_first(self) -> list[Document]:
        """Return the files, with the main vocabulary file first."""
        return sorted(self.documents, key=lambda each: each.path.name != VOCABULARY_FILE)

    @cached_property
    def _places(self) -> dict[tuple[Term, Term | None, Term | None], Source]:
        """Return the file and line of each statement, subject and predicate, and subject alone."""
        places: dict[tuple[Term, Term | None, Term | None], Source] = {}
        supplied = self._supplied_files
        for document in sorted(self.documents, key=lambda d: not (d.is_skeleton or d.is_supplied)):
            for (subject, predicate, value), line in document.lines.items():
                source = Source(document.name, line)
                first = places.setdefault((subject, None, None), source)
                if first.file in supplied and document.name not in supplied:
                    places[subject, None, None] = source
                places[subject, predicate, None] = places[subject, predicate, value] = source
        return places

    @cached_property
    def _holders(self) -> dict[Term, tuple[Term, Term]]:
        """Return, for each blank node, the subject and predicate that lead to it."""
        return {o: (s, p) for d in self.documents for s, p, o in d.lines if is_blank(o)}


def _read(path: Path, group: str | None, *, is_supplied: bool = False) -> Document:
    """Parse one file. A file of the toolkit is named by its path within the toolkit."""
    file = InputFile(path)
    if path.is_relative_to(HOME):
        within = Path() if HOME.resolve() == Path.cwd() else Path("gmn-toolkit")
        file.name = (within / path.relative_to(HOME)).as_posix()
    return Document(path, file.name, group, statements_of(file), is_supplied=is_supplied)


def _graph(documents: Sequence[Document]) -> Graph:
    """Return the statements of the files as one graph."""
    return Graph(triple for document in documents for triple in document.lines)


def _distinct(paths: Sequence[Path]) -> list[Path]:
    """Return the paths without those that lead to the same file as an earlier one."""
    first: dict[Path, Path] = {}
    for path in paths:
        first.setdefault(path.resolve(), path)
    return list(first.values())


def _is_vocabulary_copy(document: Document) -> bool:
    """Return whether the file is a copy of the toolkit's vocabulary, under whatever name."""
    kinds = {value for _, word, value in document.lines if word == RDF.type}
    return (HEADER, RDF.type, OWL.Ontology) in document.lines and RECIPE.Step in kinds


def _is_about_shapes(triple: Triple) -> bool:
    """Return whether the statement has a term of SHACL or of the ``rule:`` vocabulary."""
    return any("/shacl#" in term or term in RULE for term in triple)


def _shape_group(path: Path, home: Path) -> str:
    """Return the folder under ``home/shapes`` that holds the file, or else ``project``."""
    folder = home / "shapes"
    parts = path.relative_to(folder).parts if path.is_relative_to(folder) else ()
    return parts[0] if len(parts) > 1 else "project"
