"""Estimators: arrays in, frozen results out. Nothing here touches a database, a file or a plot.

statsmodels, `scipy.stats` and `scipy.optimize` take a second to import, and a run that fits only
what has changed seldom needs them. So the functions that use them import them.
"""

from importlib import import_module

from pvcost.models import systems
from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.errors import ModelError, NotConvergedError, NotIdentifiedError
from pvcost.models.core.least_squares import BatchFit, fit_batch
from pvcost.models.core.nonlinear import NonlinearFit, fit_nonlinear
from pvcost.models.core.series import Series
from pvcost.models.core.slope import ExperienceSlope
from pvcost.models.core.terms import Term
from pvcost.models.curves.breaks import Break, chow_test, search_break
from pvcost.models.curves.diagnostics import Diagnostics, diagnose
from pvcost.models.curves.factors import FactorFit, fit_factors, moving_windows, rank_periods
from pvcost.models.curves.flattening import FlatteningFit, fit_flattening
from pvcost.models.curves.noise import NoiseEffect, noise_effect
from pvcost.models.curves.power_law import PowerLawFit, fit_power_law
from pvcost.models.curves.records import PriceGroups
from pvcost.models.curves.targets import capacity_for_price, growth_to_reach, learning_investment
from pvcost.models.curves.wright import WrightFit, fit_wright
from pvcost.models.firms.paired_gap import GapTest, fit_gap
from pvcost.models.firms.panel import CostCurveFit, driscoll_kraay, fit_cost_curve
from pvcost.models.forecasting.adaptive import AdaptiveFit, Prior, fit_adaptive
from pvcost.models.forecasting.ceiling import CeilingFit, fit_ceiling
from pvcost.models.forecasting.cost_aware import CostAwareFit, CostPrior, Start, fit_cost_aware
from pvcost.models.forecasting.deployment import (
    LopsidedForecast,
    future_additions,
    widen_for_capacity,
    widen_for_deployment,
)
from pvcost.models.forecasting.differences import DifferenceFit, fit_differences
from pvcost.models.forecasting.monthly import MonthlyShape, monthly_bands
from pvcost.models.forecasting.moore import MooreFit, fit_moore, forecast_no_change
from pvcost.models.forecasting.record_band import RecordBand, fit_record_band
from pvcost.models.hindcasting.comparison import Accuracy, Comparison, compare_errors
from pvcost.models.hindcasting.contenders import Contender, all_contenders, one_by_one
from pvcost.models.hindcasting.hindcasts import Hindcast, hindcast
from pvcost.models.hindcasting.scoring import Score, interval_score, score
from pvcost.models.hindcasting.track_record import HeldShare, held_share
from pvcost.models.systems.tariff import tariff_elasticities, without_tariff

__all__ = [
    "Accuracy",
    "AdaptiveFit",
    "BatchFit",
    "Break",
    "CeilingFit",
    "Comparison",
    "Contender",
    "CostAwareFit",
    "CostCurveFit",
    "CostPrior",
    "Diagnostics",
    "DifferenceFit",
    "ExperienceSlope",
    "FactorFit",
    "FlatteningFit",
    "GapTest",
    "HeldShare",
    "Hindcast",
    "LopsidedForecast",
    "ModelError",
    "MonthlyShape",
    "MooreFit",
    "NoiseEffect",
    "NonlinearFit",
    "NotConvergedError",
    "NotIdentifiedError",
    "PowerLawFit",
    "PriceForecast",
    "PriceGroups",
    "Prior",
    "RecordBand",
    "Score",
    "Series",
    "Start",
    "Term",
    "WrightFit",
    "all_contenders",
    "capacity_for_price",
    "chow_test",
    "compare_errors",
    "diagnose",
    "driscoll_kraay",
    "fit_adaptive",
    "fit_batch",
    "fit_ceiling",
    "fit_cost_aware",
    "fit_cost_curve",
    "fit_differences",
    "fit_factors",
    "fit_flattening",
    "fit_gap",
    "fit_moore",
    "fit_nonlinear",
    "fit_power_law",
    "fit_record_band",
    "fit_wright",
    "forecast_no_change",
    "future_additions",
    "growth_to_reach",
    "held_share",
    "hindcast",
    "interval_score",
    "learning_investment",
    "monthly_bands",
    "moving_windows",
    "noise_effect",
    "one_by_one",
    "rank_periods",
    "score",
    "search_break",
    "systems",
    "tariff_elasticities",
    "widen_for_capacity",
    "widen_for_deployment",
    "without_tariff",
]


def __getattr__(name: str) -> object:
    """Give a module that once stood in this folder, as in `pvcost.models.wright.fit_wright`."""
    try:
        return import_module(f"{__name__}.{name}")
    except ModuleNotFoundError:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}") from None
