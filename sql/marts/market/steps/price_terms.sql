-- The terms on which each price of modules, cells or wafers is quoted, and the export tax in it.
-- The price of the makers' region, or of one that taxes exports, is its export price. Another
-- market's terms come from the settings or from its source, and are otherwise unknown.
-- materialized: table
with quoted as (
    select
        prices.*,
        case
            when series = 'module_domestic_price' then {'terms': 'home', 'supplied_from': region}
            when region = makers_region or region in (select region from mart.export_taxes)
                then {'terms': 'export', 'supplied_from': region}
            when list_contains(export_regions, region)
                then {'terms': 'export', 'supplied_from': makers_region}
            else {'terms': products.terms, 'supplied_from': products.supplied_from}
        end as sale
    from mart.period_values as prices
    cross join staging.assumptions
    left join staging.quoted_products as products using (series, region, source_id)
    where series in ('module_price', 'module_domestic_price', 'cell_price', 'wafer_price')
),

priced_months as (
    select
        series,
        region,
        period,
        value,
        if(sale.terms = 'export', sale.supplied_from, null) as exporter,
        unnest(generate_series(
            start_date, start_date + to_months(period_months(period) - 1), interval 1 month
        ))::date as month
    from quoted
    where is_published
),

taxed_months as (
    select priced_months.*, export_tax
    from priced_months
    asof left join mart.export_taxes as taxes on taxes.region = exporter and month >= taxes.start_date
),

-- A mean of shorter periods bears their taxes, each weighted by its price.
taxed_periods as (
    select
        quoted.series,
        quoted.region,
        quoted.period,
        sum(export_tax * months.value order by month, months.period)
            / sum(months.value order by month, months.period) as export_tax
    from quoted
    join taxed_months as months
        on months.series = quoted.series
        and months.region = quoted.region
        and period_of(month, grain) = quoted.period
    where months.period = quoted.period or not is_published
    group by all
)

select series, region, period, sale.terms as terms, sale.supplied_from as supplied_from, export_tax
from quoted
join taxed_periods using (series, region, period)
