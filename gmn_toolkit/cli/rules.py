"""The commands ``gmn rules`` and ``gmn shapes``."""

import re
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.ontology_files import note_other_vocabulary

if TYPE_CHECKING:
    from gmn_toolkit.model.limits import Limit
    from gmn_toolkit.model.rules import Rule


def rules(
    rule_id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A rule to explain.")
    ] = None,
    shapes: flags.OwnShapes = None,
    config: flags.Config = None,
) -> None:
    """List the rules and their limits, or explain one rule."""
    from gmn_toolkit.model.config import check_rule_id, find_config, read_config
    from gmn_toolkit.model.rules import inherited_settings, load_rules, load_shapes, shape_groups
    from gmn_toolkit.validation.declared_rules.derivation import known_limits, limits_in
    from gmn_toolkit.validation.validator import project_shapes

    project = read_config(config or find_config([]))
    note_other_vocabulary(project.ontology)
    own = project_shapes(shapes or project.shapes, project)
    known = load_rules(shape_groups()) | own.rules
    settings = inherited_settings(project.rules, known)
    limits = known_limits(own.graph, project)
    if rule_id:
        check_rule_id(rule_id, known)
        rule = known[rule_id]
        graph = own.graph if rule_id in own.rules else load_shapes(rule.group)
        _print_rule(rule, _severity(rule, settings), limits)
        limits = {
            name: limits[name] for name in sorted(limits_in(graph, rule.term) & limits.keys())
        }
    else:
        _print_rule_list(known, settings)
    if limits:
        typer.secho("\nLimits, which [limits] in gmn.toml can set:", bold=True)
    for name, limit in limits.items():
        mark = f" (set in {project.path})" if name in project.limits else ""
        typer.echo(f"  {f'{name} = {limit.text}':<29}  {limit.meaning}{mark}")


def _print_rule(rule: "Rule", severity: str, limits: Mapping[str, "Limit"]) -> None:
    """Print a rule's title, message and remedy, with the limits' values filled in."""
    typer.echo(f"{rule.id} ({severity}): {rule.title}")
    message = re.sub(
        r"\{[?$](\w+)\}", lambda m: limits[m[1]].text if m[1] in limits else "…", rule.message
    )
    turning_on = (
        severity == "off" and f'Set {rule.id} = "{rule.severity}" under [rules] in gmn.toml.'
    )
    for heading, text in (
        ("Says", message),
        ("Note", rule.description),
        ("Remedy", rule.remedy),
        ("To turn it on", turning_on),
    ):
        if text:
            typer.echo("\n" + textwrap.fill(f"{heading}: {text}", 88, break_on_hyphens=False))


def _print_rule_list(known: Mapping[str, "Rule"], settings: Mapping[str, str]) -> None:
    """Print each rule's id, severity and title, under the heading of its group."""
    from gmn_toolkit.model.rules import GROUP_TITLES

    width = max(map(len, known))
    for group in dict.fromkeys([*GROUP_TITLES, *(rule.group for rule in known.values())]):
        if listed := [rule for rule in known.values() if rule.group == group]:
            typer.secho(f"{GROUP_TITLES.get(group, group)}:", bold=True)
            for rule in listed:
                typer.echo(f"  {rule.id:<{width}}  {_severity(rule, settings):<9}  {rule.title}")


def _severity(rule: "Rule", settings: Mapping[str, str]) -> str:
    """Return the severity that the rule has under the project's settings, or ``off``."""
    return settings.get(rule.id, "off" if rule.optional else rule.severity)


def shapes(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to fill.")
    ],
    ontology: flags.OwnOntology = None,
    shapes: flags.OwnShapes = None,
    config: flags.Config = None,
) -> None:
    """Write the shapes, with the project's limits, and the ontology, for other SHACL tools."""
    from gmn_toolkit.model.config import find_config, read_config
    from gmn_toolkit.validation.export import export_shapes
    from gmn_toolkit.validation.validator import project_shapes

    project = read_config(config or find_config([]))
    extensions, own = ontology or project.ontology, shapes or project.shapes
    note_other_vocabulary(extensions)
    project_shapes(own, project)  # A fault in them, or in the limits, shows before any writing.
    for path in export_shapes(output, extensions, project, own):
        typer.echo(f"Wrote {path}", err=True)
