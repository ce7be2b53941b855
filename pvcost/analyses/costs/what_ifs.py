"""The headline month's ESP at other costs of capital, utilisations and prices of materials.

Capacity cost comes from the marts' own SQL. The materials add to it, so each has a list of its own.
"""

from pvcost.analyses.tables import Tables
from warehouse.queries import Connection, Row, fetch_row, fetch_rows
from warehouse.schema.what_if import what_if
from warehouse.settings import Settings

_COSTS_OF_CAPITAL = [percent / 100 for percent in range(4, 21)]
_UTILISATIONS = [percent / 100 for percent in range(40, 101, 5)]
_PRICE_FACTORS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3)
_IN_A_SHORTAGE = {"silicon": (4, 5, 6), "silver": ()}
_MONTH = """
    select costs.*, polysilicon_usd_per_kg, silver_usd_per_troy_oz,
        esp_export_usd_per_w / costs.esp_usd_per_w as to_export,
        accounts.capacity_cost_usd_per_w as accounts_capacity,
        accounts.esp_usd_per_w as accounts_esp, accounts.asp_usd_per_w as accounts_asp
    from results.monthly_costs as costs
    join mart.material_bills using (period)
    join mart.asp_vs_esp as accounts on accounts.period = accounts_period
    where costs.is_headline
"""
# A firm with a value of its own in the settings keeps it.
_CAPACITY_COSTS = """
    select tried, weighted_mean(
        changed.capacity_cost_usd_per_w * if(utilisation = $1, utilisation / tried, 1),
        shipments_me_mw
    ) as capacity
    from staging.industry_firms
    join ({}) as changed using (firm, year)
    join mart.firm_assumptions using (firm)
    cross join unnest($2) as grid (tried)
    where period = $3
    group by tried order by tried
"""


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables = Tables("what_ifs")
    if month := fetch_row(connection, _MONTH):
        for rate in sorted({*_COSTS_OF_CAPITAL, settings.esp.cost_of_capital}):
            _add_capital(tables, connection, settings, month, rate)
        _add_material(tables, month, "silicon", month.polysilicon_usd_per_kg)
        _add_material(tables, month, "silver", month.silver_usd_per_troy_oz)
    return tables


def _add_capital(
    tables: Tables, connection: Connection, settings: Settings, month: Row, rate: float
) -> None:
    usual = settings.esp
    chosen = f"if(cost_of_capital = {usual.cost_of_capital}::double, {rate}, cost_of_capital)"
    changed = what_if(
        "mart.capacity_costs",
        {"mart.firm_assumptions": f"{chosen} as cost_of_capital"},
        through={"staging.equipment_charges"},
    )
    query = _CAPACITY_COSTS.format(changed)
    utilisations = sorted({*_UTILISATIONS, usual.utilisation})
    for row in fetch_rows(
        connection, query, usual.utilisation, utilisations, month.accounts_period
    ):
        change = row.capacity - month.accounts_capacity
        carried = month.capacity_cost_usd_per_w / month.accounts_capacity
        esp = month.esp_usd_per_w + change * carried
        tables.add(
            "capital_what_ifs",
            period=month.period,
            cost_of_capital=rate,
            utilisation=row.tried,
            is_assumed=(rate, row.tried) == (usual.cost_of_capital, usual.utilisation),
            esp_usd_per_w=esp,
            esp_export_usd_per_w=esp * month.to_export,
            accounts_gap=month.accounts_asp / (month.accounts_esp + change) - 1,
        )


def _add_material(tables: Tables, month: Row, material: str, price: float) -> None:
    bill = getattr(month, f"{material}_usd_per_w")
    factors = (*_PRICE_FACTORS, *_IN_A_SHORTAGE[material])
    for tried in sorted({price, *(float(f"{price * factor:.2g}") for factor in factors)}):
        tables.add(
            "material_what_ifs",
            period=month.period,
            material=material,
            price_usd=tried,
            is_assumed=tried == price,
            esp_change_usd_per_w=bill * (tried / price - 1),
            esp_export_change_usd_per_w=bill * (tried / price - 1) * month.to_export,
        )
