"""How the industry's ESP moves when one assumption does. It is accounting, and fits nothing."""

from collections.abc import Set

from warehouse.history.results import ResultTables
from warehouse.queries import Connection, fetch_rows
from warehouse.schema.what_if import CAPACITY_COST_STEPS, what_if


def _firms(column: str, expression: str) -> dict[str, str]:
    return {"mart.firm_assumptions": f"{expression.format(column)} as {column}"}


def _equipment(column: str, expression: str) -> dict[str, str]:
    return {"staging.equipment_assumptions": f"{expression.format(column)} as {column}"}


def _ratios(scale: float) -> dict[str, str]:
    defaults = (f"{scale} * {name}_price_ratio as {name}_price_ratio" for name in ("cell", "wafer"))
    return {
        "mart.firm_assumptions": ", ".join(defaults),
        "mart.price_ratios": f"{scale} * price_ratio as price_ratio",
    }


_OF_CAPACITY = {
    ("cost_of_capital", "3 points lower"): _firms("cost_of_capital", "greatest({} - 0.03, 0)"),
    ("cost_of_capital", "3 points higher"): _firms("cost_of_capital", "{} + 0.03"),
    ("equipment_cost_factor", "0.05 lower"): _equipment(
        "equipment_cost_factor", "greatest({} - 0.05, 0.01)"
    ),
    ("equipment_cost_factor", "0.05 higher"): _equipment("equipment_cost_factor", "{} + 0.05"),
    ("equipment_cost_path", "by η throughout"): _equipment("equipment_cost_path", "'constant'"),
    ("equipment_cost_path", "by the costs on record"): _equipment(
        "equipment_cost_path", "'evidence'"
    ),
    ("utilisation", "a fifth lower"): _firms("utilisation", "{} * 0.8"),
    ("utilisation", "halved"): _firms("utilisation", "{} * 0.5"),
    ("own_capacity_cost", "the firm's own in all years"): _firms("own_capacity_cost", "'always'"),
    ("own_capacity_cost", "the benchmark in all years"): _firms("own_capacity_cost", "'never'"),
}
_OF_PRICE_RATIOS = {
    ("price_ratios", "a quarter lower"): _ratios(0.75),
    ("price_ratios", "a quarter higher"): _ratios(1.25),
}


def esp_sensitivity(connection: Connection) -> ResultTables:
    parts = to_capacity(connection), to_price_ratios(connection)
    return {"esp_sensitivity": [row for part in parts for row in part["esp_sensitivity"]]}


def to_capacity(connection: Connection) -> ResultTables:
    """These changes read no market price, so a new price leaves them as they were."""
    return _vary(connection, _OF_CAPACITY, CAPACITY_COST_STEPS)


def to_price_ratios(connection: Connection) -> ResultTables:
    return _vary(connection, _OF_PRICE_RATIOS, through=None)


def _vary(
    connection: Connection, changes: dict[tuple[str, str], dict[str, str]], through: Set[str] | None
) -> ResultTables:
    rows = []
    for (assumption, change), replacements in changes.items():
        query = f"""
            select period, changed.asp_usd_per_w, changed.esp_usd_per_w, changed.gap,
                changed.esp_usd_per_w / actual.esp_usd_per_w - 1 as esp_change
            from ({what_if("mart.asp_vs_esp", replacements, through)}) as changed
            join mart.asp_vs_esp as actual using (period)
            order by period
        """
        for row in fetch_rows(connection, query):
            rows.append({"assumption": assumption, "change": change, **vars(row)})
    return {"esp_sensitivity": rows}
