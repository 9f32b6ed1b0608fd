"""Breaks the shipped ontology and shapes in generated ways, and counts what the check catches.

python -m scripts.break_ontology [EDITS_OF_EACH_KIND] [SEED]

The edits are made blindly, on the text, so some do no harm. For each one that the check passes,
the script says what "gmn ontology diff" makes of it.
"""

import random
import re
import shutil
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from gmn_toolkit.maintenance.check.checker import check_ontology
from gmn_toolkit.maintenance.check.source_files import Sources
from gmn_toolkit.maintenance.diff.comparison import compare_sides
from gmn_toolkit.maintenance.diff.sides import load_sides
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.vocabulary.files import find_files
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME

TERMS = ("ontology/gmn.ttl", "ontology/notarial-documents.ttl", "ontology/ties.ttl")
SHAPES = ("shapes/input/*.ttl", "shapes/cidoc/*.ttl")

Change = Callable[[str, list[str], random.Random], str]
"""From the text that was matched, and all the texts that the pattern matches."""


class Kind(NamedTuple):
    name: str
    files: tuple[str, ...]
    pattern: str
    """Its first group is what changes."""
    change: Change


def misspell(text: str, _: list[str], chance: random.Random) -> str:
    place = chance.randrange(1, len(text) - 1)
    return text[:place] + text[place + 1 :]


def another(text: str, others: list[str], chance: random.Random) -> str:
    return chance.choice(sorted(set(others) - {text}))


def by(form: str) -> Change:
    return lambda text, _, __: form.format(text)


KINDS = (
    Kind("term misspelt", TERMS, r"\b(?:gmn|cidoc|step|recipe|rdfs|owl):(\w{4,})", misspell),
    Kind("word misspelt", TERMS, r'gmn:(?:aspect|tie) "(\w{4,})"', misspell),
    Kind("statement lost", TERMS, r"^(    \w+:\w+ [^\n\[\]]* ;\n)", by("")),
    Kind("another domain or range", TERMS, r"rdfs:(?:domain|range) (\w+:[\w-]+)", another),
    Kind("another superclass", TERMS, r"rdfs:subClassOf (\w+:[\w-]+)", another),
    Kind("another kind of property", TERMS, r" a owl:(\w+Property)", another),
    Kind("another CRM property", TERMS, r"(?:recipe:property|step:\w+|:act) (cidoc:P\S+)", another),
    Kind("another class in a step", TERMS, r"recipe:class (cidoc:[\w-]+)", another),
    Kind("another step", TERMS, r"[(\w] (step:\w+)", another),
    Kind("another term's label", TERMS, r'rdfs:label "([^"]+)"', another),
    Kind("another term's tag", TERMS, r'recipe:tag "(\w+)"', another),
    Kind("another concept", TERMS, r"gmn:hasImplicitType (\S+)", another),
    Kind("placeholder lost", TERMS, r'recipe:mint "[^"]*?(\{(?:h|tag|s|node)\})[^{"]*"', by("")),
    Kind("switch or number in quotes", TERMS + SHAPES, r":\w+ (true|[0-9]+) [;.]$", by('"{}"')),
    Kind("term misspelt in a shape", SHAPES, r"\b(?:gmn|cidoc|sh|rule):([\w-]{4,})", misspell),
    Kind("statement of a rule lost", SHAPES, r"^(    (?:sh|rule):\w+ [^\n\[\]]* ;\n)", by("")),
    Kind("another shortcut in a shape", SHAPES, r"(gmn:(?:P[0-9]|has_|indicates_)\w+)", another),
    Kind("another date in a rule", SHAPES, r"rule:(?:later|earlier) (rule:[\w-]+)", another),
    Kind("variable misspelt", SHAPES, r"[ (]\?(\w{3,})", misspell),
    Kind("gap in a message misspelt", SHAPES, r"\{\?(\w{3,})\}", misspell),
    Kind("id or topic misspelt", SHAPES, r'rule:(?:id|topic|forValues) "([\w-]{4,})"', misspell),
    Kind("bracket lost from a pattern", SHAPES, r'sh:pattern "[^"(\\]*(\()', by("")),
)


def edits(kind: Kind, number: int, chance: random.Random) -> Iterator[tuple[Path, str, str]]:
    """Each file, with its broken text and a line that says what was done."""
    paths = [p for each in kind.files for p in sorted(HOME.glob(each)) if p.name != "derived.ttl"]
    texts = {path: re.sub(r"(?m)^ *#.*", "", path.read_text("utf-8")) for path in paths}
    found = [(p, m) for p in paths for m in re.finditer(kind.pattern, texts[p], re.MULTILINE)]
    for path, match in chance.sample(found, min(number, len(found))):
        new = kind.change(match[1], [other[1] for _, other in found], chance)
        before, after = texts[path][: match.start(1)], texts[path][match.end(1) :]
        line = before.count("\n") + 1
        said = f"{path.name}:{line}: {match[1].strip()[:70]} → {new or 'nothing'}"
        yield path.relative_to(HOME), before + new + after, said


def is_caught(folder: Path) -> bool:
    found = find_files(folder)
    try:
        return bool(
            check_ontology(Sources(found.ontology, found.shapes, folder), Options()).findings
        )
    except GmnError:
        return True


def main(number: int = 6, seed: int = 1) -> None:
    chance, totals = random.Random(seed), Counter[str]()
    with TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("ontology", "shapes"):
            shutil.copytree(HOME / part, folder / part)
        if is_caught(folder):
            sys.exit("The shipped files have findings of their own. Mend those first.")
        for kind in KINDS:
            results = Counter[str]()
            for path, text, said in edits(kind, number, chance):
                (folder / path).write_text(text, "utf-8")
                result = "caught"
                if not is_caught(folder):
                    sides = load_sides(str(HOME), name)
                    result = str(compare_sides(*sides, (), Options()).extra["verdict"])
                    print(f"    passed: {said} (diff: {result})")
                results[result] += 1
                shutil.copy(HOME / path, folder / path)
            print(f"{kind.name}: {results['caught']} of {results.total()}", flush=True)
            totals += results
    caught, made = totals.pop("caught", 0), sum(totals.values())
    print(f"The check caught {caught} of {caught + made} ({caught / (caught + made):.0%}).")
    print(
        "The diff calls the others:", ", ".join(f"{n} {word}" for word, n in totals.most_common())
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
