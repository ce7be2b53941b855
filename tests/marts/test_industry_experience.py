"""Output and experience of a simulated industry that firms enter and leave."""

import pytest

from tests.marts.comparing import assert_rows, close, keyed
from tests.marts.simulating import ESP, calendar_of, efficiency_in, series, us_cpi
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.simulated_firm import Quarter, keep_books
from tests.support.warehouses import built_from

pytestmark = pytest.mark.xdist_group("marts_industry_experience")
YEARS = [str(year) for year in range(2000, 2011)]
QUARTERS = ["2005Q1", "2005Q2", "2005Q3"]
# The index starts after the first year with costs, and capacity ends before the last.
CPI = {year: 100 + 5 * (year - 2002) for year in range(2002, 2011)}
WORLD = {year: 1000 + 300 * (year - 1998) ** 2 for year in range(1999, 2010)}
WORLD_OUTPUT = {"2003": 4444, "2005Q1": 777}
EFFICIENCY = {2002: 10, 2005: 12.5, 2008: 16}
INITIAL_MW = 250
REGIMES = [["2003Q1", "2005Q2"], ["2005Q3", "2007Q4"]]


def books(size, periods):
    """The first period has no opening stock, so only its shipments are known."""
    return {
        period: Quarter(period, size + 9 * step, size - 5, size / (90 + 7 * step), 0.1, 2)
        for step, period in enumerate(periods)
    }


BOOKS = {"A": books(100, YEARS), "B": books(150, YEARS), "C": books(70, YEARS[:-1])}
BOOKS |= {"Q": books(40, QUARTERS)}


def simulated(experience, since="2000"):
    lines = keep_books("film", books(500, [*YEARS, "2011"]).values())
    for firm, periods in BOOKS.items():
        lines += keep_books(firm, [each for each in periods.values() if each.period >= since])
    lines += ["D,2004,production,33,MW,simulated"]
    lines += accounts("D", 2004, shipments_module=30) + accounts("D", 2006, shipments_module=45)
    lines += accounts("A", 2006, plant_size=60) + accounts("Q", "2005Q2", plant_size=20)
    market = market_csv(
        *us_cpi(CPI),
        *series("cumulative_capacity", "World", "MW", WORLD | {"2005Q3": 15000}),
        *series("cumulative_capacity", "Simland", "MW", {2005: 1}),
        *series("module_production", "World", "MW", WORLD_OUTPUT),
        *series("module_efficiency", "World", "percent", EFFICIENCY),
        *series("module_efficiency", "Simland", "percent", {2003: 50}),
    )
    curve = {"experience": experience, "initial_experience_mw": INITIAL_MW}
    return built_from(
        firm_csv(*lines),
        market,
        "firm,technology\nfilm,thin film\n",
        bundled=False,
        esp=ESP,
        money={"base_year": 2010},
        cost_curve=curve | {"stable_regimes": REGIMES},
    )


@pytest.fixture(scope="module")
def warehouse():
    """One of ten years has under three firms, as has every quarter."""
    return simulated("auto")


def km2(mw, period):
    return mw * 1e6 / (1000 * efficiency_in(int(str(period)[:4]), EFFICIENCY)) / 1e6


def world_km2(year):
    return sum(km2(WORLD[each] - WORLD.get(each - 1, 0), each) for each in WORLD if each <= year)


def in_2005(quarters):
    return WORLD[2004] * (WORLD[2005] / WORLD[2004]) ** (quarters / 4)


def world_output(period):
    if period in WORLD_OUTPUT:
        return WORLD_OUTPUT[period]
    if period in QUARTERS:
        return in_2005(int(period[-1])) - in_2005(int(period[-1]) - 1)
    year = min(int(period), max(WORLD))
    return WORLD[year] - WORLD[year - 1]


def outputs():
    known = {"D": {"2004": (33, "reported"), "2006": (45, "shipments")}}
    for firm, periods in BOOKS.items():
        first, *others = periods.values()
        known[firm] = {each.period: (each.production_mw, "inferred") for each in others}
        known[firm][first.period] = (first.modules_mw, "shipments")
    found = {}
    for firm, seen in known.items():
        share = sum(mw for mw, _ in seen.values()) / sum(map(world_output, seen))
        for period in QUARTERS if firm == "Q" else YEARS:
            if period >= min(seen):
                found[firm, period] = seen.get(period, (share * world_output(period), "imputed"))
    return found


def sample_experience(period):
    periods = QUARTERS if period in QUARTERS else YEARS
    made = [(mw, at) for (_, at), (mw, _) in outputs().items() if at in periods and at <= period]
    made.append((INITIAL_MW, periods[0]))
    return "sample", sum(mw for mw, _ in made), sum(km2(mw, at) for mw, at in made)


def experience(warehouse, firm):
    columns = "experience_basis, experience_mw, experience_km2"
    return keyed(warehouse, "mart.cost_panel", "period", columns, f"firm = '{firm}'")


def test_output_is_inferred_or_reported_else_shipped_else_a_share_of_the_worlds(warehouse):
    expected = {
        (firm, period): {
            "grain": calendar_of(period)["grain"],
            "year": int(period[:4]),
            "output_mw": mw,
            "output_basis": basis,
            "world_output_mw": world_output(period),
        }
        for (firm, period), (mw, basis) in outputs().items()
    }
    assert_rows(warehouse, "mart.firm_output", "firm, period", expected)


def test_the_panel_has_each_members_real_cost_and_only_known_covariates(warehouse):
    # 2005 straddles the two regimes.
    regimes = {"2003": 1, "2004": 1, "2005Q2": 1, "2005Q3": 2, "2006": 2, "2007": 2}
    expected = {}
    for firm, periods in BOOKS.items():
        for period, true in list(periods.items())[1:]:
            if (year := int(period[:4])) in CPI:
                expected[firm, period] = calendar_of(period) | {
                    "core_cost_real_usd_per_w": true.core_cost * CPI[2010] / CPI[year],
                    "efficiency": EFFICIENCY[year] / 100 if year in EFFICIENCY else None,
                    "plant_size_mw": {("A", "2006"): 60, ("Q", "2005Q2"): 20}.get((firm, period)),
                    "regime": regimes.get(period),
                    "base_year": 2010,
                }
    assert_rows(warehouse, "mart.cost_panel", "firm, period", expected)


def test_with_a_tenth_of_the_years_thin_experience_is_the_samples_own(warehouse):
    expected = {year: sample_experience(year) for year in YEARS[2:]}
    assert experience(warehouse, "A") == close(expected)


def test_with_a_ninth_of_the_years_thin_it_is_the_worlds():
    expected = {str(year): ("world", WORLD[year], world_km2(year)) for year in range(2002, 2010)}
    found = experience(simulated("auto", since="2001"), "A")
    assert found == close(expected | {"2010": ("world", None, None)})


def test_a_quarters_world_capacity_is_its_own_else_on_a_geometric_path(warehouse):
    def area(quarters):
        return world_km2(2004) + km2(in_2005(quarters) - WORLD[2004], 2005)

    assert experience(warehouse, "Q") == close(
        {"2005Q2": ("world", in_2005(2), area(2)), "2005Q3": ("world", 15000, area(3))}
    )


def test_the_settings_can_insist_on_the_sample():
    expected = {quarter: sample_experience(quarter) for quarter in QUARTERS[1:]}
    assert experience(simulated("sample"), "Q") == close(expected)
