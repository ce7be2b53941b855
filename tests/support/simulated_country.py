"""A simulated country that follows Breitschopf's equations exactly. None of its figures is real.

World capacity is the bundled one.
"""

import numpy as np

from tests.support.files import bundled_series, market_csv

TRUTH = {
    ("cost", "demand"): 0.1,
    ("cost", "input_price"): 0.3,
    ("cost", "market_structure"): -0.05,
    ("cost", "production"): -0.04,
    ("cost", "domestic_experience"): -0.2,
    ("cost", "global_experience"): -0.1,
    ("cost", "rd_mean"): -0.08,
    ("demand", "cost"): -4,
    ("demand", "return_margin"): 0.8,
    ("demand", "green_vote"): 0.5,
    ("demand", "gdp"): 1.2,
    ("return_margin", "cost"): -0.5,
    ("return_margin", "pull_margin"): 0.9,
}


def simulate_country(noise=0.002, seed=0):
    """Its file, with nominal money, 3% inflation, and an election every fourth year."""
    random, lines = np.random.default_rng(seed), []
    capacity, spending = 1.0, [50.0, 60.0]
    world = bundled_series("cumulative_capacity", "World")

    def add(series, year, value, unit):
        lines.append(f"{series},Simland,{year},{float(value)!r},{unit},,simulated")

    def varied(level, spread=0.3):
        return level * np.exp(random.normal(0, spread))

    def in_money_of(year):
        return 1.03 ** (year - 2020)

    for year in range(1978, 2021):
        add("cpi", year, 100 * in_money_of(year), "index")
        if year < 1980:
            add("public_rd", year, spending[year - 1978] * in_money_of(year), "million USD")
            continue
        if year % 4 == 0:
            vote = varied(8)
            add("green_vote_share", year, vote, "percent")
        spending.append(varied(55, 0.6))
        given = {
            "input_price": varied(40),
            "market_structure": varied(200),
            "production": varied(300),
            "domestic_experience": capacity,
            "global_experience": world[str(year - 1)],
            "rd_mean": np.mean(spending[-3:]),
            "green_vote": vote,
            "gdp": varied(1e6, 0.2),
            "pull_margin": varied(0.1),
        }
        cost, demand, margin = _equilibrium(given, random.normal(0, noise, 3))
        add("cumulative_capacity", year - 1, capacity, "MW")
        add("plant_size", year, given["market_structure"], "MW")
        add("module_production", year, given["production"], "MW")
        for series, value, unit in (
            ("lcoe", cost, "USD/kWh"),
            ("feed_in_tariff", cost + margin, "USD/kWh"),
            ("power_reference_price", cost + margin - given["pull_margin"], "USD/kWh"),
            ("polysilicon_price", given["input_price"], "USD/kg"),
            ("public_rd", spending[-1], "million USD"),
            ("gdp", given["gdp"], "million USD"),
        ):
            add(series, year, value * in_money_of(year), unit)
        capacity += demand
    add("cumulative_capacity", 2020, capacity, "MW")
    return market_csv(*lines)


def _equilibrium(given, shocks):
    outcomes, shifts = ["cost", "demand", "return_margin"], np.array([0.3, -18.0, -0.3]) + shocks
    left = np.eye(3)
    for (equation, term), elasticity in TRUTH.items():
        if term in given:
            shifts[outcomes.index(equation)] += elasticity * np.log(given[term])
        else:
            left[outcomes.index(equation), outcomes.index(term)] = -elasticity
    return np.exp(np.linalg.solve(left, shifts))
