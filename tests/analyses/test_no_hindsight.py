"""A hindcast knows nothing that is dated after its origin. The changed figures are simulated."""

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pvcost.analyses import ANALYSES
from pvcost.analyses.benchmarks import Benchmark
from pvcost.analyses.forecasts import tournament
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built, built_from, unbuilt
from warehouse.clock import utc_now
from warehouse.history.results import store_results
from warehouse.history.runs import record_run
from warehouse.home import Home
from warehouse.settings import Settings

GIVEN_NOTHING = """
    select series, model, origin, horizon, median, low_90, high_90 from results.hindcasts
    where model in ('cost_aware_unaided', 'moore', 'no_change') and origin <= $1
    union all
    select series || region, origin_period, 0, horizon_months, median, low_90, high_90
    from results.monthly_hindcasts where origin_period[:4]::integer <= $1
"""
# The price index is left alone in the years whose dollars are the unit: of the report, and of the
# World's prices. Capacity only grows. A tenth of the other figures are taken away.
CHANGES = """
    create temp macro draw(key) as hash(key, {seed}) % 1000 / 1000;
    create temp macro is_later(period) as period[:4]::integer > {origin};
    update raw.observations set value = value * case
        when series = 'cumulative_capacity' then 1 + (period[:4]::integer - {origin}) / 20
        else 0.7 + 0.6 * draw((series, region, period))
    end
    where is_later(period) and not (series = 'cpi' and period in ('2024', '2025'));
    update raw.firm_figures set value = value * (0.9 + 0.2 * draw((firm, period, item)))
    where is_later(period);
    delete from raw.firm_figures where is_later(period) and draw((firm, period)) < {dropped};
    delete from raw.observations
    where is_later(period) and series not in ('cpi', 'module_price', 'cumulative_capacity')
        and draw((period, series)) < 0.1;
"""


def hindcasts(connection, origin):
    rows = connection.execute(GIVEN_NOTHING, [origin]).df()
    return rows.set_index(["series", "model", "origin", "horizon"]).sort_index()


@settings(max_examples=1)
@example(origin=2009, seed=1, dropped=0.1)
@example(origin=2020, seed=2, dropped=1)
@given(origin=st.integers(2010, 2023), seed=st.integers(0, 999), dropped=st.just(0.3))
def test_changing_later_figures_changes_no_hindcast_that_is_given_nothing(
    default, tmp_path_factory, origin, seed, dropped
):
    connection = unbuilt(bundled=True)
    connection.execute(CHANGES.format(origin=origin, seed=seed, dropped=dropped))
    built(connection)
    run_id = record_run(connection, Home(tmp_path_factory.mktemp("later")), utc_now(), None)
    needed = "deployment scenarios", "margins as they were known", "monthly forecasts"
    with pytest.MonkeyPatch.context() as patch:
        # The models that are given the future only take time here.
        everyone = tournament.all_contenders
        patch.setattr(tournament, "all_contenders", lambda _: everyone()[2:4])
        patch.setattr(tournament, "_variants", lambda *_: [])
        for name in (*needed, "tournament of World", "tournament of China"):
            store_results(connection, run_id, ANALYSES[name](connection, Settings()))
    before, after = (hindcasts(each, origin) for each in (default.connection, connection))
    # A later change of source can take an outcome away, and its hindcast with it.
    shared = before.index.intersection(after.index)
    assert len(shared) > 0.9 * len(before) > 400
    pd.testing.assert_frame_equal(after.loc[shared], before.loc[shared], rtol=1e-9)
    later = [hindcasts(each, 2025)["median"].sum() for each in (default.connection, connection)]
    assert later[0] != pytest.approx(later[1])


def test_a_year_of_one_small_firm_sets_no_margin(default):
    books = {"revenue": 30, "cogs": 6, "rd": 0, "sga": 1, "depreciation": 0.4, "inventory": 1}
    lines = accounts("Tiny", 2025, inventory=1)
    lines += accounts("Tiny", 2026, **books, shipments_module=25)
    connection = built_from(firm_csv(*lines))
    margins = ANALYSES["margins as they were known"](connection, Settings())["known_margins"]
    assert connection.sql("from mart.asp_vs_esp where period = '2026'").fetchone()
    assert max(row["year"] for row in margins) == 2025


@pytest.mark.parametrize(
    ("periods", "start", "time"),
    [
        ([f"2025-0{month}" for month in range(1, 7)], "2025-06", 2025 - 0.5 / 12),
        ([f"2025-0{month}" for month in range(1, 8)], "2025-07", 2025 + 0.5 / 12),
        (["2025Q1", "2025Q2"], "2025Q2", 2025 - 1.5 / 12),
        (["2025-01", "2025-02", "2025"], "2025", 2025),
        (["2025", "2026-01", "2026-02"], "2026-02", 2026 - 4.5 / 12),
    ],
)
def test_a_forecast_starts_from_the_latest_price_at_its_own_time(periods, start, time):
    prices = {period: 1 - at / 10 for at, period in enumerate(periods)}
    lines = [f"module_price,Simland,{period},{price},USD/W,," for period, price in prices.items()]
    lines += [f"cpi,United States,{year},100,index,," for year in (2025, 2026)]
    connection = built_from(market_csv(*lines), bundled=False)
    quote = Benchmark.read(connection, Settings(), "Simland").latest(2025, known=2026)
    assert (quote.period, quote.time) == (start, pytest.approx(time))
    assert quote.price == pytest.approx(prices[start])
