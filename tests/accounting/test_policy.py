"""The policy model, from loaded files to the report."""

import pytest

import pvcost
from pvcost.analyses.policy import tariff_effects
from tests.support.commands import pvcost_command
from tests.support.files import market_csv, write
from tests.support.simulated_country import TRUTH, simulate_country
from tests.support.warehouses import built_from, one
from warehouse.queries import fetch_rows
from warehouse.settings import Settings


def test_the_german_variables_follow_from_the_figures(bundled):
    row, latest = one(bundled, "mart.policy_variables", year=2012), 121.9
    to_real = latest / 91.7
    annuity = sum(1.04**-year for year in range(1, 21))
    assert row.cost == pytest.approx(to_real * 1447 * (1 / annuity + 0.015) / 950)
    assert row.return_margin == pytest.approx(to_real * 0.2009 - row.cost)
    assert row.pull_margin == pytest.approx(to_real * (0.2009 - 0.1474))
    assert (row.demand, row.domestic_experience) == pytest.approx((34075 - 25914, 25914))
    spending = 189.693 / 88.1 + 243.314 / 90.0 + 238.783 / 91.7
    assert row.rd_mean == pytest.approx(latest * spending / 3)
    assert row.gdp == pytest.approx(2728841 * latest / 88.1)
    assert row.green_vote == 10.7


def test_a_loaded_lcoe_takes_precedence():
    warehouse = built_from(market_csv("lcoe,Germany,2012,0.2,EUR/kWh,2025,simulated"))
    row = one(warehouse, "mart.policy_variables", year=2012)
    assert (row.cost, row.cost_source) == (pytest.approx(0.2), "loaded")


def test_the_bundled_section_gives_its_sample_and_claims_only_what_both_fits_carry(
    bundled, bundled_home
):
    system = one(bundled, "results.policy_systems", form="logs")
    assert (system.n, system.instruments, system.estimator) == (13, 6, "fiml")
    assert (
        one(bundled, "results.policy_paths", form="differences", measure="net", year=2018).high_95
        > 0
    )
    page = (bundled_home / "reports/latest/report.html").read_text(encoding="utf-8")
    for words in ("13 years", "market structure", "do not settle", "partly an identity"):
        assert words in page


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"region": "Atlantis"}, "no year has all of"),
        ({"equations": {"cost": ["demand", "gdp"], "demand": ["cost", "gdp"]}}, "not identified"),
        ({"equations": {"cost": ["market_structure"]}}, "no year has market_structure"),
        (
            {
                "equations": {
                    "cost": ["demand", "gdp", "rd_mean", "input_price"],
                    "demand": ["cost", "pull_margin"],
                }
            },
            "there are 7",
        ),
    ],
)
def test_a_model_that_cannot_be_fitted_gives_its_reason(settings, reason):
    warehouse = built_from(policy=settings)
    warehouse.execute("update mart.policy_variables set market_structure = null")
    tables = tariff_effects.analyse(warehouse, Settings(policy=settings))
    assert reason in tables["omissions"][0]["reason"]
    assert not any(row["form"] == "logs" for row in tables.get("policy_coefficients", []))


@pytest.mark.unread("pdf", "datasets")
def test_the_papers_full_specification_recovers_known_coefficients(tmp_path):
    write(tmp_path, "pvcost.toml", 'policy.region = "Simland"')
    country = write(tmp_path, "simulated.csv", simulate_country())
    assert pvcost_command("load", country, "--home", tmp_path).exit_code == 0
    report = pvcost.run(tmp_path).report
    with pvcost.connect(tmp_path) as connection:
        for form in ("logs", "differences"):
            for estimator in ("fiml", "3sls", "2sls"):
                query = "from results.policy_coefficients where form = ? and estimator = ?"
                rows = fetch_rows(connection, f"{query} and term <> 'constant'", form, estimator)
                found = {(row.equation, row.term): row.estimate for row in rows}
                assert found == pytest.approx(TRUTH, abs=0.02, rel=0.01)
        assert one(connection, "results.policy_paths", form="ratio_logs", measure="cost", year=2020)
    assert "Simland on <b>41 years" in report.html.read_text(encoding="utf-8")


def test_the_tariffs_effect_runs_through_every_term_that_holds_it(bundled):
    equations = {
        "cost": ["demand", "domestic_experience"],
        "demand": ["cost", "tariff", "pull_ratio"],
    }
    tables = tariff_effects.analyse(bundled, Settings(policy={"equations": equations}))
    total = {
        row["cause"]: row["estimate"]
        for row in tables["policy_effects"]
        if (row["form"], row["outcome"], row["effect"]) == ("logs", "demand", "total")
    }
    assert total["feed_in_tariff"] == pytest.approx(total["tariff"] + total["pull_ratio"])


def test_a_year_without_a_cost_does_not_cut_the_path_short():
    warehouse = built_from()
    warehouse.execute("update mart.policy_variables set cost = null where year = 2009")
    paths = tariff_effects.analyse(warehouse, Settings())["policy_paths"]
    years = {row["year"] for row in paths if row["measure"] == "cost"}
    assert years == set(range(2006, 2019)) - {2009}


def test_return_cannot_serve_as_an_instrument_for_cost():
    with pytest.raises(ValueError, match="needs an equation of its own"):
        Settings(policy={"equations": {"cost": ["demand", "gdp"], "demand": ["return_ratio"]}})
