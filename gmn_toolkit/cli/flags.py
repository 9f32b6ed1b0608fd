"""The arguments, flags and groups of flags that several commands share.

A single flag is an annotated type, as in ``base: flags.Base = None``. Flags that go together are
the fields of a dataclass, and a command takes the whole group as one parameter::

    @flags.with_groups
    def count(*, inputs: flags.Inputs = None, reading: flags.Reading) -> None:
        print(reading.encoding)

A field with the name of a field of ``Options`` reaches the run through ``resolve_project``.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

STANDARD_STREAM = Path("-")
"""As an input, this is standard input; as an output, standard output."""

Inputs = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[INPUT...]",
        show_default=False,
        help="Files or folders, as one dataset; - is standard input. Default: as in gmn.toml.",
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        help="Where the data goes. Default: as in gmn.toml, or else standard output (-).",
    ),
]
To = Annotated[
    str | None,
    typer.Option(
        metavar="FORMAT",
        help="turtle, ntriples, rdfxml, jsonld, xlsx, or (with a folder as OUT) html, linked-art.",
    ),
]
From = Annotated[
    str | None,
    typer.Option(
        "--from", metavar="FORMAT", help="The inputs' format, instead of their extensions."
    ),
]
Reports = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Write a report: .html, .json, .csv, .md, .sarif, .xml (JUnit), .ttl, or .xlsx "
        "(questions to answer). Repeatable.",
    ),
]
FailOn = Annotated[
    Literal["violation", "warning", "info"], typer.Option(help="The mildest severity that fails.")
]
Force = Annotated[bool, typer.Option("--force", help="Write the data even if the run fails.")]
IncludeInternal = Annotated[
    bool,
    typer.Option("--include-internal", help="Keep editorial notes and private items and values."),
]
Base = Annotated[str | None, typer.Option(metavar="IRI", help="The address for relative ids.")]
Context = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A saved JSON-LD context, such as Omeka's api-context."),
]
DateOrder = Annotated[
    Literal["dmy", "mdy"] | None,
    typer.Option(case_sensitive=False, help="How to read 03/04/1450."),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The encoding of text files, such as windows-1252."),
]
Mappings = Annotated[
    list[Path] | None,
    typer.Option(
        "--mapping",
        metavar="FILE",
        help="How your own tables or templates become records. Repeatable.",
    ),
]
OwnShapes = Annotated[
    list[Path] | None,
    typer.Option("--shapes", metavar="FILE", help="Your own SHACL shapes. Repeatable."),
]
OwnOntology = Annotated[
    list[Path] | None,
    typer.Option(
        "--ontology", metavar="FILE", help="Your own additions to the ontology. Repeatable."
    ),
]
Engine = Annotated[
    Literal["auto", "pyshacl"],
    typer.Option(help="pyshacl is the slow reference; the findings are the same."),
]
Baseline = Annotated[
    Path | None,
    typer.Option(metavar="REPORT.json", help="Fail only on findings that this report lacks."),
]
Config = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The project's settings. Default: gmn.toml here, or beside an input."
    ),
]
Timings = Annotated[bool, typer.Option("--timings", help="Print the time that each stage took.")]


@dataclass
class Reporting:
    """The flags that say which reports are written, and which findings fail the run."""

    reports: Reports = None
    fail_on: FailOn = "violation"


@dataclass
class Reading:
    """The flags that say how the inputs are read."""

    include_internal: IncludeInternal = False
    base: Base = None
    context: Context = None
    date_order: DateOrder = None
    input_format: From = None
    encoding: Encoding = None
    mapping: Mappings = None


@dataclass
class Project:
    """The flags that name the project's own files, for a command that applies no shapes."""

    ontology: OwnOntology = None
    config: Config = None


@dataclass
class Checking:
    """The flags of a command that applies the shapes. They include those of ``Project``."""

    shapes: OwnShapes = None
    ontology: OwnOntology = None
    engine: Engine = "auto"
    baseline: Baseline = None
    config: Config = None
    timings: Timings = False


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with each dataclass parameter replaced by the dataclass's fields.

    Typer has no groups of flags, so it is shown the flat list. The values that it passes are put
    back into their dataclasses before the command is called.
    """
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if is_dataclass(group := parameter.annotation):
            groups[name] = group
            flat += [
                parameter.replace(name=flag.name, annotation=flag.type, default=flag.default)
                for flag in fields(group)
            ]
        else:
            flat.append(parameter)

    @wraps(command)
    def flat_command(**values: Any) -> None:
        grouped = {
            name: group(**{flag.name: values.pop(flag.name) for flag in fields(group)})
            for name, group in groups.items()
        }
        command(**values, **grouped)

    flat_command.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    flat_command.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return flat_command
