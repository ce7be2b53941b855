"""The headline model written out again with pandas, from the marts, as known in a given year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pvcost.models import fit_adaptive
from tests.analyses import textbook
from tests.analyses.study import as_series, slowing, slowing_band

FADE, TODAY, CEILING = 0.6, 9999, 40e6


def time_of(period):
    year, _, month = str(period).partition("-")
    return int(year) + (int(month) - 6.5) / 12 if month else int(year)


def along(path, times):
    return np.exp(np.interp(times, path.index, np.log(path)))


def usual_path(study, year):
    """Capacity as recorded up to `year`, and then slowing toward 40 TW."""
    return slowing(study.recorded_capacity().loc[:year], CEILING, 40)


@dataclass
class Headline:
    study: object
    known: int = TODAY

    def __post_init__(self):
        logs = np.log(self.study.driver("polysilicon_price").sort_index().loc[: self.known])
        usual = [logs.loc[year - 14 : year].median() for year in logs.index]
        self.premiums = (logs - usual).clip(lower=0)
        world = self.study.history().loc[: self.known]
        premium = pd.Series([self.premium(year) for year in world.index], world.index)
        steps = pd.concat([np.log(world.capacity), np.log(world.price), premium], axis=1)
        growth, change, move = steps.diff()[world.continues].dropna().to_numpy().T
        change, move = (
            each - growth * (each @ growth) / (growth @ growth) for each in (change, move)
        )
        # A normal prior about 0.25, as one more observation.
        weight = np.sqrt(change @ change / (len(growth) - 1)) / 0.15
        (self.elasticity,) = np.linalg.lstsq(
            np.r_[move, weight][:, None], np.r_[change, weight / 4]
        )[0]
        self.plain = world.assign(price=world.price * np.exp(-self.elasticity * premium))
        self.fit = fit_adaptive(as_series(self.plain))

    def premium(self, time):
        earlier = self.premiums.loc[: int(time + 0.5)]
        return earlier.iloc[-1] * FADE ** max(time - earlier.index[-1], 0) if len(earlier) else 0.0

    def margin(self, region, time):
        rows = self.study.frame("results.known_margins")
        rows = rows[rows.known_from == rows.known_from[rows.known_from <= self.known].max()]
        margins = rows.set_index("year").margin.sort_index().loc[: self.known]
        if region != "China" or margins.empty:
            return 0.0
        return (margins.iloc[-1] - margins.mean()) * FADE ** max(time - margins.index[-1], 0)

    def _shocks(self, years):
        levels = np.log(years.price) - self.fit.slope * np.log(years.capacity)
        return levels.diff()[years.continues].dropna()

    def volatility(self, region):
        if region == "World":
            return 1.0, np.inf
        own = self.study.history(region).loc[: self.known]
        premium = np.array([self.premium(year) for year in own.index])
        shocks = self._shocks(own.assign(price=own.price * np.exp(-self.elasticity * premium)))
        ratios = shocks**2 / (self._shocks(self.plain) ** 2).mean()
        return np.sqrt((4 + ratios.sum()) / (4 + len(ratios))), 4 + len(ratios)

    def start(self, region, origin):
        """The latest month known, else the year's mean: its period and real price."""
        months = self.study.frame(
            "mart.prices", series="module_price", region=region, grain="month"
        )
        months = months[months.period.between(str(origin), f"{self.known}-12")].sort_values(
            "period"
        )
        if len(months):
            return months.period.iloc[-1], months.value_real_usd.iloc[-1]
        return str(origin), self.study.prices(region).price[origin]

    def faded(self, region, start, times):
        whole = self.elasticity * self.premium(start) + self.margin(region, start)
        return (1 - FADE ** (np.asarray(times) - start)) * whole

    def log_change(self, region, start, times, path):
        learning = self.fit.slope * np.log(along(path, times) / along(path, start))
        return learning - self.faded(region, start, times)

    def forecast(self, region, origin, years, path):
        period, price = self.start(region, origin)
        start, (ratio, freedom) = time_of(period), self.volatility(region)
        horizons, variances = years - start + (11 / 72 if "-" in period else 0), []
        for year, horizon in zip(years, horizons, strict=True):
            whole = np.arange(1, int(horizon) + 2)
            spread = self.fit.forecast(1, along(path, start), along(path, 0 * whole + year), whole)
            variances.append(np.interp(horizon, np.r_[0, whole], np.r_[0, spread.log_scale**2]))
        scale = np.hypot(ratio * np.sqrt(variances), self.faded(region, start, years) / 2)
        # The bundled tax has no step after the month that any forecast starts from.
        centre = np.log(price) + self.log_change(region, start, years, path)
        return centre, scale, min(freedom, spread.degrees_of_freedom)

    def unaided_bands(self, forecast, years, path, level, growth=None):
        """Each side also has the price at the far end of the band of capacity."""
        record, (centre, scale, freedom) = (
            self.study.recorded_capacity().loc[: self.known],
            forecast,
        )
        future, ends = along(path, years), []
        if growth is None:
            ahead = np.maximum(years - record.index[-1], 0)
            low, high = np.transpose([slowing_band(record, CEILING, each) for each in ahead])
        else:
            low, high = self._steady_band(record, years, future, growth)
        for end, far in enumerate((high, low)):
            extra = self.fit.slope * np.log(far / future) / 1.6448536
            ends.append(textbook.band((centre, np.hypot(scale, extra), freedom), level)[end])
        return ends

    def _steady_band(self, record, years, future, growth):
        """From the misses of additions that grow steadily."""
        errors = []
        for ahead in years - record.index[-1]:
            steps = int(np.clip(ahead, 1, min(10, len(record) - 2)))
            expected = record.diff() * sum((1 + growth) ** step for step in range(1, steps + 1))
            misses = np.log(-record.diff(-steps) / expected).dropna()
            errors.append(np.sqrt((misses**2).mean()) * ahead / steps)
        added = future - record.iloc[-1] * (years >= record.index[-1])
        return [future + added * np.expm1(side * 1.6448536 * np.array(errors)) for side in (-1, 1)]
