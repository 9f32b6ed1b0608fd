"""Starts a project: drafts its ``gmn.toml`` and a mapping from the files that it has."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path
from textwrap import shorten

from gmn_toolkit.drafting.omeka.template_drafts import draft_templates
from gmn_toolkit.drafting.tables.table_drafts import Drafter
from gmn_toolkit.drafting.tables.table_toml import NO_HEADINGS, as_toml
from gmn_toolkit.model.config import FILE_NAME, read_config
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.preview import preview
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.formats import format_of
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.encodings import known_encoding
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark
from gmn_toolkit.system.write_guard import check_targets

_LONGEST_ROW = 1500
_TABLES = ("csv", "tsv", "xlsx", "ods")
_INTRODUCTION = """\
# How this project's own files become records, as drafted by "gmn init".
# Check every line that is marked as a guess: a wrong one publishes a false fact.
# "{Heading}" is a cell, "{$C}" a cell by its column's letter, "@name" another record of the row.
"""


def start_project(inputs: Sequence[Path], mapping: Path | None, options: Options) -> list[str]:
    """Write gmn.toml and a draft mapping for the inputs, and return the lines to tell the user.

    Raise GmnError rather than overwrite a file. If ``mapping`` names the draft, gmn.toml may exist
    already, and is left as it is.
    """
    config, target = Path(FILE_NAME), mapping or Path("mapping.toml")
    keeps_config = os.path.lexists(config)
    if os.path.lexists(target) or (keeps_config and not mapping) or target == config:
        taken = target if os.path.lexists(target) or target == config else config
        raise GmnError(
            f"{taken} exists already, and nothing was changed. To draft a further mapping beside "
            "it, give that a new name: --mapping more.toml."
        )
    if any(str(path) == "-" for path in inputs):
        raise GmnError("A project reads its files again and again, so name a file, and not “-”.")
    files = Selection(inputs).files
    entries, messages = _drafts(files, options)
    texts = {target: "\n".join([_INTRODUCTION, *entries])} if entries else {}
    if not keeps_config:
        texts[config] = _config(inputs, target if entries else None, options)
    check_targets([(path, "generated") for path in texts])
    for path, text in texts.items():
        write_text(path, text)
    if messages:
        messages += _rows_in_words(inputs, [target] if entries else [], options)
    if not texts:
        return [*messages, "These files need no mapping, so nothing was written."]
    messages.append(f"Wrote {' and '.join(map(str, texts))}.")
    if keeps_config:
        return [*messages, f"Check its guesses, and add it and the files to {config}."]
    if not entries:
        return [*messages, "Check it, then run: gmn build"]
    return [
        *messages,
        f"Check this reading. Mend {target} where it is wrong, and set confirmed = true in it.",
        "Then run: gmn build",
    ]


def _rows_in_words(inputs: Sequence[Path], drafted: Sequence[Path], options: Options) -> list[str]:
    """Return the lines that tell a few public rows of each table, as the draft reads them.

    The project's other files are read too, since they may make some of these records private.
    """
    try:
        config = read_config(FILE_NAME)
        options = config.completed(replace(options, mapping=[*config.mapping, *drafted]))
        ontology = Ontology.load([Path(path) for path in options.ontology])
        all_inputs = [*inputs, *config.inputs]
        samples = preview(all_inputs, ReadOptions.of(options, ontology, config))
    except GmnError as error:
        return ["", f"No rows can be shown yet. {error}", ""]
    lines = []
    for table, rows in samples:
        lines += ["", f"{table.name} is read like this:"] if rows else []
        for row in rows:
            text = shorten(" ".join(row.sentences), _LONGEST_ROW, placeholder=" …")
            lines.append(f"  {row.label}: {text}")
    return [*lines, ""] if lines else []


def _drafts(files: Sequence[InputFile], options: Options) -> tuple[list[str], list[str]]:
    """Return the mapping's entries for the files, and the messages for the user about them."""
    ontology = Ontology.load([Path(path) for path in options.ontology])
    drafter = Drafter(ReadOptions.of(options, ontology))
    names = Counter(file.path.name.casefold() for file in files)
    entries, messages, json_files = [], [], []
    for file in files:
        file.encoding = options.encoding and known_encoding(options.encoding)
        format_name = format_of(file, None)
        json_files += [file.path] if format_name == "json" else []
        pattern = file.name if names[file.path.name.casefold()] > 1 else file.path.name
        if format_name not in _TABLES:
            continue
        drafts = list(drafter.drafts(file, format_name, pattern))
        if not drafts:
            raise GmnError(f"{file.name} has no visible rows. Leave it out, or fill it first.")
        for draft in drafts:
            entries += [draft.text] if draft.text else []
            messages.append(
                f"{draft.where}: placed {draft.placed} of {draft.placed + draft.unplaced} columns."
                if draft.text
                else f"{draft.where} can be read as it is."
            )
            if not draft.has_headings:
                messages.append(f"Does {draft.where} have a row of headings? {NO_HEADINGS}")
    if templates := draft_templates(json_files, ontology):
        entries.append(templates)
        messages.append(f"Omeka S templates: drafted {templates.count('[[template]]')}.")
    return entries, messages


def _config(inputs: Sequence[Path], mapping: Path | None, options: Options) -> str:
    """Return the text of a new gmn.toml."""

    def paths(given: Sequence[str | os.PathLike[str]]) -> str:
        return as_toml([Path(path).as_posix() for path in given])

    lines = ['# With this file, "gmn build" alone does the job in this folder.']
    lines.append(f"inputs = {paths(inputs)}")
    lines += [f"mapping = {paths([mapping])}"] if mapping else []
    lines += [f"ontology = {paths(options.ontology)}"] if options.ontology else []
    lines += [f"encoding = {as_toml(options.encoding)}"] if options.encoding else []
    lines += [
        f"output = {as_toml(free_name('published', '.ttl'))}",
        f"reports = {paths([free_name('report', '.html')])}",
        "",
        "# The register that keeps published addresses from changing. Keep it with your data.",
        f"addresses = {as_toml(_register_name())}",
        "",
        "# The address under which the records will be published.",
        f"base = {as_toml(options.base)}" if options.base else '# base = "https://example.org/"',
        "",
        '# Whether 03/04/1450 has the day first ("dmy") or the month ("mdy"). It is never guessed.',
        '# date_order = "dmy"',
        "",
        "# How the dataset is described and cited. Keep this table below the settings above.",
        "# [dataset]",
        '# title = "The name of the dataset"',
        '# description = "What it holds, and from which sources."',
        '# creators = ["Surname, Given name"]',
        '# license = "The web address of the licence that you choose"',
        '# version = "1"',
        '# issued = "YYYY-MM-DD"',
    ]
    return "\n".join(lines) + "\n"


def _register_name() -> str:
    """Return the name of the register of addresses: that of one which is here, or a free one."""
    mark = own_mark(InputFile(Path("addresses.csv")))
    return "addresses.csv" if mark and mark.kind == "addresses" else free_name("addresses", ".csv")


def free_name(stem: str, suffix: str) -> str:
    """Return a file name that is not in use here, adding ``-2``, ``-3`` if need be."""
    names = (f"{stem}{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
