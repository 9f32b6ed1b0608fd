"""Each rule against a passing and a failing fixture, on both engines.

A fixture is a table in ``fixtures/*.toml``, named after its rule:

- ``pass`` and ``fail``: the input file's text. ``both`` is put before each.
- ``findings``: all that the failing input gives, as ``rule severity | focus | path | value``, with
  the namespaces left out. The passing input gives none.
- ``says`` (in the first finding's message), ``suggests``, ``file``, ``encoding`` and ``command``
  are optional. So are ``pass_beside`` and ``fail_beside``: further files, by name.
"""

import re
import tomllib
from pathlib import Path

import pytest

from gmn_toolkit.model.rules import load_rules, shape_groups
from tests.readers.packed_files import ods
from tests.support import CRM, EX, GMN, report, write

FIXTURES = {
    name: fixture
    for path in sorted(Path(__file__).with_name("fixtures").glob("*.toml"))
    for name, fixture in tomllib.loads(path.read_text("utf-8")).items()
}


def run(fixture, which, engine):
    text = fixture.get("both", "") + fixture[which]
    content = text.encode(fixture["encoding"]) if "encoding" in fixture else text
    name = fixture.get("file", "data.ttl")
    path = ods(text) if name.endswith(".ods") else write(name, content)
    for name, other in fixture.get(f"{which}_beside", {}).items():
        write(name, other)
    command = fixture.get("command", ["validate"])
    engine_flag = (
        [] if command[0] in ("expand", "network", "query", "diff") else ["--engine", engine]
    )
    return report(*command, path, *engine_flag)["findings"]


def line(finding):
    parts = [f"{finding['rule']} {finding['severity']}"]
    parts += [finding[key] or "" for key in ("focus", "path", "value")]
    text = re.sub("|".join(map(re.escape, (EX, GMN, CRM))), "", " | ".join(parts))
    return re.sub(r"_:\w+", "_:", text).rstrip(" |")


def test_every_rule_has_a_fixture():
    """The checks of the ontology have theirs in tests/maintenance."""
    rules = load_rules([group for group in shape_groups() if group not in ("ontology", "changes")])
    assert {name.partition(" ")[0] for name in FIXTURES} == set(rules)


@pytest.mark.parametrize("engine", ["auto", pytest.param("pyshacl", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", FIXTURES)
def test_passing_fixture_gives_no_finding(name, engine):
    assert [line(finding) for finding in run(FIXTURES[name], "pass", engine)] == []


@pytest.mark.parametrize("name", FIXTURES)
def test_failing_fixture_gives_exactly_its_findings(name):
    fixture = FIXTURES[name]
    findings = run(fixture, "fail", "auto")
    assert sorted(map(line, findings)) == sorted(fixture["findings"])
    own = next(finding for finding in findings if finding["rule"] == name.partition(" ")[0])
    assert own["remedy"]
    assert "{?" not in own["message"]
    assert [words for words in fixture.get("says", []) if words not in own["message"]] == []
    if "suggests" in fixture:
        assert own["suggestion"] == (fixture["suggests"] or None)


@pytest.mark.slow
@pytest.mark.parametrize("name", FIXTURES)
def test_failing_fixture_gives_the_same_findings_on_both_engines(name):
    assert run(FIXTURES[name], "fail", "pyshacl") == run(FIXTURES[name], "fail", "auto")
