"""Everything that the marts hold for one firm and period, by column."""

from typing import Any

from warehouse.queries import Connection, fetch_row, fetch_value

Values = dict[str, Any]

# Each relation, with the column that dates its rows. A later one's columns replace an earlier's.
_OF_ANY_FIRM = {
    "mart.firm_periods": "period",
    "mart.firm_accounts": "period",
    "mart.firm_inventory": "period",
}
_OF_MODULES = {
    "mart.firm_shipments": "period",
    "mart.firm_production": "period",
    "mart.capacity_costs": "year",
    "mart.firm_costs": "period",
}
_OF_POLYSILICON = {
    "staging.polysilicon_production": "period",
    "staging.polysilicon_capacity_costs": "year",
    "mart.polysilicon_costs": "period",
}
_FIRM = """
    select *, technology = 'polysilicon' as makes_polysilicon,
        (select min(year) from staging.equipment_evidence) as first_cost_on_record
    from mart.firms join mart.firm_assumptions using (firm)
    where firm = ?
"""
_RATE = "select usd_per_unit from staging.period_rates where (firm, period, currency) = (?, ?, ?)"


def period_values(connection: Connection, firm: str, period: str) -> Values:
    """The period's values, with `flags` as a list. A period with no figures has only that."""
    values = vars(fetch_row(connection, _FIRM, firm))
    of_product = _OF_POLYSILICON if values["makes_polysilicon"] else _OF_MODULES
    flags = []
    for relation, key in (_OF_ANY_FIRM | of_product).items():
        when = values.get("year") if key == "year" else period
        if row := fetch_row(
            connection, f"from {relation} where firm = ? and {key} = ?", firm, when
        ):
            values |= vars(row)
            flags += [flag for flag in row.flags.split(", ") if flag]
    if "period" not in values:
        return {"flags": []}
    values["usd_per_unit"] = fetch_value(connection, _RATE, firm, period, values["currency"])
    values["flags"] = flags
    return values if values["makes_polysilicon"] else values | dict.fromkeys(_unused(values))


def has_own_capacity_cost(values: Values) -> bool:
    """Whether the module maker's own investment stands in for the benchmark."""
    return "benchmark_capacity_cost" not in values["flags"]


def _unused(values: Values) -> list[str]:
    """The assumptions that a module maker's period has, but that none of its figures rests on."""
    unused = []
    counts_components = values["module_revenue_share"] is None
    for product in ("cell", "wafer"):
        is_sold = values[f"shipments_{product}_mw"] or values["shipments_cell_wafer_mw"]
        if not (counts_components and is_sold):
            unused.append(f"{product}_price_ratio")
    first_on_record = values["first_cost_on_record"]
    is_on_record = first_on_record is not None and values["year"] >= first_on_record
    if is_on_record and not has_own_capacity_cost(values):
        unused += ["equipment_cost_factor", "equipment_cost_usd_per_w"]
    return unused
