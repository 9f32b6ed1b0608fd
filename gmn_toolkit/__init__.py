"""Validate Genoese Merchant Networks data and publish it as CIDOC CRM."""

from gmn_toolkit.api import Result, build, expand, validate
from gmn_toolkit.errors import GmnError
from gmn_toolkit.findings import Finding, Source
from gmn_toolkit.options import Options
from gmn_toolkit.version import __version__

__all__ = [
    "Finding",
    "GmnError",
    "Options",
    "Result",
    "Source",
    "__version__",
    "build",
    "expand",
    "validate",
]
