-- Results of the equilibrium test, the cost learning curve and the ESP projection.
create table results.equilibrium_tests_by_run (
    run_id integer not null,
    period varchar not null,
    grain varchar not null,
    weighting varchar not null,
    firms integer not null,
    gap_usd_per_w double not null,
    gap_low_usd_per_w double,
    gap_high_usd_per_w double,
    degrees_of_freedom double,
    p_value double,
    significance_level double not null,
    verdict varchar not null
);
comment on table results.equilibrium_tests_by_run is 'The test of ASP = ESP in each period, paired within firms.';

create table results.cost_curves_by_run (
    run_id integer not null,
    grain varchar not null,
    specification integer not null,
    cost_basis varchar not null,
    experience_basis varchar not null,
    is_headline boolean not null,
    first_period varchar not null,
    last_period varchar not null,
    firms integer not null,
    n integer not null,
    lags integer not null,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null,
    r_squared double
);
comment on table results.cost_curves_by_run is 'The learning curve of real core cost, with firm fixed effects and Driscoll-Kraay errors.';

create table results.cost_curve_terms_by_run (
    run_id integer not null,
    grain varchar not null,
    specification integer not null,
    cost_basis varchar not null,
    term varchar not null,
    estimate double not null,
    standard_error double not null,
    p_value double
);
comment on table results.cost_curve_terms_by_run is 'Every coefficient of each cost learning curve.';

create table results.cost_curve_robustness_by_run (
    run_id integer not null,
    left_out_firm varchar not null,
    n integer not null,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null
);
comment on table results.cost_curve_robustness_by_run is 'The headline cost curve, fitted again without each firm in turn.';

create table results.esp_projections_by_run (
    run_id integer not null,
    scenario varchar not null,
    year integer not null,
    experience_mw double not null,
    core_cost_real_usd_per_w double not null,
    period_cost_real_usd_per_w double not null,
    capacity_cost_real_usd_per_w double not null,
    esp_real_usd_per_w double not null,
    esp_low_95_real_usd_per_w double not null,
    esp_high_95_real_usd_per_w double not null,
    base_year integer not null
);
comment on table results.esp_projections_by_run is 'The industry''s ESP in the last period of each coming year, by deployment scenario.';

create table results.esp_targets_by_run (
    run_id integer not null,
    scenario varchar not null,
    target_real_usd_per_w double not null,
    year_reached integer,
    earliest_year integer,
    latest_year integer,
    base_year integer not null
);
comment on table results.esp_targets_by_run is 'When the projected ESP reaches each target price.';

create table results.esp_sensitivity_by_run (
    run_id integer not null,
    assumption varchar not null,
    change varchar not null,
    period varchar not null,
    asp_usd_per_w double not null,
    esp_usd_per_w double not null,
    esp_change double not null,
    gap double not null
);
comment on table results.esp_sensitivity_by_run is 'The industry''s ASP and ESP with one assumption changed at a time.';
