-- An earlier release stored outlooks among the figures. They do not count.
-- severity: warning
select format(
    '{} for {} has a value for {}, which had not begun, and is not used. Outlooks belong in the scenarios of pvcost.toml.',
    series, region, max(period)
) as problem
from raw.observations
join staging.loads using (load_id)
where origin = 'user' and period_start(period) > loaded_at + interval 1 day and series <> 'export_tax'
group by series, region
