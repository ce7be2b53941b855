"""Most tests here run twice: on the bundled run, and on other settings and simulated data."""

from datetime import datetime

import pytest

import pvcost
from pvcost.analyses import ANALYSES
from tests.analyses.study import Study
from tests.support.files import market_csv
from tests.support.simulated_country import simulate_country
from tests.support.simulated_panel import BUNDLED_FIRMS, simulate_panel
from tests.support.warehouses import built_from
from warehouse.history.results import store_results
from warehouse.history.runs import record_run
from warehouse.home import Home
from warehouse.settings import Settings

ALTERED = {
    "money": {"base_year": 2015},
    "esp": {
        "excluded_firms": BUNDLED_FIRMS,
        "equipment_cost_factor": 0.83,
        "significance_level": 0.2,
    },
    "cost_curve": {"specification": 2, "period_cost_years": 1, "initial_experience_mw": 700},
    "forecast": {"first_year": 1985, "years_ahead": 7, "target_prices": [0.6, 0.07], "seed": 11},
    "studies": {
        "drivers": ["silver_price", "never_loaded"],
        "relative_error": 0.17,
        "oldest_relative_error": 0.4,
        "training_years": [1997, 2018],
        "validation_years": [2020, 2023],
        "chow_year": 2003,
    },
    "scenarios": {
        "deployment": {
            "central": {"additions_gw": 430, "growth": 0.07},
            "slump": {"additions_gw": 300, "growth": -0.2},
        },
        "silicon": {"shortage": {"price_usd_per_kg": 45, "years": 3}},
    },
    "policy": {"region": "Simland"},
}
OF_THE_MARKET = (
    "experience curves",
    "deployment scenarios",
    "margins as they were known",
    "price forecasts",
    "monthly forecasts",
    "costs by month",
    "prices by market",
)
# Simulated flaws that the bundled figures lack: a splice, a missing year, and overheads that vary.
FLAWS = """
    update mart.experience set continues = false where region = 'World' and year = 2002;
    delete from mart.experience where region = 'World' and year = 1989;
    delete from mart.drivers where driver = 'polysilicon_price'
        and year >= (select max(year) from mart.experience where region = 'World') - 1;
    update mart.firm_costs set period_cost_real_usd_per_w =
        period_cost_real_usd_per_w * (1 + sin(shipments_me_mw) / 2);
"""


@pytest.fixture(scope="session")
def default(bundled_home):
    with pvcost.connect(bundled_home) as connection:
        yield Study(connection, Settings())


@pytest.fixture(scope="session")
def altered(tmp_path_factory):
    """The bundled market, with a simulated country, and simulated firms that end in mid-year."""
    connection = built_from(simulate_panel(firms=6, quarters=22).csv, simulate_country(), **ALTERED)
    connection.execute(FLAWS)
    settings, home = Settings.model_validate(ALTERED), Home(tmp_path_factory.mktemp("altered"))
    run_id = record_run(connection, home, datetime(2020, 1, 1), None)
    for analyse in ANALYSES.values():
        store_results(connection, run_id, analyse(connection, settings))
    return Study(connection, settings)


@pytest.fixture
def study_of(tmp_path):
    """The forecasts and monthly costs alone, on the bundled figures and further market lines."""

    def run(*lines, **settings):
        connection = built_from(*([market_csv(*lines)] if lines else []), **settings)
        chosen = Settings.model_validate(settings)
        run_id = record_run(connection, Home(tmp_path), datetime(2026, 12, 21), None)
        for name in OF_THE_MARKET:
            store_results(connection, run_id, ANALYSES[name](connection, chosen))
        return Study(connection, chosen)

    return run


@pytest.fixture(params=["default", "altered"])
def study(request):
    return request.getfixturevalue(request.param)
