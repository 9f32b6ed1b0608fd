"""The command as a process: cut-off and closed streams, old terminals and signals."""

import contextlib
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import gmn_toolkit
from tests.support import EX, gmn, write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and signals")
GMN = [sys.executable, "-m", "gmn_toolkit"]
TABLE = "id,class,has name,has birth date\na,Person,Nicolò Χίος,"


def shell(line, **environment):
    command = ["sh", "-c", line, "sh", *GMN]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_reports_are_written_although_the_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    command = [*GMN, "build", write("a.csv", f"{TABLE}1450"), "--report", "r.md", "--base", EX]
    code = subprocess.run(command, stdout=writer, stderr=writer, check=False).returncode
    os.close(writer)
    assert (code, "Ready to publish" in Path("r.md").read_text("utf-8")) == (0, True)


def test_closed_streams():
    write("a.csv", f"{TABLE}1450")
    assert b"standard output: it is closed" in shell('"$@" build a.csv >&-').stderr
    assert shell('"$@" expand a.csv -o out.nt <&- >&- 2>&-').returncode == 0
    assert "Nicolò" in Path("out.nt").read_text("utf-8")


def test_a_latin_1_terminal_gets_plain_signs_and_the_data_stays_utf8():
    write("a.csv", f"{TABLE}soon")
    run = shell('"$@" build a.csv --force', PYTHONIOENCODING="latin-1")
    assert 'Nicolò \\u03a7\\u03af\\u03bf\\u03c2, has birth date "soon"' in run.stderr.decode(
        "latin-1"
    )
    assert "Nicolò Χίος" in run.stdout.decode()


STOPPED_WHILE_WRITING = """
import os, sys, time
import gmn_toolkit.writers.formats
from gmn_toolkit.cli import main

def interrupted(graph, stream):
    stream.write(b"half")
    stream.flush()
    os.kill(os.getpid(), {number})
    time.sleep(60)

gmn_toolkit.writers.formats.write_ntriples = interrupted
if {number} != 9:
    vars(os).pop("O_TMPFILE", None)
main()
"""


@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM", "SIGKILL"])
def test_nothing_is_left_of_a_run_that_is_stopped(name):
    if name == "SIGKILL" and sys.platform != "linux":
        pytest.skip("only Linux has files with no name")
    path = write("a.csv", f"{TABLE}1450")
    program = STOPPED_WHILE_WRITING.format(number=int(getattr(signal, name)))
    run = subprocess.run(
        [sys.executable, "-c", program, "build", path, "-o", "out.nt"],
        env=os.environ | {"TMPDIR": str(Path.cwd())},
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
        check=False,
    )
    assert run.returncode == (-9 if name == "SIGKILL" else 130)
    assert list(Path().iterdir()) == [path]


@pytest.mark.parametrize("flag", ["--report", "-o", "--config", "--"])
def test_a_name_that_is_too_long(flag, monkeypatch):
    monkeypatch.delenv("GMN_DEBUG")
    run = gmn("build", write("a.csv", TABLE), flag, "x" * 300 + ".ttl")
    assert (run.code, "too long" in run.err) == (2, True)


@pytest.mark.parametrize(
    ("error", "words"),
    [(MemoryError(), "ran out of memory"), (KeyError("SECRET"), "KeyError in test_streams.py")],
)
def test_a_failure_is_named_without_quoting_data(error, words, monkeypatch):
    def failing(*_):
        raise error

    monkeypatch.delenv("GMN_DEBUG")
    monkeypatch.setattr("gmn_toolkit.pipeline.run.read", failing)
    run = gmn("validate", write("a.csv", TABLE))
    assert (run.code, words in run.err, "SECRET" in run.err) == (2, True, False)


STOPPED_WHILE_STARTING = """
import os, signal, sys

class Interrupter:
    def find_spec(self, name, *_):
        if name == "{module}":
            os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
from gmn_toolkit.cli import run_and_leave
run_and_leave()
"""


@pytest.mark.parametrize("module", ["typer", "gmn_toolkit.model.options", "gmn_toolkit.pipeline"])
def test_ctrl_c_during_start_up_prints_no_traceback(module):
    script = STOPPED_WHILE_STARTING.format(module=module)
    command = [sys.executable, "-c", script, "validate", write("a.csv", f"{TABLE}1450")]
    run = subprocess.run(command, capture_output=True, check=False)
    assert (run.returncode, run.stderr.strip()) == (130, b"")


def test_standard_output_may_take_only_text_as_in_jupyter():
    path, options = write("a.csv", f"{TABLE}1450"), gmn_toolkit.Options(base=EX)
    with contextlib.redirect_stdout(io.StringIO()) as shown:
        gmn_toolkit.build(path, "-", options=options)
        with pytest.raises(gmn_toolkit.GmnError, match="not text"):
            gmn_toolkit.query(path, "ASK {}", "-", to="xlsx", options=options)
    gmn_toolkit.build(path, "out.ttl", options=options)
    assert shown.getvalue() == Path("out.ttl").read_text("utf-8")
