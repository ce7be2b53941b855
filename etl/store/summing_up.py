"""The first and last value of each series that a load stored."""

from dataclasses import dataclass

from warehouse.queries import Connection, fetch_rows


@dataclass(frozen=True)
class StoredSeries:
    """One series or item of a load, as the marts will have it."""

    name: str
    """The series and its region, or the firm and its item."""
    unit: str
    """The standard unit, with the year of any constant money."""
    values: int
    """How many periods it has."""
    first_period: str
    """The earliest of them."""
    first_value: float
    """Its value, in `unit`."""
    last_period: str
    """The latest of them."""
    last_value: float
    """Its value, in `unit`."""


def stored_series(connection: Connection, table: str, key: tuple[str, ...]) -> list[StoredSeries]:
    if "period" not in key:
        return []
    names = ", ".join([name for name in key if name != "period"][:2])
    price_year = "null" if "firm" in key else "'of ' || price_year"
    query = f"""
        with dated as (
            select concat_ws(' ', {names}) as name,
                concat_ws(' ', standard_unit, {price_year}) as unit,
                period, value * unit_factor as amount, period_start(period) as opens,
                (opens + to_months(period_months(period)), opens) as closes
            from {table}
        )
        select name, unit, count(*) as values,
            arg_min(period, closes) as first_period, arg_min(amount, closes) as first_value,
            arg_max(period, closes) as last_period, arg_max(amount, closes) as last_value
        from dated group by name, unit order by name, unit
    """
    return [StoredSeries(**vars(row)) for row in fetch_rows(connection, query)]
