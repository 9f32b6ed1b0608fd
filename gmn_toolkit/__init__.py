"""Validate Genoese Merchant Networks data and publish it as CIDOC CRM."""

from gmn_toolkit.api import Result, build, expand, network, query, validate
from gmn_toolkit.model.findings import Finding, Source
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.version import __version__

__all__ = [
    "Finding",
    "GmnError",
    "Options",
    "Result",
    "Source",
    "__version__",
    "build",
    "expand",
    "network",
    "query",
    "validate",
]
