"""``gmn ontology``: the commands for those who maintain the vocabulary."""

import typer

from gmn_toolkit.cli import ontology_check, ontology_diff, ontology_generate

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
for command in (
    ontology_check.check,
    ontology_diff.diff,
    ontology_generate.docs,
    ontology_generate.export,
):
    app.command()(command)
