"""Lists all that users' programs and files can depend on. ``records.py`` says how it is stored.

To record a release, add its commit to ``RELEASES``, put invented inputs that use its new features
in ``tests/release/COMMIT/inputs/``, and run ``python -m tests.release.surface`` at that commit.
"""

import contextlib
import csv
import dataclasses
import gzip
import inspect
import json
import re
import shutil
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import typer.main

import gmn_toolkit
from gmn_toolkit.cli.commands import app
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_rules, load_shapes, shape_groups
from gmn_toolkit.rdf.namespaces import RDF, RULE
from gmn_toolkit.rdf.terms import is_iri, local_name
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from tests.release import records
from tests.release.records import shorten

BASE = "https://example.org/"
# The files of each run. They are made on the spot, since not every checkout could hold these names.
TREE_NAMES = [
    ["Citt\u00e0.ged"],
    ["Citta\u0300 2.ged"],
    ["Doria's (1).GED"],
    ["50% a+b #1 & c.v2.ged"],
    ["packed.ged.gz"],
    ["zipped.gdz"],
    ["a/same.ged", "b c/same.ged"],
]


def expanded(inputs, **options):
    """Return the lines of N-Triples, shortened. A blank node's label is no promise."""
    options = gmn_toolkit.Options(base=BASE, **options)
    gmn_toolkit.expand(inputs, "expanded.nt", force=True, options=options)
    text = re.sub(r"_:\w+", "_:", Path("expanded.nt").read_text("utf-8"))
    Path("expanded.nt").unlink()
    return [line.removesuffix(" .") for line in shorten(text).splitlines()]


def statements():
    for path in sorted(Path("examples").iterdir()):
        config = next(path.glob("gmn.toml"), None)
        for internal in (False, True):
            for line in expanded(path, config=config, include_internal=internal):
                yield path.name, line


def gedcom_addresses():
    tree = b"0 HEAD\n0 @I1@ INDI\n1 NAME Luca /Pinasco/\n0 TRLR\n"
    for names in TREE_NAMES:
        for path in map(Path, names):
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(gzip.compress(tree) if path.suffix == ".gz" else tree)
            if path.suffix == ".gdz":
                with zipfile.ZipFile(path, "w") as archive:
                    archive.writestr("gedcom.ged", tree)
        place = " and ".join(map(ascii, names))
        yield from ((place, line) for line in expanded(names) if line.endswith("E21_Person"))


def linked_art_ids():
    gmn_toolkit.build("examples/clean.ttl", "site", to="linked-art")
    for path in Path("site").glob("*/*.json"):
        address = json.loads(path.read_text("utf-8"))["id"]
        yield path.parent.name, f"{path.name} {shorten(f'<{address}>')}"


def network():
    """Yield the columns of each format, and the words for kinds and roles."""
    inputs = ["examples/clean.ttl", *Path("examples").glob("more-contracts.ttl")]
    for output in ("network", "network.gexf", "network.graphml"):
        gmn_toolkit.network(inputs, output, agents=True, force=True)
    for name in ("nodes.csv", "edges.csv"):
        with Path("network", name).open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        yield from ((name, column) for column in rows[0])
    for row in rows:
        yield "kinds and roles", f"{row['kind']} ({row['source_role']}, {row['target_role']})"
    for group in ElementTree.parse("network.gexf").iterfind(".//{*}attributes"):
        titles = {attribute.get("title") for attribute in group} - {"networkx_key"}  # A stray.
        yield from ((f"gexf {group.get('class')}", title) for title in titles)
    for key in ElementTree.parse("network.graphml").iterfind("{*}key"):
        yield f"graphml {key.get('for')}", key.get("attr.name")


def flags(command=None, name="gmn"):
    command = command or typer.main.get_command(app)
    yield "commands", name
    for option in command.params:
        yield from ((name, flag) for flag in option.opts if flag.startswith("-"))
    for word, below in getattr(command, "commands", {}).items():
        yield from flags(below, f"{name} {word}")


def api():
    def parameters(name, function):
        for position, each in enumerate(inspect.signature(function).parameters.values()):
            place = "by name" if each.kind == each.KEYWORD_ONLY else position
            if not each.name.startswith("_"):
                yield "gmn_toolkit", f"{name}({each.name} {place} = {each.default!r})"

    for name in gmn_toolkit.__all__:
        yield "gmn_toolkit", name
        member = getattr(gmn_toolkit, name)
        if inspect.isfunction(member) or dataclasses.is_dataclass(member) or name == "Source":
            yield from parameters(name, member)
        for each in dir(member) if isinstance(member, type) else ():
            if not each.startswith("_"):
                yield "gmn_toolkit", f"{name}.{each}"
                if inspect.isfunction(method := getattr(member, each)):
                    yield from parameters(f"{name}.{each}", method)


def report_keys():
    def keys(value, path):
        if isinstance(value, dict):
            for key, below in value.items():
                yield "json", f"{path}.{key}"
                yield from keys(below, f"{path}.{key}")
        elif isinstance(value, list):
            for below in value:
                yield from keys(below, path)

    gmn_toolkit.validate("examples/flawed.ttl").write_report("first.json")
    options = gmn_toolkit.Options(
        baseline="first.json", config=next(Path("examples").glob("every-key/gmn.toml"), None)
    )
    gmn_toolkit.validate(
        "examples/tables", options=dataclasses.replace(options, base=BASE)
    ).write_report("second.json")
    for name in ("first.json", "second.json"):
        yield from keys(json.loads(Path(name).read_text("utf-8")), "report")


def rule_ids():
    return (("rules", rule) for rule in load_rules(shape_groups()))


def declared_rules():
    """Yield the names that a project's rules and [limits] can use, and what such rules find."""
    shapes = load_shapes("input")
    for limit in shapes.subjects_with(RDF.type, RULE.Limit):
        yield "limits", local_name(limit)
    yield from (("names", shorten(name)) for name in shapes.subjects_of(RULE.means) if is_iri(name))
    for path in Path().glob("own-rules.ttl"):
        options = gmn_toolkit.Options(shapes=[path])
        for found in gmn_toolkit.validate("faults.ttl", options=options).findings:
            if found.rule.startswith("our-"):
                yield path.name, f"{found.rule} {found.severity} {found.record}: {found.problem}"


def terms():
    """Yield the vocabulary, and the words of recipes and rules."""
    return (("terms", shorten(term)) for term in Ontology.load().graph.subjects() if is_iri(term))


def headings():
    ontology = Ontology.load()
    vocabulary = Vocabulary(ontology)
    for kind in ("properties", "classes"):
        for term in getattr(ontology, kind):
            for name in (local_name(term), ontology.label(term), ontology.plain_label(term)):
                if found := getattr(vocabulary, kind).find(name, {}):
                    yield "headings", f"{shorten(found)} {name}"


PARTS = (
    statements,
    gedcom_addresses,
    linked_art_ids,
    network,
    flags,
    api,
    report_keys,
    rule_ids,
    declared_rules,
    terms,
    headings,
)


def workbook_rows(workbook):
    """Return the cells of a workbook as JSON, with a line for each row: sheet, state and values."""
    rows = ([sheet.title, sheet.sheet_state, *row] for sheet in workbook for row in sheet.values)
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows)


def record(release):
    # First, while the folder holds no ontology of a project's own.
    with contextlib.suppress(SystemExit):
        app(["ontology", "export", "-o", "export"])
    workbook = openpyxl.load_workbook(next(Path("export").glob("*.xlsx")))
    (release / "workbook.jsonl").write_text(workbook_rows(workbook), "utf-8")
    records.copy_inputs(release)
    earlier = records.up_to(release)[:-1]
    for part in PARTS:
        if added := set(part()) - records.read_promises(earlier, part.__name__):
            records.write_promises(release, part.__name__, added)
    gmn_toolkit.validate("faults.ttl").write_report("baseline.json")
    shutil.copy("baseline.json", release)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        record(records.RELEASES[-1])
