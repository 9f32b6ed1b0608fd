"""The command ``gmn serve``."""

from pathlib import Path
from typing import Annotated

import typer


def serve(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="[FOLDER]", help="The project's folder. Default: this one."),
    ] = None,
    port: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=65535, help="The port. Default: any free one."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Print the address without opening it.")
    ] = False,
) -> None:
    """Open a page for the project in your browser. Only this computer can reach it."""
    import threading
    import webbrowser

    from gmn_toolkit.web.publish_step import remove_proofs
    from gmn_toolkit.web.server import open_server

    server, address = open_server(folder or Path(), port or 0)
    typer.echo(address)
    typer.echo("The page is at this address until you press Ctrl+C.", err=True)
    if not no_browser:
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.serve_forever()
    remove_proofs()
