-- Every value that each figure has had, as it was given, with the load that brought it.
with versions as (
    select 'market' as layout, series as subject, region as detail, period, value, unit,
        price_year, source_id, load_id
    from raw.observations
    union all by name
    select 'firm_figures' as layout, firm as subject, item as detail, period, value, unit,
        source_id, load_id
    from raw.firm_figures
)

select
    versions.*,
    logged.loaded_at,
    logged.origin,
    logged.file_name,
    coalesce(
        precedence = max(precedence) over (partition by versions.layout, subject, detail, period),
        false
    ) as is_current
from versions
join meta.loads as logged using (load_id)
left join staging.loads using (load_id)
