-- The settings that SQL needs, as one row of typed columns.
-- materialized: table
with typed as (
    select json_transform(settings, '{
        "money": {"deflator": "varchar", "base_year": "integer"},
        "esp": {
            "cost_of_capital": "double",
            "tax_rate": "double",
            "equipment_life_years": "integer",
            "facility_life_years": "integer",
            "equipment_tax_life_years": "integer",
            "facility_tax_life_years": "integer",
            "utilisation": "double",
            "equipment_cost_factor": "double",
            "estimate_equipment_cost_factor": "boolean",
            "equipment_cost_path": "varchar",
            "efficiency_adjustment": "boolean",
            "benchmark_year": "integer",
            "equipment_cost_usd_per_w": "double",
            "facility_cost_usd_per_w": "double",
            "own_capacity_cost": "varchar",
            "capex_lag_years": "integer",
            "market_price_ratios": "boolean",
            "cell_price_ratio": "double",
            "wafer_price_ratio": "double",
            "price_region": "varchar",
            "makers_region": "varchar",
            "export_regions": ["varchar"],
            "excluded_firms": ["varchar"],
            "firms": "json"
        },
        "sources": {"precedence": ["varchar"], "closed": "map(varchar, varchar)"},
        "due": {
            "month_days": "integer",
            "quarter_days": "integer",
            "year_days": "integer",
            "large_filers": ["varchar"],
            "stopped_after_years": "integer"
        },
        "studies": {"rd_depreciation": "double", "rd_lag_years": "integer"},
        "cost_curve": {
            "experience": "varchar",
            "initial_experience_mw": "double",
            "stable_regimes": [["varchar"]]
        }
    }') as sections
    from meta.settings
)

select * rename (precedence as preferred_sources, closed as closed_sources)
from (select unnest(sections, recursive := true) from typed)
