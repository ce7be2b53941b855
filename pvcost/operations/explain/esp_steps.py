"""The steps from a firm's figures to its ESP, as `explain` lists them."""

FROM_SETTINGS = "settings"
"""In place of a formula: the step is the setting that has its column's name."""

# What each step is called, the column that holds it, its unit, and how it is worked out.
_ASSUMED = (
    ("Cost of capital, r", "cost_of_capital", "", FROM_SETTINGS),
    ("Tax rate", "tax_rate", "", FROM_SETTINGS),
    ("Utilisation, CF", "utilisation", "", FROM_SETTINGS),
)
_SALES = (
    ("Revenue", "revenue", "{}", ""),
    ("COGS", "cogs", "{}", ""),
    ("Write-downs", "writedown_outside_cogs", "{}", "outside COGS; added to it from here on"),
)
_INVENTORY = (
    (
        "Opening inventory",
        "opening_inventory",
        "{}",
        "on this period's basis, which the last may not share",
    ),
    ("Closing inventory", "closing_inventory", "{}", "on the same basis"),
)
_SPENDING = (
    ("COGM", "cogm", "{}", "COGS + closing inventory - opening inventory"),
    ("Depreciation", "depreciation", "{}", ""),
    ("R&D", "rd", "{}", ""),
    ("SG&A", "sga", "{}", ""),
    ("Exchange rate", "usd_per_unit", "USD/{}", "the average of the period's months"),
)
_TAX_FACTORS = (
    ("Equipment tax factor", "equipment_tax_factor", "", "straight-line depreciation"),
    ("Buildings tax factor", "facility_tax_factor", "", "straight-line depreciation"),
)
STEPS = (
    ("Modules sold", "modules_sold_mw", "MW", "shipments less own projects"),
    ("Cell price ratio", "cell_price_ratio", "", "phi: cell price / module price"),
    ("Wafer price ratio", "wafer_price_ratio", "", "phi: wafer price / module price"),
    ("Non-module revenue", "non_module_revenue_share", "", "as a fraction"),
    ("Module revenue, rho", "module_revenue_share", "", "module revenue / revenue"),
    ("Module cost, kappa", "cost_share_used", "", "module COGS / COGS; else rho; else 1"),
    ("Watts sold", "shipments_me_mw", "MW", "modules; + phi x cells, wafers if no rho"),
    ("Shipments, s", "costed_shipments_mw", "MW", "watts sold / kappa"),
    *_SALES,
    ("Opening allowance", "opening_allowance", "{}", "used only if known at both ends"),
    ("Inventory allowance", "closing_allowance", "{}", "write-downs standing against stock"),
    ("Average cost, ac", "average_cost_per_w", "{}/W", "(COGS - rise in allowance) / s"),
    *_INVENTORY,
    ("Opening unit cost", "opening_cost_per_w", "{}/W", "last period's ac; else this one's"),
    ("Opening stock", "opening_inventory_mw", "MW", "(inventory + allowance) / opening unit cost"),
    ("Closing stock", "closing_inventory_mw", "MW", "(inventory + allowance) / ac"),
    ("Reported production", "reported_production_mw", "MW", "used if only modules are sold"),
    ("Production, q", "costed_production_mw", "MW", "s + closing - opening stock; or reported"),
    ("Watts made", "production_mw", "MW", "kappa x q"),
    *_SPENDING,
    ("Core cost", "core_cost_usd_per_w", "USD/W", "(COGM - depreciation) / q"),
    ("Period cost", "period_cost_usd_per_w", "USD/W", "rho x (R&D + SG&A) / watts made"),
    *_ASSUMED,
    ("Equipment factor, eta", "equipment_cost_factor", "", "each year's cost / the last's"),
    ("Equipment, v_e", "equipment_cost_usd_per_w", "USD/W", "own or benchmark, in its base year"),
    ("New equipment, v_t", "new_equipment_usd_per_w", "USD/W", "by eta, then the costs on record"),
    ("Buildings, v_f", "facility_cost_usd_per_w", "USD/W", "own or benchmark"),
    ("Efficiency factor", "efficiency_factor", "", "reference efficiency / this year's"),
    ("Equipment charge, c_e", "equipment_charge_usd_per_w", "USD/W", "v_t, levelised"),
    ("Buildings charge, c_f", "facility_charge_usd_per_w", "USD/W", "v_f x factor, levelised"),
    *_TAX_FACTORS,
    ("Capacity cost", "capacity_cost_usd_per_w", "USD/W", "the two charges x their tax factors"),
    ("ESP", "esp_usd_per_w", "USD/W", "core + period + capacity cost"),
    ("ASP", "asp_usd_per_w", "USD/W", "rho x revenue / watts sold"),
    ("Subsidy", "subsidy_usd_per_w", "USD/W", "in COGS, / s; the ESP is net of it"),
)
POLYSILICON_STEPS = (
    ("Shipments, s", "shipments_t", "t", ""),
    ("Production, q", "production_t", "t", "as reported"),
    *_SALES,
    *_INVENTORY,
    *_SPENDING,
    ("Core cost", "core_cost_usd_per_kg", "USD/kg", "(COGM - depreciation) / q"),
    ("Period cost", "period_cost_usd_per_kg", "USD/kg", "(R&D + SG&A) / q"),
    *_ASSUMED,
    ("Equipment, v_e", "equipment_cost_usd_per_kg", "USD/kg", "of the nearest year on record"),
    ("Buildings, v_f", "facility_cost_usd_per_kg", "USD/kg", "of the nearest year on record"),
    ("Equipment charge, c_e", "equipment_charge_usd_per_kg", "USD/kg", "v_e, levelised"),
    ("Buildings charge, c_f", "facility_charge_usd_per_kg", "USD/kg", "v_f, levelised"),
    *_TAX_FACTORS,
    ("Capacity cost", "capacity_cost_usd_per_kg", "USD/kg", "the two charges x their tax factors"),
    ("ESP", "esp_usd_per_kg", "USD/kg", "core + period + capacity cost"),
    ("ASP", "asp_usd_per_kg", "USD/kg", "revenue / s"),
)
