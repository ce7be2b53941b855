"""Naming the remedy when any command's own query meets a damaged warehouse."""

import functools
from collections.abc import Callable
from typing import Any

from pvcost.cli.common import find_home
from warehouse.errors import PvcostError


def naming_damage(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            command(**arguments)
        except PvcostError:
            raise
        except Exception:
            from warehouse.schema.damage import damage_named  # `--help` does without DuckDB.

            with damage_named(find_home(arguments.get("home")).warehouse):
                raise

    return guarded
