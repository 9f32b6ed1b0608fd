"""Helpers that the tests share."""

import contextlib
import io
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest
import rdflib

from gmn_toolkit.cli import main
from gmn_toolkit.rdf.namespaces import PREFIXES

ROOT = Path(__file__).parent.parent
EX = "https://example.org/"
GMN = PREFIXES["gmn"]
CRM = PREFIXES["cidoc"]
HEADER = "".join(f"@prefix {name}: <{address}> . " for name, address in PREFIXES.items())
HEADER += f"@prefix : <{EX}> . @base <{EX}> . "
"""All on one line with no line end, so that a fixture's lines keep their numbers."""


@dataclass
class Run:
    code: int
    out: str
    err: str


def gmn(*arguments, stdin=b""):
    """Runs the command in this process, and returns its exit code and what it printed."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8") for _ in range(2))
    with (
        mock.patch.object(sys, "argv", ["gmn", *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin))),
        mock.patch("signal.signal"),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        main()
    for stream in (out, err):
        stream.flush()
    return Run(stop.value.code or 0, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())


def write(path, content):
    """Writes a file; Turtle text gets the usual prefixes, with ``:`` for example.org."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, dict | list):
        content = json.dumps(content, indent=1)
    if isinstance(content, str):
        content = (HEADER + content if path.suffix == ".ttl" else content).encode()
    path.write_bytes(content)
    return path


def report(*arguments):
    """The JSON report of a command that could run."""
    run = gmn(*arguments, "--report", "report.out.json")
    assert run.code in (0, 1), run.err
    return json.loads(Path("report.out.json").read_text("utf-8"))


def rule_ids(*arguments):
    return [finding["rule"] for finding in report(*arguments)["findings"]]


def parse(text, format="turtle"):
    """Parsed by rdflib, which the readers and writers do not use; literals stay as they are."""
    with mock.patch.object(rdflib, "NORMALIZE_LITERALS", False):
        return rdflib.Graph().parse(data=text, format=format)


def turtle(text):
    return parse(HEADER + text)


def expanded(*arguments):
    """The graph that ``gmn expand`` writes."""
    run = gmn("expand", *arguments, "--to", "ntriples")
    assert run.code == 0, run.err
    return parse(run.out, "nt")


def unlabelled(*arguments):
    """The same without the step that adds labels, which ``expansion/test_labels.py`` tests."""
    with mock.patch("gmn_toolkit.expansion.expander.add_labels", return_value=[]):
        return expanded(*arguments)


def reference(name):
    """An outside judge from the folder beside the checkout; the test is skipped without it."""
    return _outside("reference", name)


def archive(name=""):
    """The GMN project's real data, likewise."""
    return _outside("archive", name)


def _outside(folder, name):
    path = ROOT.parent / "shared" / folder / name
    if not path.exists():
        pytest.skip(f"the outside {folder} {name} is not beside this checkout")
    return path
