-- How far polysilicon sells from its sustainable price in each calendar year, with makers weighted by
-- the tonnes they sold, and what a watt of modules would cost more if silicon sold at that price. The
-- rise is an upper bound for a module maker that makes its own silicon.
-- key: period
with silicon as (
    select
        calendar_period as period,
        year,
        count(distinct firm)::integer as firms,
        sum(sold_t order by firm) as shipments_t,
        weighted_mean(columns(['asp_usd_per_kg', 'esp_usd_per_kg']), sold_t)
    from (select * rename (shipments_t as sold_t) from mart.polysilicon_costs)
    where grain = 'year' and is_counted
    group by calendar_period, year
),

uses as (
    select year(start_date) as year, value as g_per_w
    from mart.period_values
    where series = 'silicon_use' and region = 'World' and grain = 'year'
)

select
    silicon.period,
    silicon.firms,
    shipments_t,
    asp_usd_per_kg,
    esp_usd_per_kg,
    asp_usd_per_kg / esp_usd_per_kg - 1 as gap,
    if(
        earlier.year = later.year,
        earlier.g_per_w,
        earlier.g_per_w
            + (later.g_per_w - earlier.g_per_w) * (silicon.year - earlier.year) / (later.year - earlier.year)
    ) as silicon_use_g_per_w,
    modules.esp_usd_per_w as module_esp_usd_per_w,
    silicon_use_g_per_w / 1000 * (esp_usd_per_kg - asp_usd_per_kg) as module_esp_rise_usd_per_w
from silicon
asof left join uses as earlier on silicon.year >= earlier.year
asof left join uses as later on silicon.year <= later.year
left join mart.asp_vs_esp as modules on modules.period = silicon.period
