"""Print the lowest version that pyproject.toml allows of each dependency, as pip's constraints."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
for requirement in project["tool"]["hatch"]["metadata"]["hooks"]["custom"]["dependencies"]:
    name, lowest = re.findall(r"^([\w-]+)(?:\[\w+\])?>=([\d.]+)", requirement)[0]
    print(f"{name}=={lowest}")
