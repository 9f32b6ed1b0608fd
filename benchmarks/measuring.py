"""Runs a whole process, and takes its time and its peak memory."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from benchmarks.formats import BASE, FORMATS
from benchmarks.population import Shape, population

_BIN = Path(sys.executable).parent


@dataclass(frozen=True)
class Measured:
    seconds: float
    cpu_seconds: float
    megabytes: float
    printed: str

    @property
    def stages(self) -> str:
        found = re.findall(r"^([A-Z][\w ]+): ([\d.]+) s$", self.printed, re.MULTILINE)
        return ", ".join(f"{name.lower()} {float(seconds):.1f}" for name, seconds in found)

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def measure(program: str, *arguments: object, with_children: bool = False) -> Measured:
    """``program`` is a command of the running Python's environment. Exit code 1 means findings.

    The memory is that of the largest process, or else the sum of all, whose sampling takes time.
    """
    # Installed programs start from compiled files, and so must both sides of a comparison.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile("w+") as log:
        started = time.perf_counter()
        command = [str(_BIN / program), *map(str, arguments)]
        process = subprocess.Popen(command, stdout=log, stderr=log, env=environment)
        kilobytes = 0
        while not (ended := os.wait4(process.pid, os.WNOHANG if with_children else 0))[0]:
            kilobytes = max(kilobytes, _kilobytes_with_children(process.pid))
            time.sleep(0.1)
        _, status, usage = ended
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        printed = log.read()
    if process.returncode not in (0, 1):
        raise SystemExit(f"{' '.join(command)} failed:\n{printed}")
    unit = 1 if sys.platform == "darwin" else 1024
    megabytes = max(usage.ru_maxrss * unit, kilobytes * 1024) / 1e6
    return Measured(seconds, usage.ru_utime + usage.ru_stime, megabytes, printed)


def _kilobytes_with_children(pid: int) -> int:
    """On Linux. A page that several processes share counts once."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        own = re.findall(r"^Pss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.M)
    except OSError:
        return 0
    return sum(map(int, own)) + sum(_kilobytes_with_children(int(child)) for child in children)


def in_turns(
    runs: int, first: Callable[[], Measured], second: Callable[[], Measured]
) -> tuple[Measured, Measured]:
    """The median run of each. They take turns, since a shared machine's speed drifts."""
    pairs = [(first(), second()) for _ in range(runs)]
    firsts, seconds = (
        sorted(side, key=lambda run: run.seconds) for side in zip(*pairs, strict=True)
    )
    return firsts[runs // 2], seconds[runs // 2]


class Workshop:
    """A scratch folder with the generated inputs and the outputs."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def data(
        self, persons: int, reader: str = "Turtle", faults: float = 0.01, shape: Shape = "ordinary"
    ) -> Path:
        suffix, _ = FORMATS[reader]
        path = self.folder / f"{persons}-{faults}-{shape}{suffix}"
        if not path.exists():
            # In a process of its own: a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(_generate, path, persons, reader, faults, shape).result()
        return path

    def output(self, writer: str = "ntriples") -> Path:
        return self.folder / ("out.nt" if writer == "ntriples" else f"out.{writer}")

    def build(
        self, data: Path, writer: str = "ntriples", *more: str, with_children: bool = False
    ) -> Measured:
        """The whole job, with all rules and the HTML report. The faults make ``--force`` needed."""
        output, report = self.output(writer), self.folder / "report.html"
        if output.is_dir():  # Or this run would pay for clearing away the records of the last.
            shutil.rmtree(output)
        flags = ("--to", writer, "--report", report, "--base", BASE, "--force", "--timings")
        return measure(
            "gmn", "build", data, "-o", output, *flags, *more, with_children=with_children
        )

    def network(self, data: Path) -> Measured:
        return measure("gmn", "network", data, "-o", self.folder / "network.gexf", "--force")

    def query(self, data: Path) -> Measured:
        query = self.folder / "couples.rq"
        query.write_text("SELECT * { ?a gmn:P11i_3_has_spouse/gmn:P1_1_has_name ?name }")
        return measure("gmn", "query", data, "--query", query, "-o", self.folder / "couples.csv")


def _generate(path: Path, persons: int, reader: str, faults: float, shape: Shape) -> None:
    FORMATS[reader][1](population(persons, faults, shape), path)
