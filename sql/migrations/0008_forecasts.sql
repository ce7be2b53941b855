-- The forecast that knows costs: by year, by month, and against what others forecast.
alter table results.forecasts_by_run add column origin_period varchar;
alter table results.hindcasts_by_run add column actual_months integer;
alter table results.hindcasts_by_run add column crosses_join boolean;

create table results.known_margins_by_run (
    run_id integer not null,
    known_from integer not null,
    year integer not null,
    margin double not null
);
comment on table results.known_margins_by_run is 'The makers'' margin over their ESP, as forecasts could know it: a later equipment cost changes earlier ESPs.';

create table results.forecast_terms_by_run (
    run_id integer not null,
    series varchar not null,
    learning_rate double not null,
    silicon_elasticity double not null,
    fade double not null,
    silicon_premium double not null,
    margin double not null,
    volatility_ratio double not null
);
comment on table results.forecast_terms_by_run is 'What each benchmark''s headline forecast rests on.';

create table results.forecast_variants_by_run (
    run_id integer not null,
    series varchar not null,
    variant varchar not null,
    forecasts integer not null,
    mape double,
    coverage double not null,
    interval_score double
);
comment on table results.forecast_variants_by_run is 'The headline model''s record with one constant or term changed at a time.';

create table results.monthly_costs_by_run (
    run_id integer not null,
    period varchar not null,
    start_date date not null,
    accounts_period varchar not null,
    esp_usd_per_w double not null,
    esp_low_90_usd_per_w double,
    esp_high_90_usd_per_w double,
    cash_cost_usd_per_w double not null,
    capacity_cost_usd_per_w double not null,
    silicon_usd_per_w double not null,
    silver_usd_per_w double not null,
    spot_usd_per_w double,
    gap double,
    spot_move_usd_per_w double,
    from_silicon_usd_per_w double not null,
    from_silver_usd_per_w double not null,
    from_currency_usd_per_w double not null,
    from_learning_usd_per_w double not null,
    from_rest_usd_per_w double,
    flags varchar not null,
    is_headline boolean not null
);
comment on table results.monthly_costs_by_run is 'What a module should cost in each month: the accounts'' ESP and cash cost, carried by learning, materials and currency, beside the spot price.';

create table results.capital_what_ifs_by_run (
    run_id integer not null,
    period varchar not null,
    cost_of_capital double not null,
    utilisation double not null,
    is_assumed boolean not null,
    esp_usd_per_w double not null,
    accounts_gap double not null
);
comment on table results.capital_what_ifs_by_run is 'The headline month''s ESP at each cost of capital and utilisation. A firm with settings of its own keeps them.';

create table results.material_what_ifs_by_run (
    run_id integer not null,
    period varchar not null,
    material varchar not null,
    price_usd double not null,
    is_assumed boolean not null,
    esp_change_usd_per_w double not null
);
comment on table results.material_what_ifs_by_run is 'What another price of silicon or silver would add to the headline month''s ESP.';

create table results.monthly_cost_record_by_run (
    run_id integer not null,
    year integer not null,
    esp_usd_per_w double not null,
    carried_usd_per_w double not null,
    learning_only_usd_per_w double not null,
    no_change_usd_per_w double not null
);
comment on table results.monthly_cost_record_by_run is 'Each year''s ESP beside the year before''s, carried forward with the actual prices of materials, currency and capacity.';

create table results.monthly_forecasts_by_run (
    run_id integer not null,
    series varchar not null,
    region varchar not null,
    origin_period varchar not null,
    period varchar not null,
    start_date date not null,
    horizon_months integer not null,
    unit varchar not null,
    median double not null,
    low_50 double not null,
    high_50 double not null,
    low_90 double not null,
    high_90 double not null,
    to_real double not null,
    base_year integer not null
);
comment on table results.monthly_forecasts_by_run is 'Each monthly price for the next 24 months, in the US dollars of its latest month.';

create table results.monthly_hindcasts_by_run (
    run_id integer not null,
    series varchar not null,
    region varchar not null,
    origin_period varchar not null,
    horizon_months integer not null,
    actual double,
    median double not null,
    low_90 double not null,
    high_90 double not null,
    no_change double not null
);
comment on table results.monthly_hindcasts_by_run is 'The monthly forecast from each past month, given nothing about the future, in real US dollars.';

create table results.monthly_scores_by_run (
    run_id integer not null,
    series varchar not null,
    region varchar not null,
    horizon_months integer not null,
    first_period varchar not null,
    forecasts integer not null,
    mape double not null,
    no_change_mape double not null,
    coverage double not null,
    interval_score double not null
);
comment on table results.monthly_scores_by_run is 'The record of the monthly forecast, by months ahead.';

create table results.published_forecasts_by_run (
    run_id integer not null,
    subject varchar not null,
    measure varchar not null,
    made_in varchar not null,
    period varchar not null,
    source_id varchar not null,
    definition varchar,
    unit varchar not null,
    published double,
    benchmark varchar,
    actual double,
    actual_months integer,
    origin_period varchar,
    median double,
    low_90 double,
    high_90 double,
    no_change double,
    base_year integer not null
);
comment on table results.published_forecasts_by_run is 'Dated forecasts and forward prices beside what happened, and what pvcost would have said then. Money is real.';
