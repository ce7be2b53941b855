"""The series and firm items that pvcost knows, with the unit and range of each."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from etl.errors import CellError
from etl.parsing.cells import slug


@dataclass(frozen=True)
class Quantity:
    name: str
    unit: str | None
    """The standard unit, in which USD stands for any currency. None keeps the unit as given."""
    allowed: Literal["positive", "not negative", "share", "any"]
    aliases: tuple[str, ...] = ()

    def require_in_range(self, value: float) -> None:
        """`value` is in the standard unit."""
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


_SERIES = [
    Quantity(
        "module_price",
        "USD/W",
        "positive",
        (
            "pv_module_price",
            "solar_module_price",
            "solar_pv_module_price",
            "solar_pv_module_cost",
            "组件价格",
        ),
    ),
    Quantity("module_domestic_price", "USD/W", "positive"),
    Quantity("export_tax", "percent", "share"),
    Quantity("cell_price", "USD/W", "positive", ("电池片价格",)),
    Quantity("wafer_price", "USD/W", "positive", ("硅片价格",)),
    Quantity("system_price", "USD/kW", "positive"),
    Quantity(
        "polysilicon_price", "USD/kg", "positive", ("silicon_price", "多晶硅价格", "硅料价格")
    ),
    Quantity("silver_price", "USD/troy_oz", "positive"),
    Quantity(
        "cumulative_capacity",
        "MW",
        "positive",
        (
            *("cumulative_installed_capacity", "installed_capacity", "capacity", "累计装机容量"),
            *("electrical_installed_capacity", "electricity_installed_capacity"),
            *("installed_electricity_capacity", "installed_renewable_electricity_capacity"),
        ),
    ),
    Quantity("cell_production", "MW", "not negative"),
    Quantity("module_production", "MW", "not negative"),
    Quantity("plant_size", "MW", "positive"),
    Quantity("equipment_cost", "USD/W", "positive"),
    *(
        Quantity(f"{step}_equipment_cost", "USD/W", "positive")
        for step in ("ingot", "wafer", "cell", "module")
    ),
    Quantity("polysilicon_equipment_cost", "USD/kg", "positive"),
    Quantity("polysilicon_building_cost", "USD/kg", "positive"),
    Quantity("module_efficiency", "percent", "share"),
    Quantity("silicon_use", "g/W", "positive"),
    Quantity("silver_use", "mg/W", "positive"),
    Quantity("cpi", "index", "positive", ("consumer_price_index", "hicp")),
    Quantity("gdp_deflator", "index", "positive"),
    Quantity("exchange_rate", "CNY/USD", "positive"),
    Quantity("lcoe", "USD/kWh", "positive", ("rooftop_lcoe",)),
    Quantity("utility_lcoe", "USD/kWh", "positive"),
    *(Quantity(f"curve_{name}", None, "not negative") for name in ("cost", "experience")),
    Quantity("feed_in_tariff", "USD/kWh", "not negative"),
    Quantity("power_reference_price", "USD/kWh", "positive"),
    Quantity("gdp", "million USD", "positive"),
    Quantity("public_rd", "million USD", "not negative"),
    Quantity("green_vote_share", "percent", "share"),
    Quantity("interest_rate", "percent", "any"),
]
_ITEMS = [
    Quantity("revenue", "USD", "not negative", ("revenues", "total_revenue", "net_sales", "sales")),
    Quantity(
        "cogs", "USD", "not negative", ("cost_of_goods_sold", "cost_of_revenue", "cost_of_sales")
    ),
    Quantity("module_revenue", "USD", "not negative", ("revenue_from_modules", "module_sales")),
    Quantity("module_cogs", "USD", "not negative", ("module_cost_of_sales",)),
    # Negative in a year when more is written back than down.
    Quantity("writedown_outside_cogs", "USD", "any", ("write_down_outside_cogs",)),
    Quantity("subsidy_in_cogs", "USD", "not negative"),
    Quantity("gross_profit", "USD", "any"),
    Quantity("operating_income", "USD", "any", ("operating_profit",)),
    Quantity("rd", "USD", "not negative", ("research_and_development", "research_development")),
    Quantity(
        "sga",
        "USD",
        "not negative",
        ("selling_general_and_administrative", "selling_general_administrative"),
    ),
    Quantity("selling", "USD", "not negative"),
    Quantity("general_admin", "USD", "not negative", ("ga", "general_and_administrative")),
    Quantity("depreciation", "USD", "not negative"),
    Quantity(
        "depreciation_amortization",
        "USD",
        "not negative",
        ("da", "depreciation_and_amortization", "depreciation_and_amortisation"),
    ),
    Quantity("capex", "USD", "not negative", ("capital_expenditure", "capital_expenditures")),
    Quantity("inventory", "USD", "not negative", ("inventories", "total_inventory")),
    Quantity("inventory_raw", "USD", "not negative", ("raw_materials",)),
    Quantity("inventory_wip", "USD", "not negative", ("work_in_progress", "work_in_process")),
    Quantity("inventory_finished", "USD", "not negative", ("finished_goods",)),
    Quantity("inventory_allowance", "USD", "not negative", ("inventory_reserve",)),
    Quantity("shipments_module", "MW", "not negative", ("module_shipments", "shipments")),
    Quantity("shipments_cell", "MW", "not negative", ("cell_shipments",)),
    Quantity("shipments_wafer", "MW", "not negative", ("wafer_shipments",)),
    Quantity("shipments_cell_wafer", "MW", "not negative"),
    Quantity("shipments_own_projects", "MW", "not negative"),
    Quantity("non_module_revenue_share", "percent", "share"),
    Quantity("production", "MW", "not negative", ("production_module", "module_production")),
    Quantity("plant_size", "MW", "positive", ("plant_scale", "scale")),
    Quantity("capacity_ingot", "MW", "not negative", ("ingot_capacity",)),
    Quantity("capacity_wafer", "MW", "not negative", ("wafer_capacity",)),
    Quantity("capacity_cell", "MW", "not negative", ("cell_capacity",)),
    Quantity("capacity_module", "MW", "not negative", ("module_capacity",)),
    Quantity("shipments_polysilicon", "t", "not negative", ("polysilicon_shipments",)),
    Quantity("production_polysilicon", "t", "not negative", ("polysilicon_production",)),
    Quantity("capacity_polysilicon", "t", "not negative", ("polysilicon_capacity",)),
]
_MEASURES = [
    *(
        Quantity(name, "USD/W", "positive")
        for name in (
            *("stated_asp", "stated_cost", "minimum_sustainable_price", "minimum_module_cost"),
            *("module_cost_forecast", "module_price_forecast", "module_forward_price"),
        )
    ),
    *(
        Quantity(f"stated_polysilicon_{name}", "USD/kg", "positive")
        for name in ("asp", "cost", "cash_cost")
    ),
    Quantity("capacity_additions_forecast", "MW", "positive"),
]
SERIES = {name: series for series in _SERIES for name in (series.name, *series.aliases)}
ITEMS = {name: item for item in _ITEMS for name in (item.name, *item.aliases)}
EXPENSES = {"cogs", "module_cogs", "rd", "sga", "selling", "general_admin", "capex"}
EXPENSES |= {"depreciation", "depreciation_amortization"}


def is_balance(item: str) -> bool:
    """Whether it stands at a date, and is no flow over a period."""
    return item.startswith(("inventory", "capacity", "plant_size"))


def find_series(name: str) -> Quantity:
    """A known series, or a new one that is stored as given."""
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
    """Of outside figures."""
    known = {measure.name: measure for measure in _MEASURES}
    if measure := known.get(slug(name)):
        return measure
    hint = suggestion(name, known)
    raise CellError(f"{name!r} is not a measure.{hint} The measures: {', '.join(known)}.")


def suggestion(name: str, choices: Iterable[str]) -> str:
    near = difflib.get_close_matches(slug(name), list(choices), n=1, cutoff=0.7)
    return f" Did you mean {near[0]}?" if near else ""
