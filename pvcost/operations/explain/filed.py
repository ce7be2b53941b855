"""The figures that a period's ESP rests on, as they were loaded, and where each can be read."""

from typing import Any

from pvcost.operations.explain.values import Values
from warehouse.queries import Connection, fetch_rows

_FILED = """
    with used as (
        select item, unnest(filed_periods) as period
        from staging.firm_items
        where firm = $1 and (
            period = $2
            or (period = $3 and regexp_matches(item, $4))
            or (period = $5 and regexp_matches(item, '^(depreciation|non_module|module)'))
            or (list_contains($6, period) and regexp_matches(item, '^inventory($|_raw|_wip|_fin)'))
        )
    ),
    -- A quarter may itself be one running total less another.
    stated as (
        select item, unnest(filed_periods) as period
        from staging.firm_figures semi join used using (item, period)
        where firm = $1
    )
    select figures.period, item, given.value, given.unit, quality, publisher, given.source_id,
        given.filed_as, url, note, if(origin = 'user', file_name, null) as file_name, given.page
    from staging.stated_figures as figures
    semi join stated using (item, period)
    join raw.firm_figures as given using (load_id, firm, item)
    join mart.sources on sources.source_id = given.source_id
    where firm = $1 and given.period = period_as_given
    order by figures.period = $3, item, figures.period
"""
_PLANT = """
    with costs as (
        select unnest(['polysilicon_equipment_cost', 'polysilicon_building_cost']) as item,
            unnest([equipment, building], recursive := true)
        from staging.polysilicon_plant where year = ?
    )
    select period, item, usd_per_kg as value, 'USD/kg' as unit, quality, publisher, source_id,
        null as filed_as, url, note, null as file_name, null as page
    from costs join mart.sources using (source_id)
    order by item
"""
# The items of the period before that give opening stock: in money, and for modules in watts too.
_OPENING_MONEY = "^inventory"
_OPENING_WATTS = "^(inventory|shipments|writed|revenue|gross_profit)|cogs|module"


def filed_figures(connection: Connection, values: Values) -> list[dict[str, Any]]:
    rows = fetch_rows(
        connection,
        _FILED,
        values["firm"],
        values["period"],
        values["previous_period"],
        _OPENING_MONEY if values["makes_polysilicon"] else _OPENING_WATTS,
        _lender(values),
        _years_of_split(values),
    )
    if values["makes_polysilicon"]:
        rows += fetch_rows(connection, _PLANT, values["year"])
    return [vars(row) for row in rows]


def addresses(filed: list[dict[str, Any]]) -> list[dict[str, str]]:
    """Each source once, with its address, or else the note that says how it came about."""
    found = {
        figure["source_id"]: figure["url"] or figure["note"] or "No address is given."
        for figure in filed
    }
    return [{"source_id": source, "address": found[source]} for source in sorted(found)]


def _lender(values: Values) -> str | None:
    """The year whose figures stand in for those that the period lacks."""
    year = int(values["period"][:4])
    if any(flag.endswith("_from_last_year") for flag in values["flags"]):
        return str(year - 1)
    return str(year) if "revenue_share_from_year" in values["flags"] else None


def _years_of_split(values: Values) -> list[str]:
    """The years between whose ends the share of goods in inventory is interpolated."""
    year = int(values["period"][:4])
    is_interpolated = "inventory_split_interpolated" in values["flags"]
    return [str(year - 1), str(year)] if is_interpolated else []
