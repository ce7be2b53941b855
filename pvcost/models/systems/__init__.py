"""Linear simultaneous equations: identification, estimators, effects and diagnostics."""

from pvcost.models.systems.diagnostics import SystemTest, diagnose_system
from pvcost.models.systems.effects import Effect, effects
from pvcost.models.systems.fiml import fit_fiml
from pvcost.models.systems.fit import SystemFit
from pvcost.models.systems.least_squares import fit_2sls, fit_3sls, fit_ols
from pvcost.models.systems.system import Equation, System

__all__ = [
    "Effect",
    "Equation",
    "System",
    "SystemFit",
    "SystemTest",
    "diagnose_system",
    "effects",
    "fit_2sls",
    "fit_3sls",
    "fit_fiml",
    "fit_ols",
]
