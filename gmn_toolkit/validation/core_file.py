"""The data as a file for the Core engine, and the way back from what the engine calls things.

The library streams a file of N-Triples; text in memory costs it six times its size.
"""

import re
import tempfile
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data import Data

PROBE = "<urn:gmn:label:>"
_BLANK_NODE = re.compile(r"^_:\w+|(?<=> )_:\w+(?= \.$)", re.MULTILINE)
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
        self.shapes = "".join(renamed.ntriples())
        try:
            self.folder = tempfile.TemporaryDirectory(prefix="gmn-")
            self.path = Path(self.folder.name, "data.nt")
            texts = chain(data.hierarchy.ntriples(), data.graph.ntriples(renamed=short))
            self.blank_nodes = _write(texts, self.path)
            """In the order in which they first appear."""
        except OSError as error:
            raise GmnError(f"Cannot write to {tempfile.gettempdir()}: {error.strerror}.") from error


def probe(blank_nodes: Iterable[Term]) -> str:
    """The library renames blank nodes. This shape fails for each given one, and so tells how."""
    targets = "".join(f"{SH.targetNode} {_label(node)} ; " for node in blank_nodes)
    return f"{PROBE} {targets}{SH.path} {PROBE} ; {SH['in']} () ."


def probed_node(focus: Term) -> Term:
    return focus[len(PROBE) - 1 : -1]


def _label(node: Term) -> Term:
    return f"{PROBE[:-1]}{node}>"


def _short_names(shapes: Graph, data: Data) -> dict[Term, Term]:
    """Not for what SHACL itself reads, nor for a term that a shape may mean as a value."""
    kept = {RDF.type, RDFS.subClassOf, *data.hierarchy.predicates()}
    kept.update(value for _, word, value in shapes if word not in _NAMES_A_PREDICATE)
    free = (predicate for predicate in data.graph.predicates() if predicate not in kept)
    return {predicate: f"<gmn-p:{number}>" for number, predicate in enumerate(free)}


def _write(texts: Iterable[str], path: Path) -> list[Term]:
    blank_nodes: dict[Term, None] = {}
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for text in texts:
            file.write(text)
            if "_:" in text:
                blank_nodes.update(dict.fromkeys(_BLANK_NODE.findall(text)))
        file.writelines(f"{_label(node)} {PROBE} {node} .\n" for node in blank_nodes)
    return list(blank_nodes)
