"""Solar module costs and prices: a DuckDB warehouse, its models and its report.

`fit`, `hindcast` and `forecast` take any table. Each other function takes the home folder, which
defaults to `$PVCOST_HOME`, then `./pvcost-data`, and makes a warehouse there if it is new.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pvcost.moved import NEW_PATHS, EarlierPaths
from pvcost.shadowing import require_own_modules

if TYPE_CHECKING:
    from etl.options import LoadOptions as LoadOptions
    from pvcost.operations.enter import enter as enter
    from pvcost.operations.explain.explanation import explain as explain
    from pvcost.operations.export import export as export
    from pvcost.operations.load import load as load
    from pvcost.operations.load import withdraw as withdraw
    from pvcost.operations.query import connect as connect
    from pvcost.operations.query import engine as engine
    from pvcost.operations.query import sql as sql
    from pvcost.operations.quote import quote as quote
    from pvcost.operations.refresh import refresh as refresh
    from pvcost.operations.restore import restore as restore
    from pvcost.operations.run import run as run
    from pvcost.operations.standalone.api import fit as fit
    from pvcost.operations.standalone.api import forecast as forecast
    from pvcost.operations.standalone.api import hindcast as hindcast
    from warehouse.errors import PvcostError as PvcostError

# Imported on first use, so that `pvcost --help` and `pvcost.models` pay for none of it.
_MODULE_OF = {
    "LoadOptions": "etl.options",
    "PvcostError": "warehouse.errors",
    "__version__": "warehouse.version",
    "connect": "pvcost.operations.query",
    "engine": "pvcost.operations.query",
    "enter": "pvcost.operations.enter",
    "explain": "pvcost.operations.explain.explanation",
    "load": "pvcost.operations.load",
    "quote": "pvcost.operations.quote",
    "refresh": "pvcost.operations.refresh",
    "restore": "pvcost.operations.restore",
    "withdraw": "pvcost.operations.load",
    "run": "pvcost.operations.run",
    "export": "pvcost.operations.export",
    "sql": "pvcost.operations.query",
    **dict.fromkeys(["fit", "forecast", "hindcast"], "pvcost.operations.standalone.api"),
}
__all__ = [
    "LoadOptions",
    "PvcostError",
    "connect",
    "engine",
    "enter",
    "explain",
    "export",
    "fit",
    "forecast",
    "hindcast",
    "load",
    "quote",
    "refresh",
    "restore",
    "run",
    "sql",
    "withdraw",
]


sys.meta_path.insert(0, EarlierPaths())


def __getattr__(name: str) -> Any:
    if f"{__name__}.{name}" in NEW_PATHS:
        return import_module(f"{__name__}.{name}")
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'pvcost' has no attribute {name!r}")
    require_own_modules()
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted(_MODULE_OF)
