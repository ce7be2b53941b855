"""The capacity, growth and learning investment that each target price needs (van Sark et al.)."""

from contextlib import suppress
from itertools import product

from pvcost.analyses.benchmarks import Benchmark
from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.export_tax import markup
from pvcost.analyses.history import BENCHMARKS, latest_price, long_history
from pvcost.analyses.tables import Tables
from pvcost.models import (
    ModelError,
    capacity_for_price,
    fit_wright,
    growth_to_reach,
    learning_investment,
)
from warehouse.queries import Connection
from warehouse.settings import HEADLINE_SCENARIO, Settings

_W_PER_MW = 1e6


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, history = Tables("price_targets"), long_history(connection, settings)
    path = capacity_path(connection, HEADLINE_SCENARIO)
    for region, target in product(BENCHMARKS, settings.forecast.target_prices):
        with tables.attempt(f"{region} at {target:g} USD/W"):
            fit = fit_wright(history.experience, history.price)
            origin = latest_price(connection, region)
            if origin.year not in path:
                raise ModelError(f"world capacity is not known for {origin.year}")
            capacity, ratio = path[origin.year], fit.progress_ratio
            # A target is a price as it will be quoted, so with the tax that will then stand.
            benchmark = Benchmark.read(connection, settings, region)
            (tax,) = benchmark.tax.in_years([max(path)])
            price = float(benchmark.years[origin.year].net_price * markup(tax))
            start = {"price": price, "capacity": capacity}
            needed, bounds = capacity_for_price(target, **start, progress_ratio=ratio), {}
            for end, sign in {"low": -1, "high": 1}.items():
                with suppress(ModelError):
                    bounds[f"needed_capacity_{end}_mw"] = capacity_for_price(
                        target, **start, progress_ratio=ratio + sign * fit.progress_ratio_se
                    )
            growth = growth_to_reach(needed, capacity=capacity, years=max(path) - origin.year)
            investment = learning_investment(target, **start, progress_ratio=ratio)
            tables.add(
                "price_targets",
                **bounds,
                series=region,
                target_real_usd_per_w=target,
                origin=origin.year,
                needed_capacity_mw=needed,
                year=max(path),
                needed_growth=max(growth, 0),
                learning_investment_real_usd=investment * _W_PER_MW,
                base_year=origin.base_year,
            )
    return tables
