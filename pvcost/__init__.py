"""Solar module costs and prices: a DuckDB warehouse, its models and its report.

`fit`, `hindcast` and `forecast` take any table. Each other function takes the home folder, which
defaults to `$PVCOST_HOME`, then `./pvcost-data`, and makes a warehouse there if it is new.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pvcost.shadowing import require_own_modules

if TYPE_CHECKING:
    from etl.options import LoadOptions as LoadOptions
    from pvcost.access import connect as connect
    from pvcost.access import engine as engine
    from pvcost.access import sql as sql
    from pvcost.entering import enter as enter
    from pvcost.explanation import explain as explain
    from pvcost.exporting import export as export
    from pvcost.intake import load as load
    from pvcost.intake import withdraw as withdraw
    from pvcost.quoting import quote as quote
    from pvcost.refreshing import refresh as refresh
    from pvcost.restoring import restore as restore
    from pvcost.running import run as run
    from pvcost.standalone.api import fit as fit
    from pvcost.standalone.api import forecast as forecast
    from pvcost.standalone.api import hindcast as hindcast
    from warehouse.errors import PvcostError as PvcostError

# Imported on first use, so that `pvcost --help` and `pvcost.models` pay for none of it.
_MODULE_OF = {
    "LoadOptions": "etl.options",
    "PvcostError": "warehouse.errors",
    "__version__": "warehouse.version",
    "connect": "pvcost.access",
    "engine": "pvcost.access",
    "enter": "pvcost.entering",
    "explain": "pvcost.explanation",
    "load": "pvcost.intake",
    "quote": "pvcost.quoting",
    "refresh": "pvcost.refreshing",
    "restore": "pvcost.restoring",
    "withdraw": "pvcost.intake",
    "run": "pvcost.running",
    "export": "pvcost.exporting",
    "sql": "pvcost.access",
    **dict.fromkeys(["fit", "forecast", "hindcast"], "pvcost.standalone.api"),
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


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'pvcost' has no attribute {name!r}")
    require_own_modules()
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return sorted(_MODULE_OF)
