"""Validate Genoese Merchant Networks data and publish it as CIDOC CRM.

Spreadsheets, Omeka S exports, GEDCOM and RDF come in; findings, reports and CRM go out. The names
in ``__all__`` are the whole public API. Start with ``api.py``.
"""

from gmn_toolkit.system.version import __version__

# The API is imported on first use, since the command must first take charge of Ctrl-C. Importing
# this flag from typing would take longer than all else here.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from gmn_toolkit.api import Result, build, diff, expand, network, query, validate
    from gmn_toolkit.model.findings import Finding, Source
    from gmn_toolkit.model.options import Options
    from gmn_toolkit.system.errors import GmnError
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from gmn_toolkit import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Finding",
    "GmnError",
    "Options",
    "Result",
    "Source",
    "__version__",
    "build",
    "diff",
    "expand",
    "network",
    "query",
    "validate",
]
