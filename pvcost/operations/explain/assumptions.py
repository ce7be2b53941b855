"""The settings that a period's figures rest on, and where others are in force.

The marts keep the settings of the last load or run. `pvcost.toml` may have been edited since, and a
load may have built them anew since the last run wrote its report.
"""

from collections.abc import Iterator
from typing import Any

from pvcost.operations.explain.values import Values, has_own_capacity_cost
from warehouse.errors import SettingsError
from warehouse.history.runs import latest_run
from warehouse.home import Home
from warehouse.queries import Connection, fetch_value
from warehouse.settings import Settings, read_settings
from warehouse.settings.accounting import FirmAssumptions

_OF_ANY_FIRM = tuple(FirmAssumptions.model_fields)
_BESIDE_A_FIRMS_COSTS = {"significance_level", "excluded_firms", "firms"}
_HAS_OTHER_LOADS = """
    select (select list(load_id order by load_id) from staging.loads) is distinct from
        list(load_id order by load_id)
    from meta.run_inputs where run_id = ? and load_id is not null
"""


def built_settings(connection: Connection) -> Settings:
    """The settings with which the marts were built."""
    return Settings.model_validate_json(fetch_value(connection, "from meta.settings"))


def settings_used(built: Settings, values: Values, before: Values) -> dict[str, Any]:
    """The settings that the period's figures rest on, by their names in `pvcost.toml`."""
    unused = set()
    if not values["makes_polysilicon"]:
        # Opening stock is counted at the unit cost of the period before, and so by its ratios.
        unused = {*_unused_for_capacity(built, values), *_unused_ratios([values, before])}
    return {
        setting_name(built, values, name): value
        for name, value in _in_force(built, values).items()
        if name not in unused and value != []
    }


def setting_name(settings: Settings, values: Values, name: str) -> str:
    """The full name of the setting that is in force for the firm: its own, or the general one."""
    if name == "precedence":
        return "sources.precedence"
    key = _own_key(settings, values)
    is_own = key and getattr(settings.esp.firms[key], name, None) is not None
    return f"esp.firms.{key}.{name}" if is_own else f"esp.{name}"


def cautions(connection: Connection, home: Home, built: Settings, values: Values) -> Iterator[str]:
    """A sentence for each way in which `pvcost.toml` or the last run is at odds with the marts."""
    try:
        current = read_settings(home.settings)
    except SettingsError:
        yield "These figures do not rest on pvcost.toml, which has a fault. `pvcost run` names it."
    else:
        if changes := _differences(current, built, values):
            yield f"pvcost.toml differs: it gives {changes}. `pvcost run` applies it."
    if (run := latest_run(connection)) is None:
        return
    if changes := _differences(Settings.model_validate_json(run.settings), built, values):
        yield f"The last run differs: its report used {changes}."
    if fetch_value(connection, _HAS_OTHER_LOADS, run.run_id):
        yield "Figures were loaded or withdrawn after the last run, so its report may differ."


def _own_key(settings: Settings, values: Values) -> str | None:
    """The firm's code or name, whichever the settings give it values under."""
    return next(
        (values[key] for key in ("firm", "name") if values[key] in settings.esp.firms), None
    )


def _in_force(settings: Settings, values: Values) -> dict[str, Any]:
    """Each setting that can bear on the firm's nominal costs, by its short name."""
    found = settings.esp.model_dump(exclude=_BESIDE_A_FIRMS_COSTS)
    if values["makes_polysilicon"]:
        found = {name: found[name] for name in _OF_ANY_FIRM}
    if key := _own_key(settings, values):
        found |= settings.esp.firms[key].model_dump(exclude_none=True)
    return found | {"precedence": settings.sources.precedence}


def _differences(other: Settings, built: Settings, values: Values) -> str:
    theirs, ours = _in_force(other, values), _in_force(built, values)
    return ", ".join(
        f"{setting_name(other, values, name)} = {_written(value)} (here {_written(ours[name])})"
        for name, value in theirs.items()
        if value != ours[name]
    )


def _written(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _unused_for_capacity(built: Settings, values: Values) -> Iterator[str]:
    if values["equipment_cost_factor"] is None:
        yield from ("estimate_equipment_cost_factor", "equipment_cost_usd_per_w")
    if values["equipment_cost_factor"] is None or built.esp.estimate_equipment_cost_factor:
        yield "equipment_cost_factor"
    if not has_own_capacity_cost(values):
        yield "capex_lag_years"


def _unused_ratios(periods: list[Values]) -> Iterator[str]:
    if not any(each.get("cell_price_ratio") or each.get("wafer_price_ratio") for each in periods):
        yield "market_price_ratios"
    for product in ("cell", "wafer"):
        if not any(f"default_{product}_ratio" in each["flags"] for each in periods):
            yield f"{product}_price_ratio"
