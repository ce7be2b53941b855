-- Deployment toward a ceiling, and the record behind each forecast.
alter table results.deployment_by_run add column capacity_low_90_mw double;
alter table results.deployment_by_run add column capacity_high_90_mw double;
alter table results.silicon_forecasts_by_run add column silicon_bill_real_usd_per_w double;
alter table results.monthly_forecasts_by_run add column log_scale double;
alter table results.monthly_forecasts_by_run add column degrees_of_freedom double;
alter table results.monthly_hindcasts_by_run add column log_scale double;

create table results.ceiling_effects_by_run (
    run_id integer not null,
    series varchar not null,
    ceiling_mw double not null,
    is_assumed boolean not null,
    year integer not null,
    cumulative_capacity_mw double not null,
    median_real_usd_per_w double not null,
    base_year integer not null
);
comment on table results.ceiling_effects_by_run is 'The central forecast with the ceiling on world capacity halved, as assumed, and doubled.';

create table results.material_floors_by_run (
    run_id integer not null,
    series varchar not null,
    year integer not null,
    period varchar not null,
    bill_real_usd_per_w double not null,
    probability double not null,
    base_year integer not null
);
comment on table results.material_floors_by_run is 'The chance that the central forecast gives to a price below today''s bill for silicon and silver alone.';

create table results.track_records_by_run (
    run_id integer not null,
    forecast varchar not null,
    series varchar not null,
    region varchar not null,
    horizon_months integer,
    tests integer not null,
    tests_held integer not null,
    years double not null,
    separate_tests double not null,
    coverage double not null,
    coverage_low_90 double not null,
    coverage_high_90 double not null,
    mape double
);
comment on table results.track_records_by_run is 'How often each forecast''s 90% band held at each horizon, with an interval that allows for the overlap of its tests.';
