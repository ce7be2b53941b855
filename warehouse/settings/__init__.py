"""The assumptions in `pvcost.toml`, with their defaults and limits."""

from warehouse.settings.forecasting import HEADLINE_SCENARIO
from warehouse.settings.model import Settings
from warehouse.settings.reading import read_settings

__all__ = ["HEADLINE_SCENARIO", "Settings", "read_settings"]
