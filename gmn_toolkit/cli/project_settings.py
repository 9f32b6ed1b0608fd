"""A command's arguments, joined with the project's ``gmn.toml``."""

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.ontology_files import note_other_vocabulary
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.errors import GmnError

if TYPE_CHECKING:
    from gmn_toolkit.model.config import Config


class Request(NamedTuple):
    """What a command is asked to do, by its flags and the project's ``gmn.toml`` together."""

    inputs: list[Path]
    options: Options
    config: "Config"
    reports: Sequence[Path]
    """Those named by ``--report``."""
    is_projects_own_run: bool
    """Whether gmn.toml's output and reports apply. A trial on other inputs, or a run that keeps
    private data, must not replace those files."""


def resolve_project(
    named: list[Path] | None,
    reporting: flags.Reporting,
    reading: flags.Reading,
    project: flags.Project | flags.Checking,
) -> Request:
    """Return the request that the named inputs and the flags make, completed from ``gmn.toml``."""
    from gmn_toolkit.model.config import find_config, read_config

    config = read_config(project.config or find_config(named or []))
    values = vars(reporting) | vars(reading) | vars(project)
    given = {each.name: values[each.name] for each in fields(Options) if values.get(each.name)}
    inputs = list(named or config.inputs)
    if not inputs:
        raise GmnError(
            f'Name the files to read, or list them in {config.path}: inputs = ["people.csv"].'
            if config.path
            else "Name the files to read. “gmn init FILE...” sets a folder up so that you need not."
        )
    options = config.completed(replace(Options(**given), config=config.path))
    note_other_vocabulary(options.ontology)
    is_own_run = not (named or options.include_internal)
    return Request(inputs, options, config, reporting.reports or (), is_own_run)
