"""A run replaces only what the toolkit wrote, and does not take that for data."""

import os
import shutil
import socket
import stat
from pathlib import Path

import pytest

import gmn_toolkit
from gmn_toolkit.system.atomic_files import drafting
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark
from tests.support import EX, GMN, ROOT, gmn, report, turtle, write

BASE = ("--base", EX)
PEOPLE = "id,class,has name,o:is_public\na,Person,Anna,1\nb,Person,SECRET,0\n"
DATA = ':1a2b3c4d a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .'
SYNTAXES = {"ttl": "turtle", "nt": "nt", "rdf": "xml", "jsonld": "json-ld"}
REPORTS = ("html", "json", "csv", "md", "sarif", "xml", "ttl")
EARLIER = ROOT / "tests" / "written_by_1_0"


def contents(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def assert_refused(*arguments, words):
    before = contents()
    run = gmn(*arguments)
    assert (run.code, words in run.err) == (2, True), run.err
    assert contents() == before


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("validate b.csv --report a.csv", "a.csv"),
        ("validate b.csv --report README.md", "README.md"),
        ("expand b.csv --to turtle -o a.csv", "a.csv"),
        ("network b.csv -o .", "nodes.csv"),
        ("query b.csv --query q.rq -o a.csv", "a.csv"),
        ("shapes -o .", "input.ttl"),
        ("ontology docs -o .", "index.html"),
        ("ontology export -o .", "omeka/vocabularies/gmn.ttl"),
        ("ontology check --report a.csv", "a.csv"),
    ],
)
def test_no_command_replaces_a_file_of_the_users(command, name):
    write("b.csv", PEOPLE)
    write("q.rq", "SELECT * { ?s ?p ?o }")
    write(name, PEOPLE.encode())
    assert_refused(*command.split(), words=f"{name} exists and is not")


def test_fetch_refuses_before_it_connects():
    path = write("a.json", [{"@id": "p"}])
    with socket.create_server(("127.0.0.1", 0)) as silent:
        site = f"http://127.0.0.1:{silent.getsockname()[1]}"
        assert_refused("fetch", site, "-o", path, "--timeout", "0.1", words="is not an export")


@pytest.mark.parametrize("extension", SYNTAXES)
def test_output_does_not_replace_data_in_its_own_syntax(extension):
    text = turtle(DATA).serialize(format=SYNTAXES[extension])
    text = "".join(sorted(text.splitlines(True))) if extension == "nt" else text
    path = write(f"a.{extension}", text.encode())
    assert_refused("build", "-o", path, write("b.csv", PEOPLE), words="so it was not replaced")


def test_output_replaces_no_baseline_no_read_only_file_and_no_input_by_another_name():
    write("b.csv", PEOPLE)
    gmn("build", "b.csv", "-o", "out.ttl", "--report", "baseline.json")
    assert_refused("build", "b.csv", "-o", "baseline.json", words="is a report, not data")
    assert_refused("validate", "b.csv", "--report", "out.ttl", words="not a report")
    os.link("out.ttl", "same.ttl")
    assert_refused("build", "out.ttl", "-o", "same.ttl", words="also an input")
    Path("out.ttl").chmod(0o444)
    assert_refused("build", "b.csv", "-o", "out.ttl", words="read-only")


def test_the_api_has_the_same_guard():
    path = write("a.csv", PEOPLE)
    with pytest.raises(gmn_toolkit.GmnError, match="not a report"):
        gmn_toolkit.validate(path).write_report(path)
    with pytest.raises(gmn_toolkit.GmnError, match="not replaced"):
        gmn_toolkit.build(path, write("a.ttl", DATA))


@pytest.mark.parametrize("name", sorted(path.name for path in EARLIER.iterdir()))
def test_what_version_1_0_wrote_is_recognised(name):
    assert own_mark(InputFile(EARLIER / name)) == Mark(name.partition(".")[0])


@pytest.mark.parametrize(
    "addition",
    ['<c> a cidoc:E21_Person ; gmn:P1_1_has_name "Carlo" .\n', "# Mine\n", "\n", "  a <b> .\n"],
)
def test_an_unmarked_output_that_was_edited_is_the_users(addition):
    path = write("mine.ttl", (EARLIER / "output.ttl").read_bytes() + addition.encode())
    assert own_mark(InputFile(path)) is None


def test_a_record_that_quotes_the_mark_is_the_users():
    path = write("a.ttl", f':a <{GMN}P1_1_has_name> "# {Mark("output")}" .')
    assert own_mark(InputFile(path)) is None


def write_everything(*flags):
    reports = [part for each in REPORTS for part in ("--report", f"data/report.{each}")]
    commands = [("build", "-o", f"data/out.{each}") for each in SYNTAXES]
    commands[0] += tuple(reports)
    commands += [("expand", "--to", "linked-art", "-o", "data/site")]
    commands += [("network", "-o", f"data/net{each}") for each in ("", ".gexf")]
    query = write("q.rq", "SELECT ?id ?class ?has_name { ?id a ?class ; ?p ?has_name }")
    for each in ("csv", "json", "xlsx"):
        commands += [("query", "--query", query, "-o", f"data/rows.{each}")]
    for command, *rest in commands:
        run = gmn(command, "data", *rest, *BASE, *flags)
        assert run.code == 0, run.err


def test_internal_files_say_so_are_not_read_back_and_are_replaced():
    people = write("data/people.csv", PEOPLE)
    expected = gmn("build", "data", *BASE).out
    write_everything("--include-internal")
    written = contents("data")
    assert [path for path, content in written.items() if b"internal" not in content.lower()] == [
        people
    ]
    run = gmn("build", "data", *BASE)
    assert (run.code, run.out, "own-file-skipped" in run.err) == (0, expected, True)
    for path in written.keys() - {people}:
        if not path.name.startswith("."):
            run = gmn("expand", path, "--force")
            assert (run.code, "SECRET" in run.out + run.err) == (2, False), path
    write_everything()
    assert [path for path, content in contents("data").items() if b"SECRET" in content] == [people]


def test_internal_output_is_refused_wherever_its_mark_has_got_to():
    out = gmn("build", write("a.csv", PEOPLE), "--include-internal", "--to", "nt", *BASE).out
    joined = f"<{EX}x> <{EX}y> <{EX}z> .\n{out}"
    for content in (joined.encode(), out.encode("utf-16")):
        assert "--include-internal" in gmn("build", "-", stdin=content).err
        assert "SECRET" in gmn("build", "-", "--include-internal", stdin=content).out


def test_a_value_that_was_made_private_leaves_a_site_inside_the_data_folder():
    for suffix, is_published in (("", True), (" [private]", False)):
        write("data/p.csv", f"id,class,has name,has name from source{suffix}\na,Person,A,SECRET")
        assert gmn("build", "data", "--to", "linked-art", "-o", "data/site", *BASE).code == 0
        assert any(b"SECRET" in each for each in contents("data/site").values()) == is_published


def test_a_run_does_not_mention_its_own_targets_and_output_can_be_checked_by_folder():
    shutil.copytree(EARLIER, "earlier")
    assert "nothing to read but what gmn wrote" in gmn("build", "earlier").err
    checked = report("validate", "--crm", "earlier")["inputs"]
    assert sorted(checked) == sorted(f"earlier/output.{each}" for each in SYNTAXES)
    write("data/people.csv", PEOPLE)
    runs = [gmn("build", "data", "-o", "data/out.nt", *BASE) for _ in range(2)]
    assert (runs[0].code, runs[0]) == (0, runs[1])


@pytest.mark.skipif(os.name != "posix", reason="permissions are those of POSIX")
@pytest.mark.parametrize("is_nameless", [True, False])
def test_a_draft_is_no_more_readable_than_its_target(is_nameless, monkeypatch):
    if not is_nameless:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    target = write("out.nt", "old")
    target.chmod(0o640)
    with drafting(target) as (stream, publish):
        stream.write(b"new")
        assert stat.S_IMODE(os.fstat(stream.fileno()).st_mode) == 0o600
        publish()
    assert (contents(), stat.S_IMODE(target.stat().st_mode)) == ({target: b"new"}, 0o640)
    with drafting(Path("new/folder/out.nt")):
        pass
    assert list(Path().iterdir()) == [target]
