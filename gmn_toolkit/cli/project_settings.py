"""Joins a command's arguments with the project's ``gmn.toml``."""

from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gmn_toolkit.cli.ontology_files import note_other_vocabulary
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.errors import GmnError

if TYPE_CHECKING:
    from gmn_toolkit.model.config import Config


def project_of(given: Mapping[str, Any]) -> tuple[list[Path], Options, "Config"]:
    """``given`` holds the command's arguments; most are named after a field of ``Options``."""
    from gmn_toolkit.model.config import find_config, read_config

    named = given["inputs"] or []
    config = read_config(given["config"] or find_config(named))
    said = {each.name: given[each.name] for each in fields(Options) if given.get(each.name)}
    inputs = list(named or config.inputs)
    if not inputs:
        raise GmnError(
            f'Name the files to read, or list them in {config.path}: inputs = ["people.csv"].'
            if config.path
            else "Name the files to read. “gmn init FILE...” sets a folder up so that you need not."
        )
    options = config.completed(replace(Options(**said), config=config.path))
    note_other_vocabulary(options.ontology)
    return inputs, options, config
