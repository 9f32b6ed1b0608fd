"""The generated page of commands and options is current and complete."""

import re

import pytest
from typer.testing import CliRunner

from gmn_toolkit.cli.commands import app
from scripts.command_reference import PAGE, reference

SECTIONS = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", reference(), re.MULTILINE))


def test_the_committed_page_is_current():
    assert PAGE.read_text("utf-8") == reference(), "Run: make reference"


@pytest.mark.parametrize("command", SECTIONS)
def test_a_section_has_the_options_and_subcommands_that_the_help_lists(command):
    text = CliRunner().invoke(app, [*command.split()[1:], "--help"]).output
    options, _, subcommands = text.partition("\nOptions:\n")[2].partition("\nCommands:\n")
    in_help = re.findall(r"^  (?:-\w, )?(--[\w-]+)", options, re.MULTILINE)
    on_page = re.findall(r"^\| `(--[\w-]+)", SECTIONS[command], re.MULTILINE)
    assert [*on_page, "--help"] == in_help
    for word in re.findall(r"^  (\w+)", subcommands, re.MULTILINE):
        assert f"{command} {word}" in SECTIONS
