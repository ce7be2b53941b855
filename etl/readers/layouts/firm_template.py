"""The template is a workbook for a firm's figures, to fill in and load."""

from collections.abc import Sequence
from pathlib import Path

from etl.tidy.vocabulary import ITEMS
from warehouse.files.workbooks import new_sheet, new_workbook

_ROWS = {
    "revenue": "Needed.",
    "cogs": "Needed, or gross_profit. Cost of goods sold, with depreciation.",
    "gross_profit": "",
    "rd": "Needed. Write 0 if there is none.",
    "sga": "Needed, or operating_income. Selling, general and administrative expense.",
    "operating_income": "",
    "depreciation": "Needed, or depreciation_amortization. A year's figure serves its quarters.",
    "depreciation_amortization": "",
    "inventory": "Needed, also for the period before the first. The total at the period's end.",
    "inventory_raw": "Raw materials, which are left out of inventory where they are known.",
    "shipments_module": "Needed for a module maker. Own projects included.",
    "shipments_own_projects": "",
    "shipments_cell": "",
    "shipments_wafer": "",
    "production": "Modules made. Used if the firm sells only modules, and otherwise a check.",
    "module_revenue": "Needed for a firm that sells more than modules, or the share below.",
    "non_module_revenue_share": "Write 12 for 12%.",
    "module_cogs": "The modules' part of cogs. Without it, they take their share of revenue.",
    "writedown_outside_cogs": "Inventory write-downs that are not in cogs, as in Chinese accounts.",
    "inventory_allowance": "Write-downs standing against inventory. Used if given at both ends.",
    "subsidy_in_cogs": "Production subsidies that were taken off cogs. Shown beside the ESP.",
    "capex": "With capacity over three years or more, this gives the firm's own capacity cost.",
    "capacity_module": "At the period's end.",
    "capacity_cell": "",
    "capacity_wafer": "",
    "capacity_ingot": "",
    "plant_size": "Average capacity per site, for specifications 2 to 4 of the cost curve.",
    "shipments_polysilicon": "Needed for a polysilicon maker, in place of shipments_module.",
    "production_polysilicon": "Needed for a polysilicon maker.",
}


def write_firm_template(
    path: Path, firms: Sequence[str], periods: Sequence[str], currency: str
) -> None:
    with new_workbook(path) as workbook:
        bold, text = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "@"})
        figures = new_sheet(workbook, "Figures")
        figures.write_row(0, 0, ["firm", "item", "unit", *periods, "source_id", "note"], bold)
        rows = [(firm, item, note) for firm in firms for item, note in _ROWS.items()]
        for row, (firm, item, note) in enumerate(rows, start=1):
            unit = (ITEMS[item].unit or "").replace("USD", f"million {currency}")
            figures.write_row(row, 0, [firm, item, unit], text)
            figures.write(row, len(periods) + 4, note)
        figures.set_column(0, 0, 14, text)  # As text, a ticker such as 002459 keeps its zeros.
        figures.set_column(1, 1, 28)
        figures.set_column(2, len(periods) + 3, 12)
        figures.freeze_panes(1, 3)

        described = new_sheet(workbook, "Firms")
        fields = ["firm", "name", "cik", "technology", "diversified_from", "fiscal_year_end"]
        fields += ["stock_code", "parent"]
        described.write_row(0, 0, fields, bold)
        described.set_column(0, len(fields) - 1, 20, text)
        kinds = {"validate": "list", "source": ["crystalline silicon", "thin film", "polysilicon"]}
        described.data_validation(1, 3, 500, 3, kinds)
