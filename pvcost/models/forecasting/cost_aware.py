"""The headline forecast for PV: learning, plus a silicon premium and a margin that both fade."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
from numpy.typing import ArrayLike

from pvcost.models.core.bands import PriceForecast
from pvcost.models.core.inputs import Floats, positive_array
from pvcost.models.core.series import Series
from pvcost.models.forecasting.adaptive import AdaptiveFit, fit_adaptive
from pvcost.models.forecasting.differences import log_steps

_SHORTEST_HORIZON = 1 / 12


@dataclass(frozen=True)
class CostPrior:
    """The constants of `fit_cost_aware`. Each is estimated if its standard deviation is not 0."""

    elasticity: float = 0.25
    """The change in log price for a unit change in the silicon premium."""
    elasticity_sd: float = 0.15
    """The standard deviation of a normal prior about `elasticity`."""
    fade: float = 0.6
    """The share of a premium or a margin that is left after a year."""
    fade_sd: float = 0
    """The same for `fade`. One shortage is too little to estimate it from."""
    usual_years: int = 15
    """Silicon's usual price is its median over this many years."""


@dataclass(frozen=True, eq=False)
class Start:
    """Where one benchmark stands when a forecast is made."""

    price: float
    """Its latest real price, such as USD/W."""
    time: float
    """In years. A year's mean is at that year's number, and its December 5.5 months later."""
    experience: float
    """Cumulative volume at that time, such as MW."""
    history: Series | None = None
    """Its own yearly prices, which set the band's width; None for the fitted history itself."""
    margin: float = 0
    """The makers' ln(ASP / ESP) at that time, less its usual level."""
    length: float = 1
    """The years that the price is a mean of: 1/12 for a month's."""


@dataclass(frozen=True, eq=False)
class CostAwareFit:
    """The headline model for PV, fitted to one history by `fit_cost_aware`."""

    learning: AdaptiveFit
    """The fit to the prices less their silicon premium."""
    elasticity: float
    """The change in log price for a unit change in the premium."""
    fade: float
    """The share of a premium or a margin that is left after a year."""
    premiums: Mapping[int, float]
    """By year: how far log silicon price stood above its usual level."""

    def log_change(self, start: Start, time: ArrayLike, experience: ArrayLike) -> Floats:
        """The median change in log price from the start.

        Parameters
        ----------
        start
            The benchmark's latest price, and what is known with it.
        time
            Future times, in years, as `Start.time` counts them.
        experience
            Cumulative volume at each of those times, in the unit of `Start.experience`.

        Returns
        -------
        change
            ln(median / starting price), at each time.
        """
        growth = np.log(positive_array(experience, "future experience") / start.experience)
        return np.asarray(self.learning.slope * growth - self._faded(start, time))

    def forecast(self, start: Start, years: ArrayLike, experience: ArrayLike) -> PriceForecast:
        """Forecast the mean price of whole years.

        Parameters
        ----------
        start
            The benchmark's latest price, and what is known with it.
        years
            The years to forecast.
        experience
            Cumulative volume at the end of each, in the unit of `Start.experience`.

        Returns
        -------
        forecast
            One distribution for each year, in the unit of `Start.price`.
        """
        base = self._learnt(start, np.subtract(years, start.time), experience)
        ratio, freedom = self.volatility_of(start.history)
        faded = self._faded(start, years)
        return PriceForecast(
            base.log_median - faded,
            np.hypot(ratio * base.log_scale, faded / 2),
            min(base.degrees_of_freedom, freedom),
        )

    def _learnt(self, start: Start, horizons: Floats, experience: ArrayLike) -> PriceForecast:
        """Learning alone. A part-year's variance lies on a line between those of whole years.

        The fit is of steps between years' means. In a random walk, a mean over `length` takes a
        sixth of that length off a step's variance, so a shorter start has the rest added back.
        """
        horizons = np.maximum(horizons + (1 - start.length) / 6, _SHORTEST_HORIZON)
        whole, part = np.divmod(horizons, 1)
        shorter = self.learning.forecast(
            start.price, start.experience, experience, np.maximum(whole, 1)
        )
        if whole.all() and not part.any():
            return shorter
        longer = self.learning.forecast(start.price, start.experience, experience, whole + 1)
        variance = (1 - part) * (whole > 0) * shorter.log_scale**2 + part * longer.log_scale**2
        return replace(shorter, log_scale=np.sqrt(variance))

    def _faded(self, start: Start, time: ArrayLike) -> Floats:
        """How much of the premium and the margin has gone by each time."""
        premium = self.premium_at(start.time)
        left = self.fade ** np.maximum(np.subtract(time, start.time), 0)
        return np.asarray((1 - left) * (self.elasticity * premium + start.margin))

    def premium_at(self, time: float) -> float:
        """The silicon premium at a time: the last one known by then, faded since.

        Parameters
        ----------
        time
            In years, as `Start.time` counts them.

        Returns
        -------
        premium
            How far log silicon price stands above its usual level; 0 if it does not.
        """
        return _premium_at(self.premiums, time, self.fade)

    def volatility_of(self, own: Series | None) -> tuple[float, float]:
        """Another benchmark's volatility, shrunk toward that of the fitted history.

        Parameters
        ----------
        own
            The benchmark's real yearly prices; None for the fitted history itself.

        Returns
        -------
        ratio, degrees_of_freedom
            Its standard deviation over the fitted history's, which counts as `Prior.shock_weight`
            of its years; and how many years that rests on in all.
        """
        if own is None:
            return 1, np.inf
        fit, weight = self.learning, self.learning.prior.shock_weight
        premiums = np.array([self.premium_at(year) for year in own.time])
        levels = np.log(own.price) - self.elasticity * premiums - fit.slope * np.log(own.experience)
        shocks = (np.diff(levels) / np.sqrt(np.diff(own.time)))[own.comparable]
        usual = np.mean((fit.change - fit.slope * fit.growth) ** 2) or fit.prior.shock_sd**2
        count = weight + len(shocks)
        return float(np.sqrt((weight + shocks @ shocks / usual) / count)), count


def fit_cost_aware(
    series: Series, silicon: Mapping[int, float] | None = None, prior: CostPrior = CostPrior()
) -> CostAwareFit:
    """Fit Wright's law to prices less a premium for dear silicon.

    Parameters
    ----------
    series
        Real yearly prices and experience, at least four observations.
    silicon
        The real price of the main input by year, such as USD/kg. Give only what was known when the
        forecast is made. Without it, and without a margin, the model is that of `fit_adaptive`.
    prior
        The constants, and how far the data may move them.

    Returns
    -------
    fit
        The slope and the constants. `CostAwareFit.forecast` gives the median and the bands.

    Raises
    ------
    ModelError
        If fewer than three steps are comparable, or experience does not grow over them.

    Notes
    -----
    The model is pvcost's own, and its form was chosen knowing PV's history.

        premium   = max(0, ln silicon price − its median over the usual years)
        ln median = ln last price + slope · Δ ln experience − faded
        faded     = (1 − fade^years ahead) · (elasticity · premium + margin)

    The slope and the band are those of `fit_adaptive`, on ln price − elasticity · premium. The band
    is scaled by the benchmark's own volatility. Half of `faded` is added as a standard deviation.

    References
    ----------
    De la Tour, "What Cost for Photovoltaic Modules in 2020?", for silicon as a driver of price.
    Reichelstein and Sahoo, "Cost- and Price Dynamics of Solar PV Modules" (2015), for the margin.
    """
    by_year = _premiums(silicon or {}, prior.usual_years)
    premium = np.array([_premium_at(by_year, year, prior.fade) for year in series.time])
    growth, change, steps = log_steps(series.experience, series.price, series.comparable)

    # What growth in experience leaves unexplained, of the price's steps and of the premium's.
    shocks, moves = (
        each - growth * (growth @ each) / (growth @ growth)
        for each in (change, np.diff(premium) * series.comparable)
    )
    noise = float(shocks @ shocks) / (steps - 1)
    elasticity = _shrunk(moves, shocks, noise, prior.elasticity, prior.elasticity_sd)
    noise = float(np.mean((premium[1:] - prior.fade * premium[:-1]) ** 2))
    fade = np.clip(_shrunk(premium[:-1], premium[1:], noise, prior.fade, prior.fade_sd), 0, 1)
    plain = replace(series, price=series.price * np.exp(-elasticity * premium))
    return CostAwareFit(fit_adaptive(plain), elasticity, float(fade), by_year)


def _premiums(prices: Mapping[int, float], usual_years: int) -> dict[int, float]:
    years = np.array(sorted(prices), int)
    logs = np.log([prices[year] for year in years]).tolist()
    firsts = np.searchsorted(years, years - usual_years + 1)
    return {
        int(year): max(0.0, logs[at] - median(logs[first : at + 1]))
        for at, (year, first) in enumerate(zip(years, firsts, strict=True))
    }


def _premium_at(premiums: Mapping[int, float], time: float, fade: float) -> float:
    year: int | None = int(time + 0.5)
    if year not in premiums:
        year = max((known for known in premiums if known <= time + 0.5), default=None)
    return 0.0 if year is None else float(premiums[year] * fade ** max(time - year, 0))


def _shrunk(x: Floats, y: Floats, noise: float, expected: float, spread: float) -> float:
    """The slope of y on x through the origin, under a normal prior."""
    if not spread or not x.any():
        return expected
    weight = noise / spread**2
    return float((x @ y + weight * expected) / (x @ x + weight))
