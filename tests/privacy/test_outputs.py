"""No command or format can be added without joining the privacy tests."""

import re

import pytest
import typer

from gmn_toolkit.cli.commands import app
from gmn_toolkit.writers import network, tables
from tests.privacy.outputs import OUTPUTS, REPORTS
from tests.support import gmn, write

# A fetched export is the site's own copy, and holds what is private on purpose. The statistics of
# "ontology diff --data" are for maintainers, and tests/maintenance/test_diff.py searches them.
# The local page is for the owner alone, and tests/web/ tests who can reach it.
PUBLISH_NO_DATA = {"fetch", "ontology", "rules", "serve", "shapes"}


def offered(*flags):
    """Return the formats that ``gmn build`` lists when it is asked for an unknown one."""
    message = gmn("build", write("empty.ttl", ""), *flags).err
    return set(re.split(r",\s+", message.partition("one of:")[2].strip().removesuffix(".")))


def tried(*commands):
    lines = [line for line in OUTPUTS if line.split()[0] in commands]
    return set(re.findall(r"--to (\S+)", "\n".join(lines)))


def test_every_command_is_tried():
    commands = set(typer.main.get_command(app).commands)
    assert {line.split()[0] for line in OUTPUTS} == commands - PUBLISH_NO_DATA


def test_every_format_of_the_data_is_tried():
    assert tried("build", "expand") == offered("--to", "unknown")


def test_every_format_of_report_is_tried():
    assert set(REPORTS) == offered("--report", "report.unknown")


@pytest.mark.parametrize(("command", "writer"), [("network", network), ("query", tables)])
def test_every_format_of_a_view_is_tried(command, writer):
    assert tried(command) == set(writer.FORMATS)
