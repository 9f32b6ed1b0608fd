"""The summary names each zip file and family tree that was read without being named."""

import zipfile
from pathlib import Path

import pytest

from tests.support import EX, gmn, report, write

TREE = "0 HEAD\n0 @I1@ INDI\n1 NAME Luca /Pinasco/\n0 TRLR\n"
TABLE = "id,class\np,Person\n"


@pytest.fixture(autouse=True)
def _folder(_scratch_folder):
    write("data/persons.csv", TABLE)
    write("data/old/myfamily.ged", TREE)
    members = {
        "backup.zip": {"a.csv": TABLE, "b.csv": TABLE, "aunt.ged": TREE},
        "cousin.gdz": {"gedcom.ged": TREE},
        "photos.zip": {"a.jpg": ""},
    }
    for name, files in members.items():
        with zipfile.ZipFile(f"data/{name}", "w") as archive:
            for member, text in files.items():
                archive.writestr(member, text)


def test_each_is_named_once():
    names = ["backup.zip", "backup.zip/aunt.ged", "cousin.gdz", "old/myfamily.ged"]
    assert report("validate", "data", "--base", EX)["brought_in"] == [f"data/{n}" for n in names]


def test_what_the_user_named_is_not():
    named = ["data/backup.zip", "data/cousin.gdz", "data/old/myfamily.ged"]
    result = report("validate", "data", *named, "--base", EX)
    assert result["brought_in"] == ["data/backup.zip/aunt.ged"]


@pytest.mark.parametrize("command", ["build", "expand", "network -o n.gexf"])
def test_the_terminal_says_so(command):
    summary = gmn(*command.split(), "data", "--base", EX).err
    assert "Found in a folder and read: data/backup.zip, " in summary


@pytest.mark.parametrize("name", ["r.html", "r.md", "r.sarif"])
def test_the_reports_say_so(name):
    gmn("validate", "data", "--base", EX, "--report", name)
    text = Path(name).read_text("utf-8").replace("\\", "")
    assert "data/cousin.gdz, data/old/myfamily.ged" in text.partition("Found in a folder")[2]
