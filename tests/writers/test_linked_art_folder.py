"""File names, and replacing an earlier export."""

import json
import re
from pathlib import Path
from unittest import mock

import pytest

from gmn_toolkit.writers.linked_art import folder
from tests.support import EX, gmn, write

OUT = Path("out")


def export(*people):
    text = "".join(f'<{each}> a cidoc:E21_Person ; gmn:P1_1_has_name "N" .' for each in people)
    return gmn("expand", write("data.ttl", text), "--to", "linked-art", "-o", OUT)


def contents():
    return {str(path): path.is_file() and path.read_bytes() for path in OUT.rglob("*")}


def ids():
    return sorted(json.loads(path.read_bytes())["id"] for path in OUT.glob("person/*_*.json"))


def test_names_are_safe_and_distinct_in_any_case():
    people = ["a", "A", "a/", "con", "x/..%2F..%2Fy", "é", "%C3%A9", "名", "z" * 400, "urn:x:a"]
    assert export(*people).code == 0
    names = [path.name for path in OUT.rglob("*.json")]
    assert len(set(names)) == len(set(ids())) == len(people)
    assert all(re.fullmatch(r"[a-z0-9_][a-z0-9_-]{20,90}\.json", name) for name in names)


def test_a_record_keeps_its_file_whatever_else_is_exported():
    export("b")
    before = contents()
    export("a", "b", "B")
    assert before.items() <= contents().items()


def test_gone_records_go_and_other_files_stay():
    export("a", "b")
    record = next(OUT.glob("person/a_*"))
    own = [
        write(OUT / "README.md", "mine"),
        write(OUT / "person" / "notes" / "x.txt", "mine"),
        write(OUT / "place" / "map.json", "{}"),
        write(record.with_name("copy.json"), record.read_bytes()),
    ]
    lookalike = write(OUT / "group" / f"x_{'0' * 20}.json", {"id": "https://example.org/x"})
    assert export("b").code == 0
    assert ids() == ["https://example.org/b"]
    assert all(path.exists() for path in [*own, lookalike])
    assert not list(OUT.glob(".*"))


def test_a_kind_of_record_that_is_gone_leaves_no_folder():
    export("a")
    write("place.ttl", ':p a cidoc:E53_Place ; gmn:P1_1_has_name "P" .')
    gmn("expand", "place.ttl", "--to", "linked-art", "-o", OUT)
    assert [path.name for path in OUT.iterdir()] == ["place"]


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, "No space left on device")])
@pytest.mark.parametrize("step", range(3))
def test_failure_at_each_rename_leaves_the_earlier_export(fault, step):
    export("a", "b")
    write(OUT / "person" / "notes.txt", "mine")
    before, rename, calls = contents(), Path.rename, iter(range(99))

    def failing(source, target):
        rename(source, target)
        if next(calls) == step:
            raise fault

    with mock.patch.object(Path, "rename", failing):
        assert export("b", "c").code not in (0, 1)
    assert contents() == before


def test_failure_while_writing_leaves_no_new_folder():
    with mock.patch.object(folder, "_text", side_effect=OSError(28, "No space left on device")):
        run = export("a")
    assert (run.code, OUT.exists()) == (2, False)
    assert "No space left" in run.err


@pytest.mark.parametrize("obstacle", ["out", "out/person"])
def test_a_file_in_the_way_is_refused_and_kept(obstacle):
    path = write(obstacle, "mine")
    run = export("a")
    assert (run.code, path.read_text()) == (2, "mine")
    assert "folder" in run.err


def test_standard_output_is_refused():
    run = gmn("expand", write("data.ttl", ":a a cidoc:E21_Person ."), "--to", "linked-art")
    assert (run.code, run.out) == (2, "")
    assert "-o" in run.err


def build(heading, *flags):
    write("site/p.csv", f"id,class,has name,{heading}\na,Person,Anna,SECRET\n")
    return gmn("build", "site", "--base", EX, "--to", "linked-art", "-o", "site/out", *flags)


def published():
    return "".join(path.read_text("utf-8") for path in Path("site/out").rglob("*.json"))


def test_a_value_made_private_leaves_an_export_inside_the_data_folder():
    assert build("has name from source").code == 0
    assert "SECRET" in published()
    assert build("has name from source [private]").code == 0
    assert "Anna" in published()
    assert "SECRET" not in published()


def test_each_internal_record_says_so_and_is_refused_as_input():
    build("has name from source [private]", "--include-internal")
    records = list(Path("site/out").rglob("*.json"))
    assert records
    assert all("INTERNAL" in path.read_text("utf-8") for path in records)
    run = gmn("expand", *Path("site/out").glob("person/*"))
    assert run.code == 2
    assert "SECRET" not in run.out


def test_a_run_that_fails_leaves_no_draft():
    data = write("data.ttl", ':a a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "banana" .')
    assert gmn("build", data, "--to", "linked-art", "-o", OUT).code == 1
    assert not OUT.exists()


def test_a_record_keeps_its_permissions_and_a_read_only_one_is_not_replaced():
    export("a", "b")
    record = next(OUT.glob("person/a_*"))
    record.chmod(0o600)
    export("a", "b")
    assert record.stat().st_mode & 0o777 == 0o600
    record.chmod(0o400)
    before = contents()
    assert (export("b").code, contents()) == (2, before)


def test_a_file_of_the_users_under_a_records_name_is_kept():
    export("a")
    mine = write(next(OUT.glob("person/a_*")), "mine")
    assert (export("a").code, mine.read_text()) == (2, "mine")


def test_what_a_killed_run_left_goes_but_for_the_users_files():
    export("a")
    draft = OUT / f".gmn-{'0' * 12}.part"
    mine = write(draft / "old" / "place" / "notes.txt", "mine")
    write(draft / "text" / "half-written.json", "{")
    (OUT / "person").rename(draft / "old" / "person")
    export("b")
    assert [path for path in draft.rglob("*") if path.is_file()] == [mine]
