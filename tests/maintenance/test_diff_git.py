"""Git revisions as the sides of ``gmn ontology diff``."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support import gmn, report, write

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

HEADER = '<http://www.genoesemerchantnetworks.com/ontology> a owl:Ontology ; owl:versionInfo "{}" .'
RULE = '\n:r <http://www.genoesemerchantnetworks.com/rule#id> "{}" .'


def git(*arguments):
    identity = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *identity, *arguments], check=True, capture_output=True)


def commit_two_versions(folder=Path()):
    git("init", "--quiet")
    for version, terms, rule in (("1.0.0", "\ngmn:Ship a owl:Class .", "a"), ("2.0.0", "", "b")):
        write(folder / "ontology/gmn.ttl", HEADER.format(version) + terms)
        write(folder / "shapes/input/own.ttl", RULE.format(rule))
        git("add", ".")
        git("commit", "--message", version)


def places(old, new):
    findings = report("ontology", "diff", old, new)["findings"]
    return {finding["rule"]: finding["source"]["file"] for finding in findings}


def test_revisions_bring_their_shapes():
    commit_two_versions()
    assert places("HEAD~1", "HEAD") == {
        "term-removed": "HEAD~1:ontology/gmn.ttl",
        "rule-removed": "HEAD~1:shapes/input/own.ttl",
        "violation-added": "HEAD:shapes/input/own.ttl",
    }
    assert places("HEAD", ".") == {}


@pytest.mark.parametrize("path", ["ontology/gmn.ttl", "ontology"])
def test_a_path_at_a_revision(path):
    commit_two_versions()
    assert places(f"HEAD~1:{path}", path) == {"term-removed": "HEAD~1:ontology/gmn.ttl"}


def test_an_ontology_in_a_subfolder_of_the_repository(monkeypatch):
    commit_two_versions(Path("model"))
    assert places("HEAD~1:model", "model")["term-removed"] == "HEAD~1:model/ontology/gmn.ttl"
    monkeypatch.chdir("model")
    assert places("HEAD~1", ".")["term-removed"] == "HEAD~1:model/ontology/gmn.ttl"


@pytest.mark.parametrize("name", ["missing.ttl", "HEAD~9", "HEAD:no.ttl", "--all", "", "^HEAD"])
def test_what_names_nothing_is_refused(name):
    commit_two_versions()
    run = gmn("ontology", "diff", "--", name, ".")
    assert (run.code, "no file or folder, and no revision" in run.err) == (2, True)


def test_a_folder_without_an_ontology_is_refused():
    Path("empty").mkdir()
    run = gmn("ontology", "diff", "empty", "empty")
    assert (run.code, "has no Turtle files" in run.err) == (2, True)
