"""The toolkit against the stock ``pyshacl`` command, on the same data with the same shapes."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Workshop, measure
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import SH
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.engines import start_shapes
from gmn_toolkit.validation.validator import shipped_shapes

_LIMIT_SECONDS = 300
_TRIAL_PERSONS = 8

_Results = set[tuple[Term, Term, str]]


def against_stock_pyshacl(workshop: Workshop) -> Iterator[str]:
    """Its time grows with the data, so a small trial tells the size that fills the limit."""
    measure("gmn", "shapes", "-o", workshop.folder)
    persons = int(_TRIAL_PERSONS * _LIMIT_SECONDS / _compare(workshop, _TRIAL_PERSONS)[0])
    while (compared := _compare(workshop, persons))[0] > _LIMIT_SECONDS:
        persons = int(persons * 0.95 * _LIMIT_SECONDS / compared[0])
    theirs, ours, results = compared
    yield f"{persons} persons: pyshacl {theirs:.0f} s, gmn build {ours:.2f} s"
    yield f"{theirs / ours:.0f} times faster (target: 100), with the same {results} results"


def _compare(workshop: Workshop, persons: int) -> tuple[float, float, int]:
    folder, data = workshop.folder, workshop.data(persons)
    ours = workshop.build(data)
    seconds, count = 0.0, 0
    for group, path in (("input", data), ("cidoc", workshop.output())):
        shapes, report = folder / f"{group}.ttl", folder / "stock.ttl"
        flags = ("-s", shapes, "-e", folder / "hierarchy.ttl", "-f", "turtle", "-o", report)
        seconds += measure("pyshacl", *flags, path).seconds
        results = _reported(report)
        if results != _found(group, path):
            raise SystemExit(f"The engines disagree on {path}: {results ^ _found(group, path)}")
        count += len(results)
    return seconds, ours.seconds, count


def _reported(path: Path) -> _Results:
    report = load_turtle([path])
    return {
        (
            report.objects(node, SH.sourceShape)[0],
            report.objects(node, SH.focusNode)[0],
            text_of(report.value(node, SH.value) or '""'),
        )
        for node in report.objects_of(SH.result)
    }


def _found(group: str, path: Path) -> _Results:
    """The fast engines' results, before several with one cause are merged into one finding."""
    ontology, graph = Ontology.load(), load_turtle([path])
    shapes = shipped_shapes(group, ontology)
    results = start_shapes(shapes, shapes.roots, Data(graph, hierarchy_graph(ontology)), "auto")()
    return {(each.shape, each.focus, text_of(each.value or '""')) for each in results}
