"""Drafts the files that the user ticks, and makes them inputs of a new or an existing project."""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from gmn_toolkit.drafting.new_project import free_name, start_project
from gmn_toolkit.model.config import FILE_NAME, Config, read_config
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.mapped.mapped_file import Mappings
from gmn_toolkit.readers.tables.reader import known_prefixes
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from gmn_toolkit.web.settings_edits import fingerprint, list_files


def add_inputs(files: Sequence[Path], base: str | None) -> list[str]:
    """Add files to the project in the working folder, or start one; return lines for the user."""
    settings = Path(FILE_NAME)
    if not settings.exists():
        return [*_draft(files, None, Options(base=base)), "The project is started."]
    seen, config = fingerprint(settings), read_config(settings)
    mapping, messages = Path(free_name("mapping", ".toml")), []
    if unmapped := _unmapped(files, config):
        messages = _draft(unmapped, mapping, config.completed(Options()))
    list_files(settings, seen, inputs=files, mapping=[mapping] if mapping.exists() else [])
    return [*messages, f"The project now reads {', '.join(map(str, files))}."]


def _draft(files: Sequence[Path], mapping: Path | None, options: Options) -> list[str]:
    """Draft as ``gmn init`` does, and return its lines about each table.

    Its sample rows and its advice are left out: the next steps of the page take their place.
    """
    lines = start_project(files, mapping, options)
    return list(takewhile(lambda line: line and not line.startswith("Wrote "), lines))


def _unmapped(files: Sequence[Path], config: Config) -> list[Path]:
    """Return the files that no mapping names yet. A second one would read their rows twice."""
    ontology = Ontology.load(list(config.ontology))
    options = ReadOptions.of(config.completed(Options()), ontology, config)
    plans = Mappings(options, Headings(Vocabulary(ontology), known_prefixes(options))).plans
    return [file for file in files if not any(plan.names_file(file.name) for plan in plans)]
