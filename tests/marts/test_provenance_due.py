"""When each input's next figure is due. The added figures are simulated."""

from datetime import date

from tests.support.warehouses import built_from, one
from warehouse.history.due import overdue
from warehouse.queries import fetch_rows

SERIES = "series,region,period,value,unit\n"
FIRMS = "firm,period,item,value,unit\n"


def due_dates(connection):
    rows = fetch_rows(connection, "from mart.due_dates")
    return {row.input: (row.next_period, row.due_on.isoformat()) for row in rows}


def test_each_bundled_input_follows_its_own_rule(bundled):
    dates = due_dates(bundled)
    expected = {
        "module_price in China": ("2026-12", "2027-02-14"),
        "cumulative_capacity in World": ("2026", "2027-06-29"),
        "exchange_rate in China": ("2026-10", "2026-12-15"),
        "LONGI annual accounts": ("2026", "2027-04-30"),
        "JKS annual accounts": ("2026", "2027-04-30"),
        "JKS interim accounts": ("2026Q2", "2026-09-28"),
        "FSLR annual accounts": ("2026", "2027-03-01"),
        "FSLR interim accounts": ("2026Q1", "2026-05-10"),
    }
    assert {name: dates[name] for name in expected} == expected
    assert list(dates)[:2] == ["module_price in China", "CSIQ annual accounts"]
    assert one(bundled, "mart.due_dates", input="JKS annual accounts").is_major
    assert not one(bundled, "mart.due_dates", input="JKS interim accounts").is_major


def test_what_has_ended_is_never_due(bundled):
    names = " ".join(each.input for each in overdue(bundled, date(2040, 1, 1)))
    assert "LONGI annual" in names
    assert "YGE" not in names
    assert "module_price in World" not in names
    assert "JASO interim" not in names


def test_a_figure_is_overdue_from_the_day_after_its_date(bundled):
    def is_late(day):
        return any(each.input == "LONGI annual accounts" for each in overdue(bundled, day))

    assert (is_late(date(2027, 4, 30)), is_late(date(2027, 5, 1))) == (False, True)
    today = [vars(each) for each in overdue(bundled, date(2026, 12, 24))]
    assert today == [vars(row) for row in fetch_rows(bundled, "from mart.due")]
    assert one(bundled, "mart.due", input="exchange_rate in China").days_overdue == 9


def test_figures_loaded_by_hand_and_settings_move_the_dates():
    interim = [("LONGI", "2026Q1"), ("JASO", "2026H1"), ("TSL", "2026Q3"), ("ACME", "2026H1")]
    ended = {"solar-pv-prices": "2024", "DQ": "2025", "silver_use in World": "2025"}
    connection = built_from(
        FIRMS + "".join(f"{firm},{period},revenue,900,million CNY\n" for firm, period in interim),
        SERIES + "module_price,World,2025,0.25,USD/W\nmodule_price,China,2026-12,0.11,USD/W\n",
        due={"month_days": 10, "year_days": 31},
        sources={"closed": ended},
        report={"currency": "EUR"},
    )
    dates = due_dates(connection)
    assert {name: value for name, value in dates.items() if "interim" in name} == {
        "LONGI interim accounts": ("2026Q2", "2026-08-31"),
        "JASO interim accounts": ("2026Q3", "2026-10-31"),
        "ACME interim accounts": ("2026H2", "2027-04-30"),
        "CSIQ interim accounts": ("2026Q1", "2026-06-29"),
        "JKS interim accounts": ("2026Q2", "2026-09-28"),
        "FSLR interim accounts": ("2026Q1", "2026-05-10"),
    }
    assert dates["module_price in China"] == ("2027-01", "2027-02-10")
    assert dates["module_price in World"] == ("2026", "2027-01-31")
    assert dates["exchange_rate in Euro area"] == ("2026-11", "2026-12-10")
    assert not {"DQ annual accounts", "silver_use in World"} & set(dates)


def test_the_market_where_one_buys_leads_and_the_makers_own_follows():
    dates = due_dates(built_from(esp={"price_region": "Europe"}))
    assert set(list(dates)[:2]) == {"module_price in China", "module_price in Europe"}
