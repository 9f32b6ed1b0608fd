"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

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
        help="turtle, ntriples, rdfxml, jsonld, or linked-art (OUT is then a folder).",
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
        help="Write a report: .html, .json, .csv, .md, .sarif, .xml (JUnit) or .ttl. Repeatable.",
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
