"""The report in another currency: the sections' queries meet converted copies of the tables.

Nominal money takes its own period's average rate, and real money the base year's.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from warehouse.errors import PvcostError
from warehouse.queries import Connection, fetch_value, quote_name, quote_text

_NOMINAL = ("_usd", "_usd_per_w", "_usd_per_kg", "_usd_per_troy_oz")
_BAND = ("median", "low_50", "high_50", "low_90", "high_90")

# For each relation that a section reads: the period of its nominal money, if it has any.
CONVERTED = {
    **dict.fromkeys(
        [
            "mart.asp_vs_esp",
            "mart.market_asp",
            "mart.material_bills",
            "mart.outside_comparisons",
            "mart.price_vs_avoidable_cost",
            "mart.prices",
            "mart.purchases",
            "mart.silicon_shortfall",
            "results.capital_what_ifs",
            "results.equilibrium_tests",
            "results.market_prices",
            "results.material_what_ifs",
        ],
        "period",
    ),
    "mart.firm_costs": "calendar_period",
    "mart.polysilicon_costs": "calendar_period",
    # Months still to come keep the headline's rate, as the forecast beside them does.
    "results.monthly_costs": "least(period, max(period) filter (where is_headline) over ())",
    **dict.fromkeys(
        [
            "mart.cost_panel",
            "mart.experience",
            "mart.forecast_outcomes",
            "mart.price_falls",
            "results.ceiling_effects",
            "results.changes",
            "results.curve_fits",
            "results.esp_hindcasts",
            "results.esp_projections",
            "results.esp_targets",
            "results.experience_curves",
            "results.forecasts",
            "results.hindcasts",
            "results.material_floors",
            "results.monthly_forecasts",
            "results.price_targets",
            "results.published_forecasts",
            "results.silicon_forecasts",
            "results.target_probabilities",
        ]
    ),
}
_SPOT_THEN = "(spot_usd_per_w - spot_move_usd_per_w) * (rate(period) - rate(accounts_period))"
_RATE_OF_CHANGE = """case when topic in ('forecast', 'esp_projection') then real_rate()
    when topic in ('asp', 'esp', 'firm_esp') then rate(period) else 1 end"""
# Money whose column's name does not say so, and what takes more than a rate.
_SPECIAL = {
    "mart.forecast_outcomes": {"actual": "actual * real_rate()"},
    "results.changes": {
        name: f"{name} * {_RATE_OF_CHANGE}" for name in ("previous_value", "value")
    },
    "results.experience_curves": {"intercept": "intercept + ln(real_rate())"},
    "results.hindcasts": {
        name: f"{name} * real_rate()" for name in ("actual", "median", "low_90", "high_90")
    },
    "results.monthly_costs": {
        name: f"{name} * rate(period) + coalesce({_SPOT_THEN}, 0)"
        for name in ("spot_move_usd_per_w", "from_currency_usd_per_w")
    },
    "results.monthly_forecasts": {name: f"{name} * rate(origin_period)" for name in _BAND}
    | {"unit": "replace(unit, 'USD', currency())"},
    "results.published_forecasts": {
        name: f"{name} * if(unit = 'MW', 1, real_rate())"
        for name in ("published", "actual", "median", "low_90", "high_90", "no_change")
    },
}
# A period with no rate of its own takes that of the shortest one around it, else the nearest.
_RATES = """
    select map_from_entries(list((period, rate)))::varchar
    from (
        select wanted.period, arg_min(1 / usd_per_unit, (
            known.period <> wanted.period,
            greatest(first_day - day, day - last_day, 0),
            abs(period_months(known.period) - period_months(wanted.period))
        )) as rate
        from (
            select period from mart.prices union select calendar_period from mart.firm_periods
            union select period from mart.firm_periods union select period from mart.material_bills
            union select period from mart.outside_comparisons
            union select period from mart.deflators
        ) as wanted
        cross join (select period_start(wanted.period) as day)
        cross join (
            select *, period_start(period) as first_day,
                (first_day + to_months(period_months(period)))::date - 1 as last_day
            from mart.exchange_rates where currency = ? and not is_filled
        ) as known
        group by wanted.period
    )
"""


@contextmanager
def shown_in(connection: Connection, code: str) -> Iterator[Connection]:
    """A connection on which the columns named for dollars hold `code`. Nothing stored changes."""
    if code == "USD":
        yield connection
        return
    with connection.cursor() as shown:
        own = quote_name(fetch_value(shown, "select current_database()"))
        shown.execute("attach ':memory:' as shown")
        try:
            _convert(shown, code)
            stored = [f"{own}.{name}" for name in ("mart", "results")]
            path = ",".join([f"{own}.main", "shown.mart", "shown.results", *stored])
            shown.execute(f"set search_path = {quote_text(path)}")
            yield shown
        finally:
            shown.execute(f"use {own}; detach shown")


def _convert(connection: Connection, code: str) -> None:
    if not (rates := fetch_value(connection, _RATES, code)):
        raise PvcostError(f"report.currency is {code}, but no exchange rate for it is loaded.")
    base_year = fetch_value(connection, "select any_value(base_year) from mart.deflators")
    connection.execute(f"""
        create schema shown.mart; create schema shown.results;
        create temp macro currency() as {quote_text(code)};
        create temp macro rate(period) as ({quote_text(rates)}::map(varchar, double))[period];
        create temp macro real_rate() as rate('{base_year}');
    """)
    for relation, period in CONVERTED.items():
        names = connection.sql(f"from {relation}").columns
        converted = {name: f"{name} * real_rate()" for name in names if "_real_usd" in name}
        for name in (name for name in names if period and name.endswith(_NOMINAL)):
            converted.setdefault(name, f"{name} * rate({period})")
        columns = (converted | _SPECIAL.get(relation, {})).items()
        replaced = ", ".join(f"{expression} as {name}" for name, expression in columns)
        connection.execute(
            f"create table shown.{relation} as select * replace ({replaced}) from {relation}"
        )
