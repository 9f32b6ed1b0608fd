"""``gmn rules`` and ``gmn shapes``."""

import re
import textwrap
from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags


def rules(
    rule_id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A rule to explain.")
    ] = None,
    shapes: flags.OwnShapes = None,
) -> None:
    """List the rules, or explain one."""
    from gmn_toolkit.model.config import check_rule_id
    from gmn_toolkit.model.rules import GROUP_TITLES, load_rules, shape_groups
    from gmn_toolkit.validation import project_shapes

    known = load_rules(shape_groups()) | project_shapes(shapes or ()).rules
    if rule_id:
        check_rule_id(rule_id, known)
        rule = known[rule_id]
        typer.echo(f"{rule.id} ({rule.severity}): {rule.title}")
        message = re.sub(r"\{[?$]\w+\}", "…", rule.message)
        for heading, text in (
            ("Says", message),
            ("Note", rule.description),
            ("Remedy", rule.remedy),
        ):
            if text:
                typer.echo("\n" + textwrap.fill(f"{heading}: {text}", 88))
        return
    width = max(map(len, known))
    for group in dict.fromkeys([*GROUP_TITLES, *(rule.group for rule in known.values())]):
        if listed := [rule for rule in known.values() if rule.group == group]:
            typer.secho(f"{GROUP_TITLES.get(group, group)}:", bold=True)
            for rule in listed:
                typer.echo(f"  {rule.id:<{width}}  {rule.severity:<9}  {rule.title}")


def shapes(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to fill.")
    ],
    ontology: flags.OwnOntology = None,
) -> None:
    """Write the shapes and the ontology as three files, for other SHACL tools."""
    from gmn_toolkit.validation.export import export_shapes

    for path in export_shapes(output, ontology or ()):
        typer.echo(f"Wrote {path}", err=True)
