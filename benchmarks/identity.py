"""How well duplicates are found in the real genealogy. Usage: python -m benchmarks.identity"""

import random
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.quality.survey import assess
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, literal, text_of

_ROOT = Path(__file__).parent.parent
TABLES = _ROOT.parent / "shared" / "archive" / "tables"
_SPLITS, _FIRST = 100, 200
_SEEDS = range(1, 11)
# Written apart from the toolkit's own spelling rules and table of names.
_LATIN = {
    "Giovanni": "Iohannes",
    "Giacomo": "Iacobus",
    "Niccolò": "Nicolaus",
    "Battista": "Baptista",
    "Girolamo": "Ieronimus",
    "Caterina": "Catarina",
    "Pietro": "Petrus",
    "Paolo": "Paulus",
}
_HABITS = (
    (r"^\w+", lambda name: _LATIN.get(name[0]) or re.sub("o$", "us", name[0])),
    (r"([a-z])\1", r"\1"),
    (r"(?<=[aeiou])([lmnt])(?=[aeiou])", r"\1\1"),
    (r"c(?=[aou])", "ch"),
    (r"i\b", "o"),
    (r"(?<= \w{3})\w(?=\w{3})", ""),
)


def genealogy(tables: Path = TABLES) -> tuple[Dataset, Ontology]:
    files = [path for path in sorted(tables.glob("*-omeka.csv")) if "leases" not in path.name]
    mapping = _ROOT / "examples" / "archive" / "genealogy.toml"
    pipeline = Pipeline(Options(base="https://example.org/", mapping=[mapping]))
    dataset = pipeline.expand(files).dataset
    assert dataset
    return dataset, pipeline.ontology


def found_again(dataset: Dataset, ontology: Ontology, seed: int) -> int:
    """Splits persons in two, and counts those that are among the first pairs listed.

    Both halves keep the class and the name, one in another spelling. Every other fact, the links
    from others included, goes to one half alone.
    """
    chance, graph = random.Random(seed), Graph()
    chosen = chance.sample(dataset.graph.subjects_with(RDF.type, CRM.E21_Person), _SPLITS)
    doubles = {person: f"{person[:-1]}-double>" for person in chosen}
    names, patronymics = (ontology.with_aspect(aspect) for aspect in ("name", "patronymic"))

    def either(term: Term) -> Term:
        return chance.choice((term, doubles[term])) if term in doubles else term

    for record, term, value in sorted(dataset.graph):
        if record in doubles and term in (RDF.type, *names):
            graph.add(record, term, value)
            graph.add(doubles[record], term, _respelt(value, chance) if term in names else value)
        elif (half := either(record)) != record and term in patronymics:
            graph.add(half, term, _respelt(value, chance))
        else:
            graph.add(half, term, either(value))
    pairs = assess(replace(dataset, graph=graph), ontology).duplicates.pairs[:_FIRST]
    listed = {frozenset(pair[:2]) for pair in pairs}
    return sum(frozenset(halves) in listed for halves in doubles.items())


def fathers_found(dataset: Dataset, ontology: Ontology) -> tuple[int, int]:
    """Takes links to fathers away, and counts the fathers who are named first, and at all."""
    graph, (link,) = dataset.graph.copy(), ontology.with_aspect("father")
    cut = random.Random(_SEEDS[0]).sample(sorted(graph.pairs(link)), _SPLITS)
    for child, father in cut:
        graph.discard(child, link, father)
    questions = assess(replace(dataset, graph=graph), ontology).fathers.questions
    first = {(each.record, each.candidates[0].record) for each in questions}
    named = {(each.record, father.record) for each in questions for father in each.candidates}
    return len(first.intersection(cut)), len(named.intersection(cut))


def _respelt(name: Term, chance: random.Random) -> Term:
    text = text_of(name)
    others = {re.sub(habit, other, text, count=1) for habit, other in _HABITS} - {text}
    return literal(chance.choice(sorted(others))) if others else name


def identity() -> Iterator[str]:
    if not TABLES.exists():
        yield "The real archive is not beside this checkout."
        return
    dataset, ontology = genealogy()
    duplicates = assess(dataset, ontology).duplicates
    yield (
        f"{len(duplicates.pairs)} pairs among {duplicates.named_persons:,} distinct persons "
        "(target: under 60)"
    )
    found = [found_again(dataset, ontology, seed) for seed in _SEEDS]
    yield f"{found[0]} of {_SPLITS} split persons among the first {_FIRST} pairs (target: 80)"
    yield f"  with {len(found)} seeds: {min(found)} to {max(found)}, mean {sum(found) / len(found)}"
    first, named = fathers_found(dataset, ontology)
    yield f"{named} of {_SPLITS} unlinked fathers among the candidates, {first} of them first"


if __name__ == "__main__":
    print(*identity(), sep="\n")
