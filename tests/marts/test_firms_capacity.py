"""What simulated firms paid for capacity, and its levelised cost, under three sets of settings."""

from collections import Counter
from itertools import combinations_with_replacement, groupby
from types import SimpleNamespace

import pytest

from tests.marts.comparing import assert_rows, close, keyed
from tests.marts.simulating import ESP, capacity_cost, series
from tests.support.files import accounts, firm_csv, market_csv
from tests.support.warehouses import built_from

pytestmark = pytest.mark.xdist_group("marts_firms_capacity")
STEPS = ["ingot", "wafer", "cell", "module"]
BUNDLES = {
    ", ".join(STEPS[first : last + 1]): (first, last)
    for first, last in combinations_with_replacement(range(4), 2)
}
# Totals of 1, 0.5 and 0.25, so that eta is a half.
STEP_COSTS = {
    2001: [0.1, 0.2, 0.3, 0.4],
    2002: [0.2, 0.05, 0.1, 0.15],
    2003: [0.1, 0.05, 0.05, 0.05],
}
SHARES = [sum(costs[step] / sum(costs) for costs in STEP_COSTS.values()) / 3 for step in range(4)]
YEARS = range(2007, 2015)
CAPEX = {year: 40 + 7 * (year - 2007) ** 2 for year in YEARS}
YUAN = {year: 8 - (year - 2007) / 4 for year in YEARS}
EFFICIENCY = {year: 10 + (year - 2007) for year in YEARS}
OWN_RATES = {"cost_of_capital": 0.07, "tax_rate": 0.3, "utilisation": 0.8}
OWN_RATES |= {"equipment_life_years": 6, "facility_life_years": 35}
OWN_RATES |= {"equipment_tax_life_years": 4, "facility_tax_life_years": 12}
_ = None
# Ingot, wafer, cell and module capacity at each year's end.
CAPACITY = {
    "uneven": {2008: [5, 5, 5, 5], 2011: [105, 305, 205, 505], 2013: [_, _, _, 900]},
    "yuan": {2008: [_, _, _, 10], 2009: [_, _, _, 50], 2012: [_, _, _, 310]},
    "no_ingots": {2009: [_, 10, 90, 10], 2012: [_, 210, 40, 110]},
    "no_wafers": {2009: [_, _, 10, 10], 2012: [_, _, 310, 110]},
    "brief": {2009: [_, _, _, 10], 2011: [_, _, _, 90]},
    "flat": {2008: [_, _, 10, 90], 2012: [_, _, 50, 90]},
    "unpaid": {2008: [_, _, _, 10], 2012: [_, _, _, 90]},
}
# First and last year, what each step added, and flags. The other firms have no window.
WINDOWS = {
    "uneven": (2008, 2011, [100, 300, 200, 500], set()),
    "yuan": (2008, 2012, [300] * 4, {"capacity_assumed_integrated"}),
    "no_ingots": (2009, 2012, [200, 200, -50, 100], {"ingot_capacity_assumed"}),
    "no_wafers": (2009, 2012, [0, 0, 300, 100], {"capacity_step_unknown"}),
}
VARIANTS = {
    "within_history": ({"capex_lag_years": 1}, EFFICIENCY),
    # The benchmark year's efficiency is not known.
    "always": (
        {"capex_lag_years": 0, "estimate_equipment_cost_factor": True},
        {year: value for year, value in EFFICIENCY.items() if year > 2008},
    ),
    "never": ({"capex_lag_years": 2}, {}),
}


@pytest.fixture(scope="module", params=VARIANTS)
def case(request):
    changes, efficiency = VARIANTS[request.param]
    esp = ESP | changes | {"own_capacity_cost": request.param}
    lines = accounts("long", 2007, revenue=1) + accounts("long", 2018, revenue=1)
    for firm, history in CAPACITY.items():
        for year in YEARS:
            ends = zip(STEPS, history.get(year, [_] * 4), strict=True)
            lines += accounts(firm, year, **{f"capacity_{step}": mw for step, mw in ends})
            if firm == "yuan":
                lines += accounts(firm, year, "million CNY", capex=CAPEX[year] * YUAN[year])
            elif (firm, year) != ("unpaid", 2010):
                lines += accounts(firm, year, capex=CAPEX[year])
    market = series("exchange_rate", "China", "CNY/USD", YUAN)
    market += series("module_efficiency", "World", "percent", efficiency)
    for position, step in enumerate(STEPS):
        costs = {year: each[position] for year, each in STEP_COSTS.items()}
        incomplete = {2004: 9} if position else {}
        market += series(f"{step}_equipment_cost", "Simland", "USD/W", costs | incomplete)
        market += series(f"{step}_equipment_cost", "Aland", "USD/W", dict.fromkeys(costs, 1))
    files = firm_csv(*lines), market_csv(*market), "firm,name\nyuan,Yuan Co\n"
    own = {"uneven": OWN_RATES, "Yuan Co": {"tax_rate": 0.05}}
    warehouse = built_from(*files, bundled=False, esp=esp | {"firms": own})
    if esp["estimate_equipment_cost_factor"]:
        esp["equipment_cost_factor"] = 0.5
    rates = dict.fromkeys([*CAPACITY, "long"], esp)
    rates |= {"uneven": esp | OWN_RATES, "yuan": esp | own["Yuan Co"]}
    return SimpleNamespace(warehouse=warehouse, esp=esp, rates=rates, efficiency=efficiency)


def efficiency_factor(case, year):
    if not case.efficiency:
        return 1
    first = case.efficiency[min(case.efficiency)]
    return case.efficiency.get(2008, first) / case.efficiency.get(year, first)


def bundles_of(added):
    """One MW at a time: each run of neighbouring steps that added that much is a bundle."""
    bundles = Counter()
    for level in range(max(added)):
        steps = [step if mw > level else None for step, mw in zip(STEPS, added, strict=True)]
        bundles.update(", ".join(run) for reaches, run in groupby(steps, bool) if reaches)
    return bundles


def investment(case, firm):
    first, last, added, flags = WINDOWS[firm]
    watts = 1e6 * sum(max(mw, 0) * share for mw, share in zip(added, SHARES, strict=True))
    years = [year - case.esp["capex_lag_years"] for year in range(first + 1, last + 1)]
    equipment = facility = 0
    for year in years:
        # The watts that the year's spending would have bought at the benchmark's prices.
        price = 1.2 * case.esp["equipment_cost_factor"] ** (year - 2008) + 0.3
        bought = 1e6 * CAPEX[year] / price
        equipment += 1.2 * bought
        facility += 0.3 * bought / efficiency_factor(case, year)
    return {
        "first_year": first,
        "last_year": last,
        "added_me_mw": watts / 1e6,
        "capex_usd": 1e6 * sum(CAPEX[year] for year in years),
        "equipment_cost_usd_per_w": equipment / watts,
        "facility_cost_usd_per_w": facility / watts,
        "flags": flags,
    }


def test_a_firms_own_assumptions_are_found_by_code_or_name(case):
    names = [*OWN_RATES, "equipment_cost_factor", "own_capacity_cost"]
    names += ["cell_price_ratio", "wafer_price_ratio"]
    expected = {firm: {name: rates[name] for name in names} for firm, rates in case.rates.items()}
    assert_rows(case.warehouse, "mart.firm_assumptions", "firm", expected)


def test_a_bundles_share_is_the_mean_of_the_chosen_regions_complete_years(case):
    columns = "first_step, last_step, cost_share"
    assert keyed(case.warehouse, "mart.capacity_bundles", "bundle", columns) == close(
        {
            bundle: (first + 1, last + 1, sum(SHARES[first : last + 1]))
            for bundle, (first, last) in BUNDLES.items()
        }
    )


def test_each_added_watt_is_in_one_bundle(case):
    expected = {}
    for firm, window in WINDOWS.items():
        added = bundles_of(window[2])
        for bundle, (first, last) in BUNDLES.items():
            share = sum(SHARES[first : last + 1])
            expected[firm, bundle] = (added[bundle], share, added[bundle] * share)
    columns = "added_mw, cost_share, added_me_mw"
    found = keyed(case.warehouse, "mart.firm_capacity_additions", "firm, bundle", columns)
    assert found == close(expected)


def test_investment_is_the_lagged_spending_of_the_best_window(case):
    expected = {firm: investment(case, firm) for firm in WINDOWS}
    assert_rows(case.warehouse, "mart.firm_capacity_investment", "firm", expected)


def test_capacity_cost_is_the_firms_own_where_the_settings_allow(case):
    expected, rule = {}, case.esp["own_capacity_cost"]
    for firm, history in CAPACITY.items():
        for year in YEARS:
            is_within = rule == "within_history" and min(history) <= year <= max(history)
            is_own = firm in WINDOWS and (rule == "always" or is_within)
            own = investment(case, firm) if is_own else {}
            flags = own.get("flags", {"benchmark_capacity_cost"})
            if not is_own and year < 2008:
                flags = flags | {"capacity_cost_extrapolated"}
            if case.efficiency:
                factor = efficiency_factor(case, year)
            else:
                factor, flags = 1, flags | {"no_efficiency_adjustment"}
            costs = capacity_cost(year, case.rates[firm] | own, factor)
            expected[firm, year] = costs | {"flags": flags}
    assert_rows(case.warehouse, "mart.capacity_costs", "firm, year", expected, "firm <> 'long'")


def test_new_equipment_gets_cheaper_by_eta_each_year_from_the_benchmark(case):
    eta = case.esp["equipment_cost_factor"]
    is_own = case.esp["own_capacity_cost"] != "never"
    own = investment(case, "uneven")["equipment_cost_usd_per_w"] if is_own else 1.2
    expected = {("long", year): 1.2 * eta ** (year - 2008) for year in range(2007, 2019)}
    expected |= {("uneven", year): own * eta ** (year - 2008) for year in range(2008, 2014)}
    found = keyed(case.warehouse, "mart.capacity_costs", "firm, year", "new_equipment_usd_per_w")
    assert {key: found[key] for key in expected} == close(expected)


def test_the_benchmark_is_extrapolated_outside_its_ten_years(case):
    found = keyed(case.warehouse, "mart.capacity_costs", "year", "flags", "firm = 'long'")
    flagged = {year for year, flags in found.items() if "capacity_cost_extrapolated" in flags}
    assert flagged == {2007, 2018}
