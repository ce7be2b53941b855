"""pvcost's own `etl`, `reports` and `warehouse` have names that a user's modules may have too."""

import sys
from importlib.util import find_spec
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]
_PACKAGES = ("etl", "reports", "warehouse")


def require_own_modules(*names: str) -> None:
    """Raise `ImportError` if Python would import another file for one, without running it."""
    for name in names or _PACKAGES:
        module = sys.modules.get(name)
        spec = None if module else find_spec(name)
        origin = getattr(module, "__file__", None) if module else spec and spec.origin
        ours = (_ROOT / name / "__init__.py", _ROOT / f"{name}.py")
        if origin and Path(origin).resolve() not in ours:
            clash = Path(origin).parent if Path(origin).stem == "__init__" else Path(origin)
            raise ImportError(
                f"{clash} has the name of pvcost's own {name!r}, and would be imported in its "
                f"place. Rename it, such as to my_{clash.name}, or run your script from another "
                "folder.",
                name=name,
            )
