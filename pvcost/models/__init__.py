"""Estimators: arrays in, frozen results out. Nothing here touches a database, a file or a plot."""

from pvcost.models.bands import PriceForecast
from pvcost.models.differences import DifferenceFit, fit_differences
from pvcost.models.errors import ModelError
from pvcost.models.slope import ExperienceSlope
from pvcost.models.targets import capacity_for_price, growth_to_reach
from pvcost.models.wright import WrightFit, fit_wright

__all__ = [
    "DifferenceFit",
    "ExperienceSlope",
    "ModelError",
    "PriceForecast",
    "WrightFit",
    "capacity_for_price",
    "fit_differences",
    "fit_wright",
    "growth_to_reach",
]
