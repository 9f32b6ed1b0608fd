"""What all readers share: encodings, line ends, gzip, pipes and limits."""

import gzip
import os
import threading
from pathlib import Path

import pytest

from gmn_toolkit.system import size_limits as limits
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile, format_suffix
from tests.support import gmn, turtle, unlabelled, write

DATA = ':p a cidoc:E21_Person ; cidoc:P3_has_note "Nicolò d’Oria" .'
SYNTAXES = {"a.ttl": "turtle", "a.nt": "nt", "a.rdf": "xml", "a.jsonld": "json-ld"}
SAVERS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "packed utf-16": lambda text: gzip.compress(text.encode("utf-16")),
}


def text_in(content):
    return InputFile(write("f", content)).text()


@pytest.mark.parametrize("saver", SAVERS)
@pytest.mark.parametrize("name", SYNTAXES)
def test_each_syntax_is_read_however_it_was_saved(name, saver):
    content = SAVERS[saver](turtle(DATA).serialize(format=SYNTAXES[name]))
    assert set(unlabelled(write(name, content))) == set(turtle(DATA))


@pytest.mark.parametrize("name", SYNTAXES)
def test_each_syntax_is_recognised_on_standard_input(name):
    content = SAVERS["packed utf-16"](turtle(DATA).serialize(format=SYNTAXES[name]))
    run = gmn("expand", "-", "--to", "ntriples", stdin=content)
    assert run.code == 0, run.err
    assert '"Nicolò d’Oria"' in run.out


@pytest.mark.parametrize(
    "content",
    [
        b"a\r\nb\r",
        b"a\nb\n\x1a",
        b"a\nb\n\0\0\0",
        "\ufeffa\n\ufeffb\n".encode(),
        "\ufeff\ufeffa\nb\n".encode(),
        gzip.compress(b"a\n", mtime=0) + gzip.compress(b"b\n", mtime=0),
    ],
)
def test_line_ends_marks_and_padding(content):
    assert text_in(content) == "a\nb\n"


def test_what_comes_after_the_first_megabyte_counts():
    start = "a" * (limits.MIB - 1)
    assert text_in(f"{start}ò".encode()) == f"{start}ò"
    assert text_in(f"{start} Nicolò".encode("cp1252")) == f"{start} Nicolò"


@pytest.mark.parametrize("content", [b"PK\x03\x04\x14\0", b"%PDF-1.7\n"])
def test_a_binary_file_is_refused(content):
    with pytest.raises(GmnError, match="not a text file"):
        text_in(content)


@pytest.mark.parametrize("damage", [lambda b: b[:-9], lambda b: b[:12] + b"\xff" * 9 + b[21:]])
def test_a_damaged_gzip_file_is_refused(damage):
    with pytest.raises(GmnError, match="damaged gzip"):
        text_in(damage(gzip.compress(bytes(range(32, 127)) * 50)))


def test_a_missing_file():
    with pytest.raises(GmnError, match="Cannot read nowhere: No such file"):
        InputFile(Path("nowhere")).text()


def test_the_size_limit_holds_for_files_and_standard_input(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    assert text_in(b"a" * 10) == "a" * 10
    with pytest.raises(GmnError, match="larger than the limit"):
        text_in(b"a" * 11)
    assert "larger than the limit" in gmn("validate", "-", stdin=b"a" * 11).err


def test_the_limit_on_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "_ALWAYS_UNPACKED_BYTES", 1000)
    with pytest.raises(GmnError, match="unpacks to more"):
        text_in(gzip.compress(b" " * 5_000_000))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_can_be_read_twice():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_bytes, args=[b"a\r\n"], daemon=True).start()
    file = InputFile(Path("pipe"))
    assert (file.head(), file.text()) == (b"a\r\n", "a\n")


def test_a_name_that_is_not_utf8_can_be_reported():
    assert InputFile(Path("citt\udce0.csv")).name == "citt?.csv"


def test_the_suffix_ignores_case_and_gzip():
    assert format_suffix(Path("People.v2.TTL.GZ")) == ".ttl"


SWALLOWED = [
    'id,class,o:is_public,has name\na,Person,1,"Anna\nb,Person,0,SECRET\nc,Person,1,Carl il Moro"',
    'id;has name;class;o:is_public\na;"Anna;Person;1\nb;SECRET;Person;0\nc;Carlo";Person;1',
    'id,has name,o:is_public,class\na,"Anna,1,Person\n\nb,SECRET",0,Person',
    'id, class, o:is_public, has name\na, Person, 1, "Anna\nb, Person, 0, SECRET"',
]


@pytest.mark.parametrize("text", SWALLOWED)
def test_two_stray_quotation_marks_do_not_publish_the_rows_between_them(text):
    run = gmn("expand", write("t.csv", text), "--force")
    assert (run.code, "row-not-read" in run.err, "t.csv, row 2" in run.err) == (1, True, True)
    assert "SECRET" not in run.out + run.err


def test_prose_over_several_lines_is_one_cell():
    text = 'class,has name,has note\nPerson,Anna,"Paid 1,200 lire,\nthen 1,300, in Pera, Chios"'
    assert "Pera, Chios" in gmn("expand", write("t.csv", text)).out
