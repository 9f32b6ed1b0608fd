"""Each rule of ``gmn ontology check`` against an edit that it must catch.

An edit is a table in ``check_edits/*.toml``, made to a copy of the shipped files:

- ``file``: ``ontology/gmn.ttl`` unless given. A ``new.ttl`` starts as ``check_edits/new-rule.ttl``.
- ``old`` is replaced by ``new`` once, after the definition of ``within``; ``add`` is appended.
- ``findings``: all that it gives, as ``rule | focus | words on the reported line``.
- ``says`` (in the first finding's message) and ``suggests`` are optional.
"""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

from gmn_toolkit.maintenance.check.checker import apply_shapes
from gmn_toolkit.maintenance.check.source_files import Sources
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.pipeline.vocabulary.files import find_files, statements_of
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import prefixed
from tests.support import ROOT, parse, report

FOLDER = Path(__file__).with_name("check_edits")
TABLES = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in FOLDER.glob("*.toml")}
EDITS = {name: edit for _, table in sorted(TABLES.items()) for name, edit in table.items()}
PARSED = {}
FLAT_RULES = {"definition-differs", "toolkit-lacks-term", "ontology-lacks-terms"}
"""These are in test_flat_repository.py."""


def make(edit):
    path = Path(edit.get("file", "ontology/gmn.ttl"))
    if not (ROOT / path.parent).exists():
        path.parent.mkdir(parents=True)
    elif not path.parent.exists():
        shutil.copytree(ROOT / path.parent, path.parent)
    text = (path if path.exists() else FOLDER / "new-rule.ttl").read_text("utf-8")
    if "old" in edit:
        start = text.index(f"\n{edit['within']} a ") if "within" in edit else 0
        assert edit["old"] in text[start:]
        text = text[:start] + text[start:].replace(edit["old"], edit["new"], 1)
    path.write_text(f"{text}\n{edit.get('add', '')}\n", "utf-8")
    return path


@pytest.fixture(autouse=True)
def _each_text_is_parsed_once(monkeypatch):
    def statements(file):
        text = file.text()
        return PARSED.get(text) or PARSED.setdefault(text, statements_of(file))

    monkeypatch.setattr("gmn_toolkit.maintenance.check.source_files.statements_of", statements)


def rules_of(edit):
    return {finding.partition(" ")[0] for finding in edit["findings"]}


@pytest.mark.parametrize(
    ("name", "passes"),
    [("date in place of a link in a query", False), ("property of another class", True)],
)
def test_only_text_in_place_of_a_link_is_certain_never_to_match(name, passes):
    make(EDITS[name])
    assert report("ontology", "check", ".")["passed"] == passes


def test_aspects_are_checked_in_a_copy_that_does_not_list_them():
    path = make({"old": 'gmn:aspect "birth"', "new": 'gmn:aspect "brith"'})
    text, lists = re.subn(r' ;\s+gmn:knownAspect\s+"[^.]+', " ", path.read_text("utf-8"))
    path.write_text(text, "utf-8")
    findings = report("ontology", "check", ".")["findings"]
    assert (lists, [finding["suggestion"] for finding in findings]) == (1, ["birth"])


def test_every_rule_has_an_edit():
    assert set().union(*map(rules_of, EDITS.values())) | FLAT_RULES == set(load_rules(["ontology"]))


@pytest.mark.parametrize("name", EDITS)
@pytest.mark.slow
def test_edit_gives_exactly_its_findings(name):
    edit = EDITS[name]
    path = make(edit)
    findings = report("ontology", "check", ".")["findings"]
    expected = [line.split(" | ") for line in edit["findings"]]
    found = [
        [f["rule"], "_:" if f["focus"].startswith("_:") else prefixed(f"<{f['focus']}>")]
        for f in findings
    ]
    assert found == [each[:2] for each in expected], [f["message"] for f in findings]
    for finding, (_, _, words) in zip(findings, expected, strict=True):
        assert finding["source"]["file"] == path.as_posix()
        assert words in path.read_text("utf-8").splitlines()[finding["source"]["line"] - 1]
        assert finding["stage"] == "ontology"
        assert "{?" not in finding["message"]
    assert [words for words in edit.get("says", []) if words not in findings[0]["message"]] == []
    if "suggests" in edit:
        assert findings[0]["suggestion"] == edit["suggests"]


def on_both_engines(file, graph):
    fast, reference = (
        {(hit.rule, hit.focus, hit.value, hit.message) for hit in apply_shapes(file, graph, engine)}
        for engine in ("auto", "pyshacl")
    )
    assert fast == reference
    return {rule for rule, *_ in fast}


def test_both_engines_agree_on_the_terms():
    names = [
        *("version of two numbers", "label removed", "comment removed"),
        *("class in small letters", "dot in a name", "second domain"),
        *("superclass removed", "datatype property under a CRM link"),
        *("property equal to a restriction", "property with no recipe"),
    ]
    for name in names:
        make(EDITS[name])
    graph = Sources(*find_files(Path())[:2]).ontology
    # pySHACL is slow, so it gets only the terms that the edits touch or lean on.
    shipped = Sources([], []).ontology
    changed = {subject for subject, _, _ in set(graph) ^ set(shipped)}
    near = changed | {value for subject, _, value in graph if subject in changed}
    near |= {value for subject, _, value in graph if subject in near}
    few = Graph(triple for triple in graph if triple[0] in near)
    assert on_both_engines("terms.ttl", few) == set().union(*(rules_of(EDITS[n]) for n in names))


@pytest.mark.parametrize(
    "name", [name for name, edit in EDITS.items() if rules_of(edit) == {"shape-invalid"}]
)
def test_invalid_shapes_are_so_for_both_engines_and_for_the_w3c(name):
    import pyshacl

    path = make(EDITS[name])
    document = next(d for d in Sources(*find_files(Path())[:2]).documents if d.path == path)
    assert on_both_engines("shacl.ttl", Graph(document.lines)) == {"shape-invalid"}
    judge = Path(pyshacl.__file__).with_name("assets") / "shacl-shacl.ttl"
    conforms, _, _ = pyshacl.validate(parse(path.read_text("utf-8")), shacl_graph=str(judge))
    assert not conforms
