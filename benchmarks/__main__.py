"""Usage: python -m benchmarks [PART...]. With no part named, all but ``million`` run."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.formats import FORMATS
from benchmarks.measuring import Workshop, in_turns, measure
from benchmarks.population import Shape
from benchmarks.stock import against_stock_pyshacl

_EXAMPLE = Path(__file__).parent.parent / "examples" / "clean.ttl"
_BARE_PARSE = "import sys, pyoxigraph\nfor _ in pyoxigraph.parse(path=sys.argv[1]): pass"
_SMALL, _LARGE = 5_000, 50_000


def cold_start(workshop: Workshop) -> Iterator[str]:
    theirs, ours = in_turns(
        11, partial(measure, "pyshacl", "--version"), partial(workshop.build, _EXAMPLE)
    )
    yield f"pyshacl --version {theirs.seconds:.2f} s, the example {ours.seconds:.2f} s"
    yield f"{ours.seconds / theirs.seconds:.1f} times (target: at most 3)"


def against_a_bare_parse(workshop: Workshop) -> Iterator[str]:
    for persons in (50_000, 100_000):
        data = workshop.data(persons)
        bare, ours = in_turns(
            5, partial(measure, "python", "-c", _BARE_PARSE, data), partial(workshop.build, data)
        )
        yield f"{persons:,} persons: bare parse {bare.seconds:.2f} s, gmn build {ours}"
        yield f"  {ours.seconds / bare.seconds:.1f} times (target: at most 20; at most 1,500 MB)"
        yield f"  seconds by stage: {ours.stages}"
        again = measure("python", "-c", _BARE_PARSE, workshop.output())
        yield f"  CPU time {ours.cpu_seconds:.1f} s; bare parse of the output {again.seconds:.2f} s"
    omeka = workshop.build(workshop.data(100_000, "Omeka"))
    yield f"100,000 persons as an Omeka export: {omeka}"
    yield f"  seconds by stage: {omeka.stages}"


def ten_times_the_data(workshop: Workshop) -> Iterator[str]:
    cases = [(reader, "ntriples", 0.01) for reader in FORMATS]
    cases += [("Turtle", writer, 0.01) for writer in ("turtle", "rdfxml", "jsonld", "linked-art")]
    cases += [("Turtle", "ntriples", 0.8)]
    yield f"{_SMALL:,} and {_LARGE:,} persons (target: at most 12 times)"
    for reader, writer, faults in cases:
        inputs = (workshop.data(persons, reader, faults) for persons in (_SMALL, _LARGE))
        small, large = in_turns(3, *(partial(workshop.build, data, writer) for data in inputs))
        ratio = large.seconds / small.seconds
        yield f"{reader} to {writer}, {faults:.0%} faults: {small}; {large}; {ratio:.1f} times"


def data_that_hurts(workshop: Workshop) -> Iterator[str]:
    shapes: dict[Shape, str] = {
        "one notary": "a notary in 20,000 contracts",
        "one name": "5,000 persons with one name",
        "one line": "a line of 20,000 fathers",
        "no sources": "no link to a source on any person",
    }
    for shape, description in shapes.items():
        measured = workshop.build(workshop.data(100_000, shape=shape))
        yield f"100,000 persons and {description}: {measured}"


def a_million_persons(workshop: Workshop) -> Iterator[str]:
    measured = workshop.build(workshop.data(1_000_000))
    yield f"1,000,000 persons: {measured}"
    yield f"  seconds by stage: {measured.stages}"


PARTS: dict[str, Callable[[Workshop], Iterator[str]]] = {
    "start": cold_start,
    "parse": against_a_bare_parse,
    "scaling": ten_times_the_data,
    "hurts": data_that_hurts,
    "stock": against_stock_pyshacl,
    "million": a_million_persons,
}


def main(names: list[str]) -> None:
    if not set(names) <= PARTS.keys():
        raise SystemExit(f"{__doc__} The parts are: {', '.join(PARTS)}.")
    with tempfile.TemporaryDirectory(prefix="gmn-bench-") as folder:
        for name in names or [name for name in PARTS if name != "million"]:
            print(f"\n{name}", flush=True)
            for line in PARTS[name](Workshop(Path(folder))):
                print(f"  {line}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
