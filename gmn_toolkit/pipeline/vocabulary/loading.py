"""The loading of the installed vocabulary together with a project's own files."""

from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import PathLike
from gmn_toolkit.pipeline.vocabulary.files import find_files, graph_of, installed_files
from gmn_toolkit.pipeline.vocabulary.merging import (
    defines_gmn_terms,
    has_recipes,
    is_whole_vocabulary,
    merged_graph,
    unneeded_terms,
)
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.resources import HOME

_LARGEST_VOCABULARY = 5_000_000
"""In bytes. A larger file is data, and is not worth parsing for a note."""


def load_ontology(paths: Sequence[PathLike] = (), *, alone: bool = False) -> Ontology:
    """Return the installed ontology, merged with the project's ontology files at ``paths``.

    With ``alone``, a whole vocabulary that has no recipes gets only the installed terms it needs.
    """
    copies = {path.read_bytes() for path in installed_files()} if paths else set()
    files = [InputFile(Path(path)) for path in dict.fromkeys(paths)]
    own = graph_of(file for file in files if file.content() not in copies)
    if not own:
        return Ontology.load()
    installed = load_turtle(installed_files())
    is_alone = alone and is_whole_vocabulary(own, installed) and not has_recipes(own)
    graph = merged_graph(own, installed, without=unneeded_terms(own, installed) if is_alone else ())
    return Ontology(graph, [Path(path) for path in paths])


def other_vocabulary(used: Iterable[PathLike]) -> list[Path]:
    """Return the working folder's files that redefine GMN's terms and are not among ``used``."""
    if Path.cwd().resolve() == HOME.resolve():
        return []
    taken = {Path(path).resolve() for path in used}
    at_hand = find_files(Path(), _LARGEST_VOCABULARY).ontology
    found = [path for path in at_hand if path.resolve() not in taken]
    copies = {path.read_bytes() for path in installed_files()} if found else set()
    others, installed = [], cache(lambda: load_turtle(installed_files()))
    for path in found:
        try:
            file = InputFile(path)
            if file.content() in copies:
                continue
            if defines_gmn_terms(graph_of([file]), installed()):
                others.append(path)
        except GmnError:
            continue  # It is no business of this run; "gmn ontology check" names the fault.
    return others
