-- The next figure of each series that page one rests on, at the grain of the latest one on record.
with wanted as (
    select unnest([
        {
            'series': 'module_price', 'regions': [coalesce(spot.region, makers_region)],
            'importance': 1, 'download': if(coalesce(spot.region, makers_region) = 'China', 'ember', null)
        },
        {
            'series': 'module_price', 'regions': [makers_region],
            'importance': 1, 'download': if(makers_region = 'China', 'ember', null)
        },
        {'series': 'polysilicon_price', 'regions': [makers_region, 'World'], 'importance': 3, 'download': null},
        {'series': 'silver_price', 'regions': [makers_region, 'World'], 'importance': 4, 'download': 'world_bank'},
        {'series': 'cumulative_capacity', 'regions': ['World'], 'importance': 5, 'download': 'owid'},
        {'series': 'module_price', 'regions': ['World'], 'importance': 6, 'download': 'owid'},
        {'series': 'module_domestic_price', 'regions': [makers_region], 'importance': 11, 'download': null},
        {'series': deflator, 'regions': ['United States'], 'importance': 13, 'download': 'fred'},
        {'series': 'silicon_use', 'regions': [makers_region, 'World'], 'importance': 14, 'download': null},
        {'series': 'silver_use', 'regions': [makers_region, 'World'], 'importance': 14, 'download': null},
        {
            'series': 'cell_price', 'regions': [makers_region],
            'importance': 15, 'download': if(makers_region = 'China', 'ember', null)
        }
    ], max_depth := 2)
    from staging.assumptions
    left join staging.spot_market as spot on true
),

currencies as (
    select currency from mart.material_bills
    union
    select settings ->> '$.report.currency' from meta.settings
),

figures as (
    select wanted.*, region, period, unit
    from wanted
    join staging.observations using (series)
    where list_contains(regions, region)
    union all by name
    select
        observations.series, [region] as regions, 12 as importance,
        if(currency in ('CNY', 'EUR'), 'fred', 'ecb') as download, region, period, unit
    from staging.observations
    join currencies on currency <> 'USD' and unit in (currency || '/USD', 'USD/' || currency)
    where series = 'exchange_rate'
),

latest as (
    select *, period_start(period) + to_months(period_months(period)) as next_start
    from figures
    qualify row_number() over (
        partition by series, regions order by next_start desc, period_months(period), region, importance
    ) = 1
),

dated as (
    select
        latest.*,
        period_of(next_start, period_grain(period)) as next_period,
        (next_start + to_months(period_months(period)))::date - 1 as next_end,
        case period_grain(period)
            when 'month' then month_days when 'year' then year_days else quarter_days
        end as days
    from latest
    cross join staging.assumptions
)

select
    series || ' in ' || region as input,
    importance,
    null::varchar as firm,
    -- The World's price is closed under the name of its download.
    if(series = 'module_price' and region = 'World', 'solar-pv-prices', input) as closed_as,
    period as latest_period,
    next_start::date - 1 as latest_end_date,
    next_period,
    next_end + days as due_on,
    format('{} days after the {} ends', days, period_grain(period)) as deadline,
    coalesce('pvcost refresh ' || download, format(
        'pvcost enter {} {} VALUE --unit "{}" --region "{}" --source SOURCE',
        series, next_period, unit, region
    )) as how_to_get
from dated
