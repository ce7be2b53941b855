"""A simulated, unbalanced industry whose true costs are known. None of its figures is real.

It lives in the bundled years, so that real price indexes and world capacity apply to it.
"""

from dataclasses import dataclass, field

import numpy as np

from tests.support.files import accounts, bundled_series, firm_csv
from tests.support.simulated_firm import Quarter, keep_books, quarter_names

SLOPE = -0.4
ETA, DISCOUNT = 0.79, 1 / 1.13
BUNDLED_FIRMS = ["CSIQ", "FSLR", "JASO", "JKS", "LONGI", "TONGWEI", "TSL", "YGE"]
AS_THE_PAPER = {"equipment_cost_path": "constant", "efficiency_adjustment": False}


@dataclass
class Panel:
    lines: list = field(default_factory=list)
    price_level: dict = field(default_factory=dict)
    """What each firm pays for capacity, as a multiple of the benchmark."""
    output: dict = field(default_factory=dict)

    @property
    def csv(self):
        return firm_csv(*self.lines)


def benchmark_capacity_cost(year):
    """The paper's equations, written out again apart from the SQL."""

    def annuity(factor, years):
        return sum(factor**step for step in range(1, years + 1))

    def tax_factor(years):
        return (1 - 0.15 * annuity(DISCOUNT, years) / years) / 0.85

    equipment = 1.42 * ETA ** (year - 2007) / annuity(DISCOUNT * ETA, 10)
    return tax_factor(10) * equipment + tax_factor(20) * 0.08 / annuity(DISCOUNT, 30)


def simulate_panel(firms=10, quarters=24, first_year=2008, shocks=None, seed=0):
    """Prices equal ESP but for noise, and for `shocks`: a share of the price, by period.

    The second firm enters late and the third leaves early, but goes on producing unseen.
    """
    random, panel = np.random.default_rng(seed), Panel()
    periods = quarter_names(first_year, quarters)
    world, cpi = (
        bundled_series("cumulative_capacity", "World"),
        bundled_series("cpi", "United States"),
    )
    world_output = np.array([_added_in(world, period) for period in periods])
    shares = random.uniform(0.1, 0.5, firms) / firms
    output = np.outer(shares, world_output)
    output[1, :6] = 0
    experience = output.sum(axis=0).cumsum()
    common = random.normal(0, 0.01, quarters)
    for number in range(firms):
        firm, books = f"SIM{number}", []
        level, effect = random.uniform(0.7, 1.3), random.normal(0, 0.1)
        panel.price_level[firm] = level
        seen = range(6 if number == 1 else 0, quarters - 7 if number == 2 else quarters)
        for step in seen:
            period, made = periods[step], output[number, step]
            noise = effect + common[step] + random.normal(0, 0.03)
            real_core = 3 * (experience[step] / experience[0]) ** SLOPE * np.exp(noise)
            core = real_core * cpi[period] / cpi["2013"]
            esp = core + 0.12 + level * benchmark_capacity_cost(int(period[:4]))
            asp = esp * (1 + (shocks or {}).get(period, 0)) + random.normal(0, 0.04)
            sold = made * (1 if step == seen[0] else random.uniform(0.96, 1))
            books.append(Quarter(period, made, sold, core, 0.12, asp))
            panel.lines += accounts(firm, period, plant_size=float(random.uniform(200, 900)))
        panel.lines += keep_books(firm, books)
        panel.lines += _investment(firm, level, int(books[0].period[:4]), int(period[:4]), random)
    panel.output = dict(zip(periods, output.sum(axis=0), strict=True))
    return panel


def _investment(firm, level, first_year, last_year, random):
    """Each year's capex buys integrated capacity that comes on line the year after."""
    capacity, lines = 100.0, []
    for year in range(first_year, last_year + 1):
        added = float(random.uniform(100, 600))
        steps = {f"capacity_{step}": capacity for step in ("ingot", "wafer", "cell", "module")}
        capex = added * level * (1.42 * ETA ** (year - 2007) + 0.08)
        lines += accounts(firm, year, capex=float(capex), **steps)
        capacity += added
    return lines


def _added_in(world, period):
    year, quarter = int(period[:4]), int(period[5])
    start, growth = world[str(year - 1)], world[str(year)] / world[str(year - 1)]
    return start * (growth ** (quarter / 4) - growth ** ((quarter - 1) / 4))
