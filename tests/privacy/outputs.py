"""Every way in which data leaves the toolkit. Both privacy tests run all of them.

A new output joins the tests with one line in ``OUTPUTS``. It writes what is meant for the public
under ``out/`` or to standard output. Anything else that it writes, and its messages, are searched
for secrets too, but may depend on them: a report counts what was withheld.
"""

import contextlib
import io
import tempfile
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from tests.support import EX, gmn, write

REPORTS = [".html", ".json", ".csv", ".md", ".sarif", ".sarif.json", ".xml", ".ttl", ".xlsx"]
_ALL_REPORTS = " ".join(f"--report reports/report{suffix}" for suffix in REPORTS)

INPUTS = f"data mapped --mapping own.toml --base {EX}"
OUTPUTS = [
    f"build {INPUTS} --force --to turtle -o out/data.ttl {_ALL_REPORTS}",
    f"build {INPUTS} --force --to linked-art -o out/linked-art",
    f"build {INPUTS} --force --to html -o out/site",
    f"expand {INPUTS} --force --to xlsx -o out/data.xlsx",
    f"expand {INPUTS} --force --to ntriples -o out/data.nt",
    f"expand {INPUTS} --force --to rdfxml -o out/data.rdf",
    f"expand {INPUTS} --force --to jsonld",
    f"validate {INPUTS}",
    f"network {INPUTS} --force --to gexf -o out/network.gexf --agents",
    f"network {INPUTS} --force --to graphml -o out/network.graphml --two-mode",
    f"network {INPUTS} --force --to csv -o out/network --years 1100-1500",
    f"query {INPUTS} --force --query all.rq --to csv",
    f"query {INPUTS} --force --query all.rq --to xlsx -o out/answer.xlsx",
    f"query {INPUTS} --force --query all.rq --to json -o out/answer.json --expanded",
    "diff out/data.ttl out/data.rdf",
    "diff empty.nt out/data.nt --report out/diff.html --report out/diff.md --report out/diff.json",
    f"expand {INPUTS} --force --config register.toml -o out/registered.nt",
    # These two come last, since every later command would obey the drafted gmn.toml.
    f"init data --base {EX}",
    "build --force -o out/as-drafted.nt",
]


@dataclass
class Written:
    """Texts by the name of their file, or of the command that printed them."""

    published: dict = field(default_factory=dict)
    other: dict = field(default_factory=dict)


def run(files, commands=OUTPUTS):
    """Run the commands in a new folder that holds these files, and return all that they wrote."""
    files = files | {"all.rq": "SELECT * { ?s ?p ?o }", "empty.nt": ""}
    files["register.toml"] = 'addresses = "out/addresses.csv"'
    written = Written()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, content in files.items():
            write(name, content)
        for command in commands:
            result = gmn(*command.split())
            assert result.code in (0, 1), f"gmn {command}: {result.err}"
            written.published[command] = result.out
            written.other[command] = result.err
        for path in sorted(Path().rglob("*")):
            if path.is_file() and path.as_posix() not in files:
                texts = written.published if path.parts[0] == "out" else written.other
                texts[path.as_posix()] = _text(path.read_bytes())
    return written


def _text(content):
    """Return a file's text, or that of all the members of a zip file such as a workbook."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "\n".join(f"{name}\n{_text(archive.read(name))}" for name in archive.namelist())
