"""Work on the other core gives what it would have given here."""

import os
import signal
import subprocess
import sys

import pytest

from benchmarks.formats import turtle
from benchmarks.population import population
from gmn_toolkit.system import processes
from gmn_toolkit.system.errors import GmnError
from tests.support import write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks.")


@pytest.fixture(autouse=True)
def _forking(monkeypatch):
    monkeypatch.setattr(processes, "can_fork", lambda: True)


def test_the_work_is_done_in_a_child():
    assert processes.in_another_process(os.getppid)() == os.getpid()


def test_work_whose_process_is_killed_is_done_again():
    parent = os.getpid()

    def work():
        if os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return "done"

    assert processes.in_another_process(work)() == "done"


def test_an_error_reaches_the_caller():
    def work():
        raise GmnError("The shapes cannot be run.")

    with pytest.raises(GmnError, match="cannot be run"):
        processes.in_another_process(work)()


SCRIPT = """
import os, sys, gmn_toolkit
from gmn_toolkit.pipeline import run
from gmn_toolkit.readers import rdf_syntax
rdf_syntax._WORTH_A_PROCESS = run._WORTH_A_PROCESS = 0
os.sched_getaffinity = lambda _: range(int(sys.argv[1]))
os.register_at_fork(after_in_parent=lambda: print("forked", file=sys.stderr))
try:
    gmn_toolkit.validate("broken.rdf")
except gmn_toolkit.GmnError as error:
    print(error)
print(*gmn_toolkit.validate("people.ttl").findings, sep="\\n")
"""


def test_findings_and_their_lines_are_the_same_on_one_core_and_on_two():
    write("people.ttl", "".join(turtle(population(40, fault_rate=0.5))))
    write(
        "broken.rdf",
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n\n<a/>\n</rdf:RDF>',
    )
    one, two = (
        subprocess.run(
            [sys.executable, "-c", SCRIPT, cores], capture_output=True, text=True, check=True
        )
        for cores in "12"
    )
    assert (one.stderr, two.stderr) == ("", "forked\n" * 3)
    assert one.stdout == two.stdout
    assert one.stdout.count("line=") > 10
    assert "broken.rdf, line 3" in one.stdout
