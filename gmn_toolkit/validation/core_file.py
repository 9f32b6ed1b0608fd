"""The data as a file for the Core engine, and the way back from what the engine calls things.

The library streams a file of N-Triples; text in memory costs it six times its size.
"""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

from gmn_toolkit.errors import GmnError
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.data import Data

# The library renames blank nodes. This shape fails once for each, and so tells its new name.
LABEL = "<urn:gmn:label:>"
_LABEL_SHAPE = f"{LABEL} {SH.targetSubjectsOf} {LABEL} ; {SH.path} {LABEL} ; {SH['in']} () ."
_BLANK_NODE = re.compile(r"_:[0-9A-Za-z]+")
_NAMES_A_PREDICATE = frozenset(
    (SH.path, SH.inversePath, SH.targetSubjectsOf, SH.targetObjectsOf, SH.equals, SH.disjoint)
)


class CoreFile:
    """Parsing is most of the engine's time, so predicates go under short names where they can."""

    def __init__(self, shapes: Graph, data: Data) -> None:
        short = _short_names(shapes, data)
        self.predicates = {name: predicate for predicate, name in short.items()}
        """What each short name stands for."""
        renamed = Graph((node, word, short.get(value, value)) for node, word, value in shapes)
        self.shapes = "".join(renamed.ntriples()) + _LABEL_SHAPE
        try:
            self.folder = tempfile.TemporaryDirectory(prefix="gmn-")
            self.path = Path(self.folder.name, "data.nt")
            _write(data.hierarchy.ntriples(), data.graph.ntriples(renamed=short), to=self.path)
        except OSError as error:
            raise GmnError(f"Cannot write to {tempfile.gettempdir()}: {error.strerror}.") from error


def blank_node_labelled(label: Term) -> Term:
    return label[len(LABEL) - 1 : -1]


def _short_names(shapes: Graph, data: Data) -> dict[Term, Term]:
    """Not for what SHACL itself reads, nor for a term that a shape may mean as a value."""
    kept = {RDF.type, RDFS.subClassOf, *data.hierarchy.predicates()}
    kept.update(value for _, word, value in shapes if word not in _NAMES_A_PREDICATE)
    free = (predicate for predicate in data.graph.predicates() if predicate not in kept)
    return {predicate: f"<gmn-p:{number}>" for number, predicate in enumerate(free)}


def _write(*parts: Iterable[str], to: Path) -> None:
    blank_nodes: set[Term] = set()
    with to.open("w", encoding="utf-8", newline="\n") as file:
        for part in parts:
            for text in part:
                file.write(text)
                if "_:" in text:
                    blank_nodes.update(_BLANK_NODE.findall(text))
        file.writelines(f"{LABEL[:-1]}{node}> {LABEL} {node} .\n" for node in blank_nodes)
