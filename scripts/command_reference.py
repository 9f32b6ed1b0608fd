"""Write docs/command-reference.md from the commands' own arguments and help.

The page is built from the parameters, not from the text of ``--help``, whose layout changes with
the version of Typer.
"""

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer.main

from gmn_toolkit.cli.commands import app

PAGE = Path(__file__).parent.parent / "docs" / "command-reference.md"
_OPENING = """\
# Command reference

This page lists every command and option, with the help that `gmn COMMAND --help` prints.
[Commands](commands.md) has examples, the exit codes and `gmn.toml`. The page is generated from the
code by `make reference`, so do not edit it."""


def reference() -> str:
    """Return the whole page as Markdown."""
    blocks = _sections(typer.main.get_command(app), "gmn")
    return "\n\n".join([_OPENING, *blocks]) + "\n"


def _sections(command: Any, name: str) -> Iterator[str]:
    """Yield the heading, usage, help and table of a command, then those of its subcommands."""
    subcommands = getattr(command, "commands", {})
    usage = [_syntax(each) for each in command.params if each.required or _is_argument(each)]
    if any(not (each.required or _is_argument(each)) for each in command.params):
        usage.append("[OPTIONS]")
    if subcommands:
        usage.append("COMMAND")
    yield f"## {name}"
    yield f"```text\n{' '.join([name, *usage])}\n```"
    yield inspect.cleandoc(command.help)
    if command.params:
        yield "\n".join(
            ["| Argument or option | Meaning |", "|---|---|", *map(_row, command.params)]
        )
    for word, subcommand in subcommands.items():
        yield from _sections(subcommand, f"{name} {word}")


def _row(parameter: Any) -> str:
    """Return the table row of an argument or option: how it is typed, its help and its default."""
    meaning = parameter.help
    if parameter.required:
        meaning += " Required."
    elif parameter.default:
        meaning += f" Default: `{parameter.default}`."
    cells = (f"`{_syntax(parameter, every_name=True)}`", meaning)
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _syntax(parameter: Any, *, every_name: bool = False) -> str:
    """Return how a parameter is typed, such as ``URL`` or ``--date-order dmy|mdy``."""
    value = parameter.metavar or "|".join(getattr(parameter.type, "choices", ()))
    if _is_argument(parameter):
        return value
    names = ", ".join(parameter.opts) if every_name else parameter.opts[0]
    return f"{names} {value}".strip()


def _is_argument(parameter: Any) -> bool:
    """Return whether the parameter is given by its position, and not by a flag."""
    return not parameter.opts[0].startswith("-")


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8", newline="\n")
