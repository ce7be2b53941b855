"""Estimators: arrays in, frozen results out. Nothing here touches a database, a file or a plot."""

from pvcost.models import systems
from pvcost.models.adaptive import AdaptiveFit, Prior, fit_adaptive
from pvcost.models.bands import PriceForecast
from pvcost.models.breaks import Break, chow_test, search_break
from pvcost.models.ceiling import CeilingFit, fit_ceiling
from pvcost.models.comparison import Accuracy, Comparison, compare_errors
from pvcost.models.contenders import Contender, all_contenders, one_by_one
from pvcost.models.cost_aware import CostAwareFit, CostPrior, Start, fit_cost_aware
from pvcost.models.deployment import (
    LopsidedForecast,
    future_additions,
    widen_for_capacity,
    widen_for_deployment,
)
from pvcost.models.diagnostics import Diagnostics, diagnose
from pvcost.models.differences import DifferenceFit, fit_differences
from pvcost.models.errors import ModelError, NotConvergedError, NotIdentifiedError
from pvcost.models.factors import FactorFit, fit_factors, moving_windows, rank_periods
from pvcost.models.flattening import FlatteningFit, fit_flattening
from pvcost.models.hindcasts import Hindcast, hindcast
from pvcost.models.least_squares import BatchFit, fit_batch
from pvcost.models.monthly import MonthlyShape, monthly_bands
from pvcost.models.moore import MooreFit, fit_moore, forecast_no_change
from pvcost.models.noise import NoiseEffect, noise_effect
from pvcost.models.nonlinear import NonlinearFit, fit_nonlinear
from pvcost.models.paired_gap import GapTest, fit_gap
from pvcost.models.panel import CostCurveFit, driscoll_kraay, fit_cost_curve
from pvcost.models.power_law import PowerLawFit, fit_power_law
from pvcost.models.record_band import RecordBand, fit_record_band
from pvcost.models.records import PriceGroups
from pvcost.models.scoring import Score, interval_score, score
from pvcost.models.series import Series
from pvcost.models.slope import ExperienceSlope
from pvcost.models.targets import capacity_for_price, growth_to_reach, learning_investment
from pvcost.models.tariff import tariff_elasticities, without_tariff
from pvcost.models.terms import Term
from pvcost.models.track_record import HeldShare, held_share
from pvcost.models.wright import WrightFit, fit_wright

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
