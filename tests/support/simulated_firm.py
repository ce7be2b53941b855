"""A simulated maker that keeps its books by average cost. None of its figures is real."""

from dataclasses import dataclass

from tests.support.files import accounts


@dataclass(frozen=True)
class Quarter:
    period: str
    production_mw: float
    modules_mw: float
    core_cost: float
    period_cost: float
    asp: float
    wafers_mw: float = 0.0


def quarter_names(first_year, count):
    return [f"{first_year + number // 4}Q{number % 4 + 1}" for number in range(count)]


def keep_books(firm, quarters, wafer_ratio=0.38, depreciation=12.0):
    """The accounts that these true quantities and unit costs lead to, as lines of a file."""
    stock_mw = stock_value = 0.0
    lines = []
    for quarter in quarters:
        sold_mw = quarter.modules_mw + wafer_ratio * quarter.wafers_mw
        stock_mw += quarter.production_mw
        stock_value += quarter.production_mw * quarter.core_cost + depreciation
        cogs = stock_value * sold_mw / stock_mw
        stock_mw, stock_value = stock_mw - sold_mw, stock_value - cogs
        assert stock_mw >= 0
        raw_materials = 0.4 * quarter.production_mw
        overhead = quarter.period_cost * quarter.production_mw
        lines += accounts(
            firm,
            quarter.period,
            revenue=float(quarter.asp * sold_mw),
            cogs=float(cogs),
            rd=float(0.2 * overhead),
            sga=float(0.8 * overhead),
            depreciation=depreciation,
            inventory=float(stock_value + raw_materials),
            inventory_raw=float(raw_materials),
            shipments_module=float(quarter.modules_mw),
            shipments_wafer=float(quarter.wafers_mw) or None,
        )
    return lines
