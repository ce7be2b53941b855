-- Your own orders, each beside the market's price and the ESP of its month, on the same terms.
-- Private. An order with no terms is taken as FOB. The ESP is that of the latest run.
-- key: order_id
with rates as (
    select currency, period_start(period) as start_date, usd_per_unit, is_filled
    from mart.exchange_rates
    where period_grain(period) = 'month' and currency <> 'USD'
),

-- As for the market's prices, the last rate serves three more months.
wanted_rates as (
    select
        wanted.currency,
        wanted.start_date,
        case
            when wanted.currency = 'USD' then 1
            when wanted.start_date <= rates.start_date + interval 3 month then usd_per_unit
        end as usd_per_unit,
        case
            when wanted.currency = 'USD' then null
            when rates.start_date is null or wanted.start_date > rates.start_date + interval 3 month
                then 'no_exchange_rate'
            when wanted.start_date > rates.start_date then 'exchange_rate_carried'
            when is_filled then 'exchange_rate_filled'
        end as flag
    from (
        select currency, start_date from staging.purchases
        union
        select freight_currency, start_date from staging.purchases
    ) as wanted
    asof left join rates on rates.currency = wanted.currency and wanted.start_date >= rates.start_date
),

monthly_prices as (
    select series, region, period, value_usd, terms, supplied_from, makers_region
    from mart.prices
    cross join staging.assumptions
    where series in ('module_price', 'module_domestic_price') and grain = 'month'
),

makers_prices as (
    select terms as basis, period, region, value_usd
    from monthly_prices
    where supplied_from = makers_region
        and region in (makers_region, (select region from staging.spot_market))
    qualify row_number() over (partition by terms, period order by region = makers_region) = 1
),

-- A market that is quoted free on board, as Europe's bundled one is, is not a delivered one.
local_prices as (
    select region, period, value_usd
    from monthly_prices
    where series = 'module_price' and terms is null and region <> 'World'
),

costs as (
    select period, esp_usd_per_w, esp_export_usd_per_w
    from results.monthly_costs_by_run
    where run_id = (select max(run_id) from meta.runs)
),

converted as (
    select
        orders.*,
        price_per_w * of_price.usd_per_unit as price_usd_per_w,
        freight_per_w * of_freight.usd_per_unit as freight_usd_per_w,
        -- Unlike a domestic price, a delivered one is net of VAT unless the user has said otherwise.
        price_usd_per_w / (1 + coalesce(vat_percent, 0) / 100) as net_usd_per_w,
        local_prices.value_usd as local_usd_per_w,
        case
            when orders.terms is null or orders.terms = 'export' then 'export'
            when orders.terms = 'home' and vat_percent is not null then 'home'
            when orders.terms <> 'delivered' then null
            when freight_per_w is not null and duty_percent is not null then 'export'
            when local_usd_per_w is not null then 'delivered'
        end as basis,
        coalesce(
            if(freight_currency is not null and freight_usd_per_w is null, of_freight.flag, null),
            of_price.flag
        ) as rate_flag
    from staging.purchases as orders
    left join wanted_rates as of_price
        on of_price.currency = orders.currency and of_price.start_date = orders.start_date
    left join wanted_rates as of_freight
        on of_freight.currency = freight_currency and of_freight.start_date = orders.start_date
    left join local_prices
        on local_prices.region = orders.region and local_prices.period = orders.period
),

compared as (
    select
        converted.*,
        case
            when basis in ('home', 'delivered') then net_usd_per_w
            when basis = 'export' and terms = 'delivered'
                then net_usd_per_w / (1 + duty_percent / 100) - freight_usd_per_w
            when basis is not null then price_usd_per_w
        end as price_on_terms_usd_per_w,
        if(basis = 'delivered', converted.region, makers_prices.region) as spot_region,
        if(basis = 'delivered', local_usd_per_w, makers_prices.value_usd) as spot_usd_per_w,
        case basis when 'export' then esp_export_usd_per_w when 'home' then esp_usd_per_w end
            as esp_on_terms_usd_per_w
    from converted
    left join makers_prices using (basis, period)
    left join costs using (period)
)

select
    order_id,
    order_number,
    order_date,
    period,
    start_date,
    supplier,
    volume_mw,
    currency,
    price_per_w,
    price_usd_per_w,
    terms_as_given,
    freight_usd_per_w,
    duty_percent,
    vat_percent,
    basis as compared_on,
    price_on_terms_usd_per_w,
    spot_region,
    spot_usd_per_w,
    esp_on_terms_usd_per_w,
    (price_on_terms_usd_per_w - spot_usd_per_w) * volume_mw * 1e6 as above_market_usd,
    (price_on_terms_usd_per_w - esp_on_terms_usd_per_w) * volume_mw * 1e6 as above_esp_usd,
    join_flags([
        if(terms is null, 'terms_assumed', null),
        if(terms = 'ex_works', 'ex_works', null),
        if(terms = 'home' and basis is null, 'needs_vat', null),
        if(terms = 'delivered' and basis is null, 'needs_freight_and_duty', null),
        if(basis = 'delivered', 'against_local_price', null),
        if(basis is not null and spot_usd_per_w is null, 'no_spot_price', null),
        if(basis in ('export', 'home') and esp_on_terms_usd_per_w is null, 'no_monthly_esp', null),
        rate_flag
    ]) as flags,
    load_id
from compared
