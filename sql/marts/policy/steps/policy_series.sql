-- The yearly series of the policy model's region. Money is in the currency of its tariff, and in
-- the prices of the latest year of its own CPI. The polysilicon price is the world's.
-- materialized: table
with chosen as (
    select *, lower(region) = (select lower(region) from staging.policy_assumptions) as is_own
    from mart.period_values
    where grain = 'year' and months_covered = 12
        and (is_own or (region = 'World' and series = 'polysilicon_price'))
    qualify is_own = max(is_own) over (partition by series)
),

cpi as (
    select period, value, is_filled
    from staging.conversion_series
    where series = 'cpi' and region in (select region from chosen where is_own)
),

money as (
    select
        (select arg_max(currency_of(unit), period) from chosen where series = 'feed_in_tariff')
            as currency,
        max(period)::integer as base_year,
        arg_max(value, period) as base_cpi
    from cpi
    where period_grain(period) = 'year' and not is_filled
)

select
    chosen.series,
    chosen.period::integer as year,
    case
        when currency_of(chosen.unit) = '' then chosen.value
        when currency_of(chosen.unit) = money.currency
            then chosen.value * base_cpi / cpi_of_value.value
        else value_usd / usd_per_unit * base_cpi / cpi_of_year.value
    end as value,
    money.currency,
    money.base_year,
    chosen.source_id
from chosen
cross join money
left join mart.prices using (series, region, period)
left join mart.exchange_rates as rates
    on rates.currency = money.currency and rates.period = chosen.period
left join cpi as cpi_of_year on cpi_of_year.period = chosen.period
left join cpi as cpi_of_value
    on cpi_of_value.period = coalesce(chosen.price_year::varchar, chosen.period)
where chosen.series in (
    'lcoe', 'system_price', 'feed_in_tariff', 'power_reference_price', 'cumulative_capacity',
    'polysilicon_price', 'plant_size', 'module_production', 'cell_production', 'public_rd',
    'green_vote_share', 'gdp'
)
