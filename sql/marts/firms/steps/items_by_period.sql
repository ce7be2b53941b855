-- Each figure at every grain that it can serve, by the firm's own names for its periods.
-- Four quarters or two halves make a year, and a year less one half is the other. A balance serves
-- every period that ends with it. Depreciation, write-downs, the modules' share and lesser
-- shipments stand in for those of the periods inside theirs. A user's figure comes before a bundled
-- one, by whichever of these routes; then a filed figure before a derived one.
-- materialized: table
with filed as (
    select
        * exclude (filed_periods),
        period[:4]::integer as year,
        period_months(period) as months,
        period_start(period) as opens,
        opens + to_months(months) as closes,
        case
            when is_balance(item) then 'balance'
            when item = 'non_module_revenue_share' then 'share'
            else 'flow'
        end as nature,
        item in ('shipments_module', 'shipments_polysilicon') as is_main_shipment,
        -- A period with main shipments but no row for one of these is taken to have had none of it.
        item = 'writedown_outside_cogs' or (item like 'shipments%' and not is_main_shipment)
            as is_occasional
    from staging.firm_figures
),

parts as (
    select
        *,
        count(distinct period) filter (where is_main_shipment) over (partition by firm, year, grain)
            as parts_with_shipments,
        max(value) filter (where item = 'revenue') over (partition by firm, period) as revenue
    from filed
    where grain <> 'year'
),

years_from_parts as (
    select
        firm,
        year::varchar as period,
        item,
        case nature
            when 'flow' then sum(value order by period)
            else sum(value * revenue order by period) / sum(revenue order by period)
        end as value,
        unit,
        if(months = 3, 'summed_from_quarters', 'summed_from_halves') as basis,
        max(origin) as origin,
        list(parts.period order by parts.period) as filed_periods
    from parts
    where nature <> 'balance'
    group by firm, year, months, item, unit, nature, is_occasional
    having (count(*) = 12 / months or (is_occasional and min(parts_with_shipments) = 12 / months))
        -- A share needs every part's revenue to weigh it by.
        and (nature = 'flow' or count(revenue) = count(*))
),

other_halves as (
    select
        firm,
        year || if(half.period[6] = '1', 'H2', 'H1') as period,
        item,
        whole.value - half.value as value,
        unit,
        'year_less_other_half' as basis,
        least(whole.origin, half.origin) as origin,
        [whole.period, half.period] as filed_periods
    from filed as whole
    join filed as half using (firm, year, item, unit, nature)
    where whole.grain = 'year' and half.grain = 'half' and nature = 'flow'
),

shorter_periods as (
    select firm, period, grain, year, months, opens, closes from parts
    union
    select firm, period, 'half', period[:4]::integer, 6, period_start(period),
        period_start(period) + interval 6 month
    from other_halves
),

grains as (
    select firm, grain, months, list(distinct year) as years from shorter_periods group by all
),

balances as (
    select firm, year::varchar as period, item, value, unit, 'same_date' as basis, origin,
        [filed.period] as filed_periods
    from filed
    where nature = 'balance' and month(closes) = 1
    union all
    select firm, period_of(closes - interval 1 day, grains.grain), item, value, unit, 'same_date',
        origin, [filed.period]
    from filed
    join grains using (firm)
    where nature = 'balance'
        and (month(closes) - 1) % grains.months = 0
        and (year in years or (year + 1 in years and month(closes) = 1))
),

spread as (
    select
        firm,
        part.period,
        item,
        if(nature = 'flow', value * part.months / filed.months, value) as value,
        unit,
        'spread_from_' || filed.grain as basis,
        origin,
        [filed.period] as filed_periods
    from filed
    join shorter_periods as part using (firm, year)
    where part.months < filed.months and part.opens >= filed.opens and part.closes <= filed.closes
        and (item like 'depreciation%' or nature = 'share' or (
            is_occasional
            and (firm, year, item, part.grain) not in (select (firm, year, item, grain) from parts)
        ))
),

candidates as (
    select firm, period, item, value, unit, 'filed' as basis, origin, [period] as filed_periods
    from filed
    union all by name from years_from_parts
    union all by name from other_halves
    union all by name from balances
    union all by name from spread
),

chosen as (
    select *, unit not in ('MW', 't', 'percent') as is_money
    from candidates
    qualify row_number() over (
        partition by firm, period, item
        order by origin = 'bundled', basis <> 'filed', basis like 'spread%', basis, filed_periods
    ) = 1
)

select
    *,
    -- The currency of revenue, where there is any.
    arg_min(unit, (item <> 'revenue', item)) filter (where is_money)
        over (partition by firm, period) as currency
from chosen
