"""Which XBRL tags give each item, in US GAAP and in IFRS.

Tags in one group mean the same. A later group is narrower, and serves only where no earlier one
has the period.
"""

TAGS: dict[str, list[tuple[str, ...]]] = {
    "revenue": [
        ("Revenues", "Revenue"),
        (
            "SalesRevenueNet",
            "RevenueFromContractWithCustomerExcludingAssessedTax",
            "RevenueFromContractWithCustomerIncludingAssessedTax",
            "RevenueFromContractsWithCustomers",
        ),
        ("SalesRevenueGoodsNet", "RevenueFromSaleOfGoods"),
    ],
    "cogs": [
        ("CostOfRevenue", "CostOfSales"),
        ("CostOfGoodsAndServicesSold",),
        ("CostOfGoodsSold",),
    ],
    "gross_profit": [("GrossProfit",)],
    "operating_income": [("OperatingIncomeLoss", "ProfitLossFromOperatingActivities")],
    "rd": [
        ("ResearchAndDevelopmentExpense",),
        ("ResearchAndDevelopmentExpenseExcludingAcquiredInProcessCost",),
    ],
    "sga": [("SellingGeneralAndAdministrativeExpense",)],
    "selling": [
        ("SellingAndMarketingExpense", "SalesAndMarketingExpense"),
        ("SellingExpense", "DistributionCosts"),
    ],
    "general_admin": [("GeneralAndAdministrativeExpense", "AdministrativeExpense")],
    "depreciation": [
        ("Depreciation", "DepreciationExpense"),
        ("DepreciationPropertyPlantAndEquipment",),
    ],
    "depreciation_amortization": [
        (
            "DepreciationDepletionAndAmortization",
            "AdjustmentsForDepreciationAndAmortisationExpense",
        ),
        ("DepreciationAndAmortization", "DepreciationAndAmortisationExpense"),
        ("DepreciationAmortizationAndAccretionNet",),
    ],
    "capex": [
        (
            "PaymentsToAcquirePropertyPlantAndEquipment",
            "PurchaseOfPropertyPlantAndEquipmentClassifiedAsInvestingActivities",
        ),
        ("PaymentsToAcquireProductiveAssets",),
    ],
    "inventory": [("InventoryNet", "Inventories")],
    "inventory_raw": [
        (
            "InventoryRawMaterialsNetOfReserves",
            "InventoryRawMaterialsAndPurchasedPartsNetOfReserves",
        ),
        ("InventoryRawMaterials", "InventoryRawMaterialsAndSupplies", "RawMaterials"),
    ],
    "inventory_wip": [
        ("InventoryWorkInProcessNetOfReserves",),
        ("InventoryWorkInProcess", "WorkInProgress"),
    ],
    "inventory_finished": [
        ("InventoryFinishedGoodsNetOfReserves",),
        ("InventoryFinishedGoods", "FinishedGoods"),
    ],
}
