"""Usage: python -m benchmarks [PART...]. With no part named, all but ``million`` run."""

import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks.formats import FORMATS
from benchmarks.identity import TABLES, identity
from benchmarks.local_page import the_local_page
from benchmarks.mapped import mapped_against_plain
from benchmarks.measuring import Measured, Workshop, in_turns, measure
from benchmarks.population import Shape
from benchmarks.stock import against_stock_pyshacl

_EXAMPLES = Path(__file__).parent.parent / "examples"
_BARE_LOAD = "import json, sys; json.load(open(sys.argv[1], encoding='utf-8'))"
_BARE_PARSE = "import sys, pyoxigraph\nfor _ in pyoxigraph.parse(path=sys.argv[1]): pass"
_SMALL, _LARGE = 3_000, 30_000


def cold_start(workshop: Workshop) -> Iterator[str]:
    theirs, ours = in_turns(
        11,
        partial(measure, "pyshacl", "--version"),
        partial(workshop.build, _EXAMPLES / "clean.ttl"),
    )
    yield f"pyshacl --version {theirs.seconds:.2f} s, the example {ours.seconds:.2f} s"
    yield f"{ours.seconds / theirs.seconds:.1f} times (target: at most 3)"


def the_real_archive(workshop: Workshop) -> Iterator[str]:
    if not TABLES.exists():
        yield "The real archive is not beside this checkout."
        return
    mappings = [f"--mapping={path}" for path in sorted(_EXAMPLES.glob("archive/*.toml"))]
    theirs, ours = in_turns(
        7,
        partial(measure, "pyshacl", "--version"),
        partial(workshop.build, TABLES, "ntriples", *mappings),
    )
    yield f"pyshacl --version {theirs.seconds:.2f} s, all tables {ours}"
    yield f"  {ours.seconds / theirs.seconds:.1f} times (target: at most 6)"
    yield f"  seconds by stage: {ours.stages}"


def the_site(workshop: Workshop) -> Iterator[str]:
    """Compare the site with the Turtle build, and with itself on ten times the data."""

    def compared(first: Measured, second: Measured, target: int) -> str:
        """Return the CPU times of two runs, and their ratio."""
        one, other = first.cpu_seconds, second.cpu_seconds
        return f"CPU {one:.1f} s and {other:.1f} s; {other / one:.1f} times (target: {target})"

    if TABLES.exists():
        mappings = [f"--mapping={path}" for path in sorted(_EXAMPLES.glob("archive/*.toml"))]
        builds = (partial(workshop.build, TABLES, to, *mappings) for to in ("turtle", "html"))
        yield f"The real archive as Turtle and as a site: {compared(*in_turns(3, *builds), 3)}"
    builds = (partial(workshop.build, workshop.data(size), "html") for size in (_SMALL, _LARGE))
    yield f"{_SMALL:,} and {_LARGE:,} persons: {compared(*in_turns(3, *builds), 12)}"


def from_omeka(workshop: Workshop) -> Iterator[str]:
    data = workshop.data(20_000, "Omeka")
    ntriples = partial(workshop.build, data)
    bare, ours = in_turns(5, partial(measure, "python", "-c", _BARE_LOAD, data), ntriples)
    yield f"20,000 persons: json.load {bare.seconds:.2f} s, gmn build {ours}"
    yield f"  {ours.seconds / bare.seconds:.1f} times (target: at most 6)"
    yield f"  seconds by stage: {ours.stages}"
    for writer, target in {"turtle": 1.2, "jsonld": 1.3, "linked-art": 2}.items():
        plain, other = in_turns(3, ntriples, partial(workshop.build, data, writer))
        ratio = other.seconds / plain.seconds
        yield f"to {writer}: {other} against {plain}; {ratio:.2f} times (target: at most {target})"


def against_a_bare_parse(workshop: Workshop) -> Iterator[str]:
    cases: list[tuple[int, Shape]] = [(50_000, "ordinary"), (50_000, "kin"), (100_000, "ordinary")]
    for persons, shape in cases:
        data = workshop.data(persons, shape=shape)
        bare, ours = in_turns(
            3, partial(measure, "python", "-c", _BARE_PARSE, data), partial(workshop.build, data)
        )
        yield f"{persons:,} persons, {shape}: bare parse {bare.seconds:.2f} s, gmn build {ours}"
        yield f"  {ours.seconds / bare.seconds:.1f} times (target: at most 15)"
        yield f"  seconds by stage: {ours.stages}"
        again = measure("python", "-c", _BARE_PARSE, workshop.output())
        yield f"  CPU time {ours.cpu_seconds:.1f} s; bare parse of the output {again.seconds:.2f} s"


def peak_memory(workshop: Workshop) -> Iterator[str]:
    for reader in ("Turtle", "Omeka"):
        measured = workshop.build(workshop.data(100_000, reader), with_children=True)
        yield f"100,000 persons, {reader}: {measured} in all processes (target: at most 1,500 MB)"


def ten_times_the_data(workshop: Workshop) -> Iterator[str]:
    jobs: dict[str, tuple[str, float, Callable[[Path], Measured]]] = {
        f"{reader} to ntriples": (reader, 0.01, workshop.build) for reader in FORMATS
    }
    for writer in ("turtle", "rdfxml", "jsonld", "linked-art"):
        jobs[f"Turtle to {writer}"] = "Turtle", 0.01, partial(workshop.build, writer=writer)
    jobs["Turtle with 80% faults"] = "Turtle", 0.8, workshop.build
    jobs["gmn network"] = "Turtle", 0.01, workshop.network
    jobs["gmn query"] = "Turtle", 0.01, workshop.query
    yield f"{_SMALL:,} and {_LARGE:,} persons (target: at most 12 times)"
    for name, (reader, faults, job) in jobs.items():
        inputs = (workshop.data(persons, reader, faults) for persons in (_SMALL, _LARGE))
        small, large = in_turns(3, *(partial(job, data) for data in inputs))
        yield f"{name}: {small}; {large}; {large.seconds / small.seconds:.1f} times"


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
    measured = workshop.build(workshop.data(1_000_000), with_children=True)
    yield f"1,000,000 persons: {measured}"
    yield f"  seconds by stage: {measured.stages}"


PARTS: dict[str, Callable[[Workshop], Iterator[str]]] = {
    "start": cold_start,
    "archive": the_real_archive,
    "site": the_site,
    "omeka": from_omeka,
    "mapped": mapped_against_plain,
    "serve": the_local_page,
    "identity": lambda _: identity(),
    "parse": against_a_bare_parse,
    "memory": peak_memory,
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
