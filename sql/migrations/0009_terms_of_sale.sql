-- Prices beside costs on the same terms of sale.
alter table results.monthly_costs_by_run add column spot_region varchar;
alter table results.monthly_costs_by_run add column export_tax double;
alter table results.monthly_costs_by_run add column accounts_export_tax double;
alter table results.monthly_costs_by_run add column esp_export_usd_per_w double;
alter table results.monthly_costs_by_run add column esp_export_low_90_usd_per_w double;
alter table results.monthly_costs_by_run add column esp_export_high_90_usd_per_w double;
alter table results.monthly_costs_by_run add column cash_cost_export_usd_per_w double;
alter table results.monthly_costs_by_run add column from_export_tax_usd_per_w double;
alter table results.monthly_costs_by_run add column home_usd_per_w double;
alter table results.monthly_costs_by_run add column home_gap double;
alter table results.capital_what_ifs_by_run add column esp_export_usd_per_w double;
alter table results.material_what_ifs_by_run add column esp_export_change_usd_per_w double;
alter table results.forecasts_by_run add column export_tax double;
alter table results.monthly_forecasts_by_run add column export_tax double;

create table results.market_prices_by_run (
    run_id integer not null,
    series varchar not null,
    region varchar not null,
    period varchar not null,
    price_usd_per_w double not null,
    terms varchar,
    supplied_from varchar,
    what_differs varchar,
    esp_export_usd_per_w double,
    esp_on_terms_usd_per_w double,
    gap double,
    source_id varchar not null
);
comment on table results.market_prices_by_run is 'Each market''s latest monthly module price beside that month''s ESP. Only a price of the makers'' own modules, on known terms, has a gap.';
