-- The policy model's settings, as one row.
select unnest(json_transform(settings -> 'policy', '{
    "region": "varchar",
    "yield_kwh_per_kw": "double",
    "life_years": "integer",
    "operating_cost_share": "double",
    "discount_rate": "double"
}'))
from meta.settings
