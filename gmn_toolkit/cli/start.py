"""The start and end of the process. It imports next to nothing until Ctrl-C is taken care of."""

import contextlib
import os
import signal
import sys

_INTERRUPTED = 130


def main() -> None:
    """Run the command line. If it is interrupted, exit with 130 and print no traceback."""
    # During an import there is nothing to tidy up, and KeyboardInterrupt would print a traceback.
    on_interrupt = signal.getsignal(signal.SIGINT)
    if on_interrupt != signal.SIG_IGN:
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))
    from gmn_toolkit.cli.commands import run_command

    try:
        signal.signal(signal.SIGINT, on_interrupt)
        _tidy_up_when_stopped()
        run_command()
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)


def run_and_leave() -> None:
    """Run the command line, and end the process without freeing its memory.

    This is the installed command. Freeing millions of statements would only delay its exit.
    """
    try:
        main()
    except SystemExit as stop:
        if stop.code in (0, 1):
            with contextlib.suppress(OSError):
                for stream in filter(None, (sys.stdout, sys.stderr)):
                    stream.flush()
                os._exit(stop.code)
        raise


def _tidy_up_when_stopped() -> None:
    """Treat a polite kill or a closed terminal as Ctrl-C, which removes half-written files."""
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # As nohup sets it.
            signal.signal(number, signal.default_int_handler)
