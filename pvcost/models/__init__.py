"""Estimators: arrays in, frozen results out. Nothing here touches a database, a file or a plot."""

from pvcost.models.bands import PriceForecast
from pvcost.models.differences import DifferenceFit, fit_differences
from pvcost.models.errors import ModelError
from pvcost.models.paired_gap import GapTest, fit_gap
from pvcost.models.panel import CostCurveFit, driscoll_kraay, fit_cost_curve
from pvcost.models.slope import ExperienceSlope
from pvcost.models.targets import capacity_for_price, growth_to_reach
from pvcost.models.terms import Term
from pvcost.models.wright import WrightFit, fit_wright

__all__ = [
    "CostCurveFit",
    "DifferenceFit",
    "ExperienceSlope",
    "GapTest",
    "ModelError",
    "PriceForecast",
    "Term",
    "WrightFit",
    "capacity_for_price",
    "driscoll_kraay",
    "fit_cost_curve",
    "fit_differences",
    "fit_gap",
    "fit_wright",
    "growth_to_reach",
]
