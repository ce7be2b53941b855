"""The series and firm items that pvcost knows, with the unit and range of each."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from etl.errors import CellError
from etl.parsing.cells import slug
from etl.words import groups

Allowed = Literal["positive", "not negative", "share", "any"]


@dataclass(frozen=True)
class Quantity:
    name: str
    unit: str | None
    """In this standard unit, USD stands for any currency. None keeps the unit as given."""
    allowed: Allowed

    def require_in_range(self, value: float) -> None:
        """Refuse a value, in the standard unit, that the quantity cannot have."""
        if self.allowed == "positive" and value <= 0:
            remedy = "must be above zero. Correct it, or leave the cell empty if it is unknown"
        elif value < 0 and is_balance(self.name):
            remedy = "cannot be negative. Give the amount at the period's end, and not its change"
        elif self.allowed == "not negative" and value < 0:
            remedy = "cannot be negative. Write costs and spending as positive amounts"
        elif self.allowed == "share" and not 0 <= value < 100:
            remedy = "must be at least 0 and under 100 percent. Check the value and its unit"
        else:
            return
        raise CellError(f"{self.name} is {value:g}, but {remedy}.")


def _alike(unit: str | None, allowed: Allowed, names: str) -> list[Quantity]:
    return [Quantity(name, unit, allowed) for name in names.split()]


def _by_any_name(quantities: list[Quantity], key: str) -> dict[str, Quantity]:
    others = groups(key)
    return {name: each for each in quantities for name in (each.name, *others.get(each.name, ()))}


_SERIES = [
    *_alike("USD/W", "positive", "module_price module_domestic_price cell_price wafer_price"),
    *_alike("USD/W", "positive", "equipment_cost ingot_equipment_cost wafer_equipment_cost"),
    *_alike("USD/W", "positive", "cell_equipment_cost module_equipment_cost"),
    *_alike("USD/kW", "positive", "system_price"),
    *_alike("USD/kg", "positive", "polysilicon_price"),
    *_alike("USD/kg", "positive", "polysilicon_equipment_cost polysilicon_building_cost"),
    *_alike("USD/troy_oz", "positive", "silver_price"),
    *_alike("MW", "positive", "cumulative_capacity plant_size"),
    *_alike("MW", "not negative", "cell_production module_production"),
    *_alike("percent", "share", "export_tax module_efficiency green_vote_share"),
    *_alike("g/W", "positive", "silicon_use"),
    *_alike("mg/W", "positive", "silver_use"),
    *_alike("index", "positive", "cpi gdp_deflator"),
    *_alike("CNY/USD", "positive", "exchange_rate"),
    *_alike("USD/kWh", "positive", "lcoe utility_lcoe power_reference_price"),
    *_alike("USD/kWh", "not negative", "feed_in_tariff"),
    *_alike(None, "not negative", "curve_cost curve_experience"),
    *_alike("million USD", "positive", "gdp"),
    *_alike("million USD", "not negative", "public_rd"),
    *_alike("percent", "any", "interest_rate"),
]
_ITEMS = [
    *_alike("USD", "not negative", "revenue cogs module_revenue module_cogs"),
    # A write-down is negative in a year when more is written back than down.
    *_alike("USD", "any", "writedown_outside_cogs"),
    *_alike("USD", "not negative", "subsidy_in_cogs"),
    *_alike("USD", "any", "gross_profit operating_income"),
    *_alike("USD", "not negative", "rd sga selling general_admin"),
    *_alike("USD", "not negative", "depreciation depreciation_amortization capex"),
    *_alike("USD", "not negative", "inventory inventory_raw inventory_wip inventory_finished"),
    *_alike("USD", "not negative", "inventory_allowance"),
    *_alike("MW", "not negative", "shipments_module shipments_cell shipments_wafer"),
    *_alike("MW", "not negative", "shipments_cell_wafer shipments_own_projects"),
    *_alike("percent", "share", "non_module_revenue_share"),
    *_alike("MW", "not negative", "production"),
    *_alike("MW", "positive", "plant_size"),
    *_alike("MW", "not negative", "capacity_ingot capacity_wafer capacity_cell capacity_module"),
    *_alike("t", "not negative", "shipments_polysilicon production_polysilicon"),
    *_alike("t", "not negative", "capacity_polysilicon"),
]
_MEASURES = [
    *_alike("USD/W", "positive", "stated_asp stated_cost minimum_sustainable_price"),
    *_alike("USD/W", "positive", "minimum_module_cost module_cost_forecast"),
    *_alike("USD/W", "positive", "module_price_forecast module_forward_price"),
    *_alike("USD/kg", "positive", "stated_polysilicon_asp stated_polysilicon_cost"),
    *_alike("USD/kg", "positive", "stated_polysilicon_cash_cost"),
    *_alike("MW", "positive", "capacity_additions_forecast"),
]
SERIES = _by_any_name(_SERIES, "quantities.series")
ITEMS = _by_any_name(_ITEMS, "quantities.items")
EXPENSES = {"cogs", "module_cogs", "rd", "sga", "selling", "general_admin", "capex"}
EXPENSES |= {"depreciation", "depreciation_amortization"}


def is_balance(item: str) -> bool:
    """Tell whether an item stands at a date, and is no flow over a period."""
    return item.startswith(("inventory", "capacity", "plant_size"))


def find_series(name: str) -> Quantity:
    """Find a known series, or make a new one that is stored as given."""
    key = slug(name)
    if not key:
        raise CellError(f"{name!r} is not a series name. Use one like module_price.")
    return SERIES.get(key) or Quantity(key, None, "positive" if key.endswith("_price") else "any")


def find_item(name: str) -> Quantity:
    if item := ITEMS.get(slug(name)):
        return item
    known = ", ".join(item.name for item in _ITEMS)
    raise CellError(f"{name!r} is not a firm item.{suggestion(name, ITEMS)} The items: {known}.")


def find_measure(name: str) -> Quantity:
    """Find what an outside figure measures."""
    known = {measure.name: measure for measure in _MEASURES}
    if measure := known.get(slug(name)):
        return measure
    hint = suggestion(name, known)
    raise CellError(f"{name!r} is not a measure.{hint} The measures: {', '.join(known)}.")


def suggestion(name: str, choices: Iterable[str]) -> str:
    near = difflib.get_close_matches(slug(name), list(choices), n=1, cutoff=0.7)
    return f" Did you mean {near[0]}?" if near else ""
