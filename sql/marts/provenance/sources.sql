-- Every source, with how many current figures rest on it.
-- One that a file names but nobody has described is listed as unrated.
-- key: source_id
-- materialized: table
with described as (
    select * from raw.sources
    join staging.loads using (load_id)
    qualify precedence = max(precedence) over (partition by source_id)
),

citations as (
    select source_id, load_id from staging.observations
    union all
    select source_id, load_id from staging.stated_figures
    union all
    select source_id, load_id from staging.outside_figures
    union all
    select distinct source_id, load_id from raw.price_records
),

used as (
    select
        source_id,
        count(*) as figures,
        string_agg(distinct file_name, ', ' order by file_name) as files
    from citations
    join staging.loads using (load_id)
    group by source_id
)

select
    source_id,
    coalesce(publisher, source_id) as publisher,
    coalesce(title, 'Loaded from ' || files) as title,
    url,
    coalesce(quality, 'unrated') as quality,
    note,
    coalesce(figures, 0) as figures
from described
full join used using (source_id)
