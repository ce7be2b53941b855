"""The earlier paths of modules that have moved. Each still imports, as the same module."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MODELS = {
    "core": "errors inputs terms slope series bands least_squares nonlinear threads",
    "curves": "wright power_law records factors flattening targets diagnostics breaks noise",
    "forecasting": "adaptive shocks cost_aware differences moore monthly deployment",
    "hindcasting": "hindcasts contenders scoring comparison",
    "firms": "panel paired_gap",
    "systems": "tariff",
}
NEW_PATHS = {
    "pvcost.access": "pvcost.operations.query",
    "pvcost.esp_steps": "pvcost.operations.explain.esp_steps",
    "pvcost.explanation": "pvcost.operations.explain.explanation",
    "pvcost.exporting": "pvcost.operations.export",
    "pvcost.frames": "pvcost.operations.frames",
    "pvcost.intake": "pvcost.operations.load",
    "pvcost.outcomes": "pvcost.pipeline.outcomes",
    "pvcost.refreshing": "pvcost.operations.refresh",
    "pvcost.running": "pvcost.operations.run",
    "pvcost.standalone": "pvcost.operations.standalone",
    "pvcost.status": "pvcost.operations.status",
    **{
        f"pvcost.standalone.{name}": f"pvcost.operations.standalone.{name}"
        for name in ("api", "curve_file", "fitting", "forecasting", "hindcasting", "results")
    },
    **{
        f"pvcost.models.{name}": f"pvcost.models.{group}.{name}"
        for group, names in _MODELS.items()
        for name in names.split()
    },
}


class EarlierPaths:
    """A finder and loader for Python's import system."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_PATHS else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """Leave the making of a module to Python."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(NEW_PATHS[module.__name__])
