"""Leaves the fast engine out where Python runs on musl, as on Alpine.

It has no wheel there, and no environment marker can tell musl from glibc in a container.
"""

import sysconfig
from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface


class Dependencies(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        on_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
        engine = [] if on_musl else [self.config["fast-engine"]]
        metadata["dependencies"] = [*self.config["dependencies"], *engine]
