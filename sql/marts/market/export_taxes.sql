-- The share of an export price that a region's exporters lose to tax. Each rate stands from the
-- start of its period until the next one's, and may be announced ahead.
-- key: region, start_date
-- materialized: table
with rates as (
    select region, period, start_date, value / 100 as export_tax, source_id
    from staging.observations
    -- A release that did not know the series stored its unit as given.
    where series = 'export_tax' and unit in ('percent', '%')
    qualify row_number() over (
        partition by region, start_date order by origin desc, period_months(period)
    ) = 1
)

select
    region,
    period,
    start_date,
    lead(start_date) over (partition by region order by start_date) - 1 as end_date,
    export_tax,
    source_id
from rates
