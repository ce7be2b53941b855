-- Each firm figure at every grain that it can serve, in the period's reporting currency.
-- Four quarters make a year; a year-end balance is also the fourth quarter's; a year's
-- depreciation, revenue share and lesser shipments stand in for its quarters'. A user's figure comes
-- before a bundled one, by whichever of these routes; then a filed figure before a derived one.
-- materialized: table
with filed as (
    select
        *,
        year(start_date) as year,
        case
            when item like 'inventory%' or item like 'capacity%' or item = 'plant_size' then 'balance'
            when item = 'non_module_revenue_share' then 'share'
            else 'flow'
        end as nature
    from staging.firm_figures
),

quarterly as (
    select
        *,
        count(*) filter (where item = 'shipments_module') over (partition by firm, year)
            as quarters_with_shipments,
        max(value) filter (where item = 'revenue') over (partition by firm, period) as revenue
    from filed
    where grain = 'quarter'
),

filed_quarters as (
    select distinct firm, period, year from quarterly
),

years_from_quarters as (
    select
        firm,
        year::varchar as period,
        item,
        case nature
            when 'flow' then sum(value order by period)
            else sum(value * revenue order by period) / sum(revenue order by period)
        end as value,
        unit,
        'summed_from_quarters' as basis,
        max(origin) as origin,
        list(quarterly.period order by quarterly.period) as filed_periods
    from quarterly
    where nature <> 'balance'
    group by firm, year, item, unit, nature
    -- A quarter with modules but no row for cells, wafers or own projects shipped none.
    having count(*) = 4 or (item like 'shipments%' and min(quarters_with_shipments) = 4)
),

year_ends_from_quarters as (
    select firm, year::varchar as period, item, value, unit, 'year_end' as basis, origin,
        [quarterly.period] as filed_periods
    from quarterly
    where nature = 'balance' and quarter(start_date) = 4
),

fourth_quarters_from_years as (
    select firm, year || 'Q4' as period, item, value, unit, 'year_end' as basis, origin,
        [filed.period] as filed_periods
    from filed
    semi join filed_quarters
        on filed_quarters.firm = filed.firm and filed_quarters.year - filed.year in (0, 1)
    where grain = 'year' and nature = 'balance'
),

quarters_from_years as (
    select
        firm,
        filed_quarters.period,
        item,
        case nature when 'flow' then value / 4 else value end as value,
        unit,
        'spread_from_year' as basis,
        origin,
        [filed.period] as filed_periods
    from filed
    join filed_quarters using (firm, year)
    where grain = 'year' and (
        item like 'depreciation%' or nature = 'share' or (
            item like 'shipments%' and item <> 'shipments_module'
            and (firm, year, item) not in (select (firm, year, item) from quarterly)
        )
    )
),

candidates as (
    select firm, period, item, value, unit, 'filed' as basis, origin, [period] as filed_periods
    from filed
    union all by name from years_from_quarters
    union all by name from year_ends_from_quarters
    union all by name from fourth_quarters_from_years
    union all by name from quarters_from_years
),

chosen as (
    select *, unit not in ('MW', 'percent') as is_money
    from candidates
    qualify row_number() over (
        partition by firm, period, item order by origin = 'bundled', basis <> 'filed'
    ) = 1
),

with_currency as (
    select
        *,
        -- The currency of revenue, where there is any.
        arg_min(unit, (item <> 'revenue', item)) filter (where is_money)
            over (partition by firm, period) as currency
    from chosen
)

select
    firm,
    figures.period,
    item,
    case
        when is_money and unit <> figures.currency
            then value * own_rate.usd_per_unit / reporting_rate.usd_per_unit
        else value
    end as value,
    figures.currency,
    is_money and unit <> figures.currency as is_converted,
    basis,
    origin,
    filed_periods
from with_currency as figures
left join mart.exchange_rates as own_rate
    on own_rate.currency = figures.unit and own_rate.period = figures.period
left join mart.exchange_rates as reporting_rate
    on reporting_rate.currency = figures.currency and reporting_rate.period = figures.period
