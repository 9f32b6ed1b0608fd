"""The search for the ontology and the shapes in a folder of any layout, and their reading."""

import itertools
import math
import re
from collections.abc import Callable, Iterable
from pathlib import Path, PurePosixPath
from typing import Generic, NamedTuple, TypeVar

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, OTHER_GMN_NAMESPACES
from gmn_toolkit.rdf.terms import Term, Triple, iri, is_blank, is_text
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.rdf_syntax import read_rdf_xml, read_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import mark_at_start
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.resources import HOME

HEADER = iri(GMN.address.rstrip("#"))
SUFFIXES = (".ttl", ".turtle", ".n3", ".nt", ".rdf", ".owl", ".rdfs", ".xml")
"""Of two files with one stem, the one whose suffix comes first is taken for the source."""

_P = TypeVar("_P")
_DECLARES = re.compile(
    rb"(?:\w:|#|<|\s:)(?:Ontology|Class|(?:Object|Datatype|Annotation)?Property)(?![\w-])"
)
_KINDS = re.compile(rb"Ontology|Class|Property")
_SHAPES = re.compile(rb"[:#](?:NodeShape|PropertyShape|target(?:Class|Node|SubjectsOf))\b|:Rule\b")
_CRM_ITSELF = re.compile(rb"(?:cidoc|crm).*", re.IGNORECASE)
_IS_XML = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:[?!]|[\w:]+\s+[\w:]+\s*=)")
_QUOTE = re.compile("[\"']")
_documents = itertools.count()


class FoundFiles(NamedTuple, Generic[_P]):
    """The files that hold an ontology, those that hold shapes, and those left unread."""

    ontology: list[_P]
    shapes: list[_P]
    passed_over: dict[_P, str]
    """Files that look like an ontology but are not read, each with the reason."""


def installed_files() -> list[Path]:
    """Return the paths of the ontology files that come with the toolkit."""
    return sorted((HOME / "ontology").glob("*.ttl"))


def find_files(folder: Path, largest: float = math.inf) -> FoundFiles[Path]:
    """Return the folder's ontology and shape files, ignoring any of more than ``largest`` bytes."""

    def head(name: PurePosixPath) -> bytes:
        """Return the file's first bytes. An unreadable file is passed off as an ontology."""
        try:
            return InputFile(folder / name).head()
        except GmnError:
            return b" owl:Ontology"  # Whoever needs the file will say why it cannot be read.

    paths = (path for each in ("*", "ontology/*", "shapes/**/*") for path in folder.glob(each))
    files = (path for path in paths if path.is_file() and path.stat().st_size <= largest)
    names = [path.relative_to(folder).as_posix() for path in files]
    ontology, shapes, passed_over = choose_files(names, head)
    return FoundFiles(
        [folder / name for name in ontology],
        [folder / name for name in shapes],
        {folder / name: reason for name, reason in passed_over.items()},
    )


def classify_file(path: Path) -> FoundFiles[Path]:
    """Return one file listed as an ontology, as shapes, as both or as neither, by its content."""
    text = InputFile(path).content()
    return FoundFiles([path] * _declares_terms(text), [path] * bool(_SHAPES.search(text)), {})


def choose_files(
    names: Iterable[str], head: Callable[[PurePosixPath], bytes]
) -> FoundFiles[PurePosixPath]:
    """Return which of a folder's files hold the ontology, and which hold shapes.

    They are those in ``ontology/`` and ``shapes/``. If there is no ontology there, the files at the
    top are judged by their first bytes, which ``head`` returns.
    """
    paths = sorted(
        path
        for path in map(PurePosixPath, names)
        if path.suffix.lower() in SUFFIXES and path.name != DERIVED_FILE
        if not path.is_absolute() and ".." not in path.parts and path.name[0] != "."
    )
    ontology = [path for path in paths if path.parts[:-1] == ("ontology",)]
    ontology = [p for p in ontology if p.suffix != ".xml" or _DECLARES.search(head(p))]
    shapes = [path for path in paths if path.parts[0] == "shapes" and path.suffix == ".ttl"]
    passed_over = {}
    for path in [] if ontology else (path for path in paths if len(path.parts) == 1):
        if mark_at_start(text := head(path)):
            continue
        ontology += [path] if _declares_terms(text) else []
        shapes += [path] if _SHAPES.search(text) else []
        if path in ontology and _CRM_ITSELF.fullmatch(path.name.encode()) and _is_the_crm(text):
            passed_over[path] = "the toolkit has the CRM itself"
    sources: dict[PurePosixPath, PurePosixPath] = {}
    for path in sorted(ontology, key=lambda path: SUFFIXES.index(path.suffix.lower())):
        if (source := sources.setdefault(path.with_suffix(""), path)) != path:
            passed_over[path] = f"taken for another form of {source.name}"
    return FoundFiles([path for path in ontology if path not in passed_over], shapes, passed_over)


def _declares_terms(text: bytes) -> bool:
    """Return whether the text looks like an ontology: it declares terms, or has a header.

    A header does not count in a file of shapes, which may have one too.
    """
    # Data files are searched too, so the slow pattern is tried only where it can match.
    found = (
        _DECLARES.search(text, hit.start() - 12, hit.end() + 1) for hit in _KINDS.finditer(text)
    )
    words = {match[0].rpartition(b":")[2].lstrip(b"#<") for match in found if match}
    return bool(words - {b"Ontology"} or (words and not _SHAPES.search(text)))


def _is_the_crm(text: bytes) -> bool:
    """Return whether the text is a copy of CIDOC CRM itself, which describes E1 CRM Entity."""
    return re.search(rb'(?:about="[^"]*|^\S*)E1_CRM_Entity', text, re.MULTILINE) is not None


def graph_of(files: Iterable[InputFile]) -> Graph:
    """Return one graph with the statements of all these ontology files."""
    return Graph(triple for file in files for triple in statements_of(file))


def statements_of(file: InputFile) -> dict[Triple, int]:
    """Return each statement of a Turtle or RDF/XML file, with its line number.

    The syntax is told from the content. Other GMN namespaces are rewritten to the usual one.
    """
    reading, text = Reading(), file.text()
    reading.begin_file(file.name)
    is_xml = _IS_XML.match(text[:2_000].encode())
    (read_rdf_xml if is_xml else read_turtle)(file, reading, ReadOptions(Ontology(Graph())))
    # The parser's labels for blank nodes are random; the findings must not be.
    stem = f"_:f{next(_documents):06}"
    names = {term: f"{stem}n{n:06}" for n, term in enumerate(reading.terms) if is_blank(term)}
    for namespace in OTHER_GMN_NAMESPACES:
        names[iri(namespace[:-1])] = HEADER
        moved = (term for term in reading.terms if term.startswith(namespace, 1))
        names |= {term: GMN[term[len(namespace) + 1 : -1]] for term in moved}
    names |= {GMN[""]: HEADER} if GMN[""] in reading.subjects else {}
    written = text.split("\n")
    lines: dict[Triple, int] = {}
    starts: dict[Term, int] = {}
    rows = zip(reading.subjects, reading.predicates, reading.objects, reading.places, strict=True)
    for subject, predicate, value, line in rows:
        assert isinstance(line, int)
        # The Turtle parser gives text only once it has seen that no language follows, and a blank
        # node only at its closing bracket.
        while not is_xml and is_text(value) and line > 1 and not _QUOTE.search(written[line - 1]):
            line -= 1
        line = min(line, starts.get(value, line)) if is_blank(value) else line
        starts.setdefault(subject, line)
        s, p, o = (names.get(term, term) for term in (subject, predicate, value))
        lines.setdefault((s, p, o), line)
    return lines
