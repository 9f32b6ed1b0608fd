"""Folders and zip files: each file in them is read, or is plainly no data, or is named."""

import gzip
import os
from pathlib import Path

import pytest

from gmn_toolkit.system import size_limits as limits
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark
from tests.readers.packed_files import archive
from tests.support import EX, gmn, report, turtle, write

BASE = ("--base", EX)
links = pytest.mark.skipif(os.name != "posix", reason="links need rights on this system")


def table(name):
    return f"id,class,has name\n{name},Person,{name}\n"


def outcome(*inputs):
    found = report("validate", *inputs, *BASE)
    said = [(f["rule"], f["severity"], f["source"]["file"]) for f in found["findings"]]
    return found["inputs"], sorted(said)


@links
def test_linked_folders_are_read_once_and_broken_links_are_named():
    write("data/a.csv", table("a"))
    write("elsewhere/b.csv", table("b"))
    for name, target in (
        ("more", "../elsewhere"),
        ("self", "."),
        ("c.csv", "gone"),
        ("d.jpg", "x"),
    ):
        Path("data", name).symlink_to(target)
    assert outcome("data") == (
        ["data/a.csv", "data/more/b.csv"],
        [("file-skipped", "violation", "data/c.csv"), ("file-skipped", "warning", "data/d.jpg")],
    )


def test_a_folder_that_cannot_be_opened_is_named(monkeypatch):
    write("data/a.csv", table("a"))
    write("data/locked/b.csv", table("b"))
    listing = Path.iterdir

    def refusing(folder):  # Permissions do not hold for root, as whom tests often run.
        if folder.name == "locked":
            raise PermissionError(13, "Permission denied")
        return listing(folder)

    monkeypatch.setattr(Path, "iterdir", refusing)
    assert outcome("data") == (["data/a.csv"], [("file-skipped", "violation", "data/locked")])


def test_what_may_be_data_is_named_and_the_rest_is_not():
    rdf = turtle(':p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .').serialize(format="xml")
    write("data/a.xml", rdf)
    write("data/edition.xml", '<?xml version="1.0"?><TEI xmlns="http://www.tei-c.org/ns/1.0"/>')
    write("data/export.txt", table("a").replace(",", "\t"))
    for name in ("old.numbers", "README.txt", "scan.jpg", ".hidden.csv", "~$open.xlsx"):
        write(f"data/{name}", "Words, and no table.")
    skipped = ("edition.xml", "export.txt", "old.numbers")
    assert outcome("data") == (
        ["data/a.xml"],
        [("file-skipped", "warning", f"data/{name}") for name in skipped],
    )


def test_a_zip_file_is_read_like_a_folder():
    members = {
        "x/b.csv.gz": gzip.compress(table("b").encode()),
        "../a.csv": table("a") + "c,Person,,surplus\n",
        "__MACOSX/x/._b.csv": "\0\5",
        "inner.zip": "",
        "out.nt": "# Written by gmn-toolkit (output)\n",
    }
    assert outcome(archive("t.zip", members)) == (
        ["t.zip/a.csv", "t.zip/x/b.csv.gz"],
        [
            ("file-skipped", "warning", "t.zip/inner.zip"),
            ("own-file-skipped", "info", "t.zip/out.nt"),
            ("row-not-read", "violation", "t.zip/a.csv"),
        ],
    )


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_is_for_all_that_a_zip_file_unpacks_to(pack, monkeypatch):
    monkeypatch.setattr(limits, "_ALWAYS_UNPACKED_BYTES", 1_000_000)
    members = {f"{number}.ttl": pack(b" " * 600_000) for number in range(3)}
    assert "t.zip unpacks to more" in gmn("validate", archive("t.zip", members)).err


@pytest.mark.parametrize("damage", [lambda b: b[:-30], lambda b: b[:40] + b"\xff" * 9 + b[49:]])
def test_a_damaged_zip_file_is_refused(damage):
    content = archive("t.zip", {"a.csv": table("a") * 9}).read_bytes()
    run = gmn("validate", write("t.zip", damage(content)))
    assert (run.code, "t.zip is damaged" in run.err) == (2, True)


def test_an_empty_folder_is_refused():
    write("data/notes.docx", "")
    assert "data has no files of these kinds" in gmn("validate", "data").err


def test_the_encoding_can_be_named():
    path = write("a.csv", table("Doğan").encode("cp1254"))
    run = gmn("build", path, "--encoding", "windows-1254", *BASE)
    assert ('"Doğan"' in run.out, "encoding-inferred" in run.err) == (True, False)


def test_a_network_among_the_named_tables_is_passed_over():
    assert gmn("network", write("a.csv", table("a")), "-o", ".").code == 0
    assert outcome("a.csv", "edges.csv", "nodes.csv") == (
        ["a.csv"],
        [("own-file-skipped", "info", "edges.csv")],
    )


@pytest.mark.parametrize(
    ("rest", "is_export"),
    [("}]", True), ('},\n{"@id":"a"}]', True), (',"@id":"a","p":{"@id":"b"}}]', False)],
)
def test_json_ld_without_spaces_is_not_taken_for_a_fetched_export(rest, is_export):
    path = write("a.json", '[{"@context":{"p":{"@id":"urn:p"}}' + rest)
    assert bool(own_mark(InputFile(path))) == is_export
