"""The command ``gmn fetch``."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli.console import showing_progress


def fetch(
    url: Annotated[
        str, typer.Argument(metavar="URL", help="The site's address, or its /api or /api/items.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="Where the export goes.")
    ],
    timeout: Annotated[
        float,
        typer.Option(metavar="SECONDS", min=0.1, max=86400, help="How long to wait for the site."),
    ] = 60,
) -> None:
    """Download an Omeka S site into one export that builds offline.

    For private items and values too, put an API key in the environment variables
    OMEKA_KEY_IDENTITY and OMEKA_KEY_CREDENTIAL. The key is never printed or saved.
    """
    from gmn_toolkit.fetch.api_key import Key
    from gmn_toolkit.fetch.download import KINDS, download
    from gmn_toolkit.system.plain_text import printable

    key = Key.from_environment(os.environ)
    with showing_progress() as progress:
        result = download(url, output, key, timeout, lambda text: progress.show(printable(text)))
    counts = ", ".join(f"{name}: {result.counts[kind]:,}" for kind, name in KINDS.items())
    lines = [f"Warning: {text}" for text in result.warnings] + result.notes
    if key and not result.saw_everything:
        lines.append(
            "Warning: The download may be partial: nothing shows that the key sees everything. "
            "An author or researcher sees only public data and their own; an administrator's key "
            "settles it."
        )
    if result.holds_private:
        lines.append(
            "The export holds private data: do not publish or commit it. gmn build leaves that "
            "data out."
        )
    elif key is None:
        lines.append("No key was given, so the export holds only what any visitor sees.")
    if not result.saw_everything:
        lines.append(
            "A build will infer nothing from a value's absence, such as whom a procurator acted "
            "for. If the site has nothing private, set nothing_private = true under [omeka] in "
            "gmn.toml."
        )
    lines.append(f"Wrote {output} ({counts}, templates: {result.templates:,}).")
    if output.is_file():
        lines.append(f"Check it with: gmn validate {shlex.quote(str(output))}")
    typer.echo("\n".join(map(printable, lines)), err=True)
