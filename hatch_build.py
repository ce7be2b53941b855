"""Give the build its dependencies, less the PDF renderer on a Linux that has no wheel of it.

No environment marker can tell musl, or an old glibc, from the Linux that plutoprint is built for.
"""

from typing import Any

from hatchling.metadata.plugin.interface import MetadataHookInterface
from packaging import tags


class Dependencies(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        platforms = set(tags.platform_tags())
        lacks_wheel = "linux_x86_64" in platforms and "manylinux_2_28_x86_64" not in platforms
        metadata["dependencies"] = [
            requirement
            for requirement in self.config["dependencies"]
            if not (lacks_wheel and requirement.startswith("plutoprint"))
        ]
