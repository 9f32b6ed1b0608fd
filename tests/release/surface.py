"""All that users' programs and files can depend on, as sets of lines.

To record a release, run this file in an empty folder with that release installed:
``python tests/release/surface.py CHECKOUT_OF_THE_RELEASE tests/release/COMMIT.json.xz``.
"""

import contextlib
import dataclasses
import inspect
import json
import lzma
import re
import shutil
import sys
from pathlib import Path

import typer.main

import gmn_toolkit
from gmn_toolkit.cli import app
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_rules, shape_groups
from gmn_toolkit.rdf.terms import is_iri, local_name
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

BASE = "https://example.org/"
EXAMPLES = ["clean.ttl", "flawed.ttl", "omeka-export.json", "tables"]


def statements():
    for name in EXAMPLES:
        for internal in (False, True):
            output = Path(f"{name}.{internal}.nt")
            options = gmn_toolkit.Options(base=BASE, include_internal=internal)
            gmn_toolkit.expand(f"examples/{name}", output, force=True, options=options)
            # A blank node's label is no promise.
            lines = re.sub(r"_:\w+", "_:", output.read_text("utf-8")).splitlines()
            yield from (f"{name}: {line}" for line in lines)


def linked_art_ids():
    gmn_toolkit.build("examples/clean.ttl", "site", to="linked-art")
    for path in Path("site").glob("*/*.json"):
        yield f"{path.as_posix()} {json.loads(path.read_text('utf-8'))['id']}"


def flags(command=None, name="gmn"):
    command = command or typer.main.get_command(app)
    yield name
    for option in command.params:
        yield from (f"{name} {flag}" for flag in option.opts if flag.startswith("-"))
    for word, below in getattr(command, "commands", {}).items():
        yield from flags(below, f"{name} {word}")


def api():
    for name in gmn_toolkit.__all__:
        yield name
        member = getattr(gmn_toolkit, name)
        if isinstance(member, type):
            yield from (f"{name}.{each}" for each in dir(member) if not each.startswith("_"))
        if inspect.isfunction(member) or dataclasses.is_dataclass(member) or name == "Source":
            for position, each in enumerate(inspect.signature(member).parameters.values()):
                place = "by name" if each.kind == each.KEYWORD_ONLY else position
                if not each.name.startswith("_"):
                    yield f"{name}({each.name} {place} = {each.default!r})"


def report_keys():
    def keys(value, path):
        if isinstance(value, dict):
            for key, below in value.items():
                yield f"{path}.{key}"
                yield from keys(below, f"{path}.{key}")
        elif isinstance(value, list):
            for below in value:
                yield from keys(below, path)

    return keys(json.loads(baseline()), "report")


def baseline():
    gmn_toolkit.validate("examples/flawed.ttl").write_report("baseline.json")
    return Path("baseline.json").read_text("utf-8")


def rule_ids():
    return load_rules(shape_groups())


def terms():
    """The vocabulary, and the words of recipes and rules."""
    return (term for term in Ontology.load().graph.subjects() if is_iri(term))


def headings():
    ontology = Ontology.load()
    vocabulary = Vocabulary(ontology)
    for kind in ("properties", "classes"):
        for term in getattr(ontology, kind):
            for name in (local_name(term), ontology.label(term), ontology.plain_label(term)):
                if found := getattr(vocabulary, kind).find(name, {}):
                    yield f"{name} means {found}"


PARTS = (statements, linked_art_ids, flags, api, report_keys, rule_ids, terms, headings)


def record(checkout, target):
    shutil.copytree(checkout / "examples", "examples")
    stored = ["examples/extension.ttl", "examples/flawed.ttl", "shapes/input/life.ttl"]
    snapshot = {part.__name__: sorted(set(part())) for part in PARTS}
    snapshot["files"] = {name: (checkout / name).read_text("utf-8") for name in stored}
    snapshot["files"]["baseline.json"] = baseline()
    with contextlib.suppress(SystemExit):
        app(["ontology", "export", "-o", "export"])
    snapshot["workbook"] = next(Path("export").glob("*.xlsx")).read_bytes().hex()
    target.write_bytes(lzma.compress(json.dumps(snapshot, indent=0).encode()))


if __name__ == "__main__":
    record(*(Path(argument).resolve() for argument in sys.argv[1:]))
