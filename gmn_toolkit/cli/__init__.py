"""The ``gmn`` command: arguments come in; files, a summary and an exit code go out.

Start with ``commands.py``, which lists the commands, and then ``build.py``. ``flags.py`` holds the
flags that they share. After changing a flag or its help, run ``make reference``.
"""

# The installed command and ``python -m gmn_toolkit`` start at these names.
from gmn_toolkit.cli.start import main, run_and_leave

__all__ = ["main", "run_and_leave"]
