-- Every value that each figure has had, as it was given, with the load that brought it.
-- key: layout, subject, detail, period, load_id
with versions as (
    select 'market' as layout, series as subject, region as detail, period, value, unit,
        price_year, source_id, load_id
    from raw.observations
    union all by name
    select 'firm_figures' as layout, firm as subject, item as detail, period, value, unit,
        source_id, load_id
    from raw.firm_figures
),

winners as (
    select series as subject, region as detail, period, load_id from staging.observations
    union all
    select firm, item, period_as_given, load_id from staging.stated_figures
)

select
    versions.*,
    logged.loaded_at,
    logged.origin,
    logged.file_name,
    logged.withdrawn_at,
    winners.load_id is not null as is_current
from versions
join meta.loads as logged using (load_id)
left join winners using (subject, detail, period, load_id)
