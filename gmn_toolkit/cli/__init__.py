"""The ``gmn`` command."""

from gmn_toolkit.cli.start import main, run_and_leave

__all__ = ["main", "run_and_leave"]


def __getattr__(name: str) -> object:
    """Import ``app`` on first use, so that ``main`` can take charge of Ctrl-C before that."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from gmn_toolkit.cli.commands import app

    return app
