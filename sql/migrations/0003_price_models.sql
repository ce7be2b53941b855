-- Results of the experience-curve studies and the hindcast tournament.
alter table results.experience_curves_by_run add column reduced_chi_squared double;
alter table results.forecasts_by_run add column learning_rate double;

create table results.moving_windows_by_run (
    run_id integer not null,
    series varchar not null,
    window_years integer not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null,
    r_squared double
);
comment on table results.moving_windows_by_run is 'Wright''s law by least squares in logs, on each window of 10, 15 and 20 years.';

create table results.noise_experiment_by_run (
    run_id integer not null,
    randomness double not null,
    repeats integer not null,
    r_squared double,
    progress_ratio_se double not null,
    progress_ratio_shift double not null
);
comment on table results.noise_experiment_by_run is 'How scatter added to the World prices spoils a fit to their levels.';

create table results.price_targets_by_run (
    run_id integer not null,
    series varchar not null,
    target_real_usd_per_w double not null,
    origin integer not null,
    needed_capacity_mw double not null,
    needed_capacity_low_mw double,
    needed_capacity_high_mw double,
    year integer not null,
    needed_growth double,
    learning_investment_real_usd double not null,
    base_year integer not null
);
comment on table results.price_targets_by_run is 'The capacity, growth and learning investment that each target price needs, along the World slope from each benchmark''s latest price.';

create table results.factor_curves_by_run (
    run_id integer not null,
    model varchar not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    r_squared double,
    term varchar not null,
    estimate double not null,
    standard_error double not null,
    p_value double,
    variance_inflation double,
    is_collinear boolean
);
comment on table results.factor_curves_by_run is 'Log World price on log capacity and each choice of drivers, on all years that have them.';

create table results.estimation_periods_by_run (
    run_id integer not null,
    model varchar not null,
    rank integer not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null,
    r_squared double
);
comment on table results.estimation_periods_by_run is 'For each choice of drivers, the five spans of 15 years or more that fit best.';

create table results.silicon_forecasts_by_run (
    run_id integer not null,
    scenario varchar not null,
    silicon_scenario varchar not null,
    first_year integer not null,
    last_year integer not null,
    year integer not null,
    polysilicon_real_usd_per_kg double not null,
    median_real_usd_per_w double not null,
    low_90_real_usd_per_w double not null,
    high_90_real_usd_per_w double not null,
    base_year integer not null
);
comment on table results.silicon_forecasts_by_run is 'The World price by the curve with polysilicon, under each pair of scenarios.';

create table results.target_probabilities_by_run (
    run_id integer not null,
    series varchar not null,
    model varchar not null,
    is_headline boolean not null,
    scenario varchar not null,
    silicon_scenario varchar,
    target_real_usd_per_w double not null,
    year integer not null,
    probability double,
    base_year integer not null
);
comment on table results.target_probabilities_by_run is 'The probability that a year''s price is below each target.';

create table results.curve_fits_by_run (
    run_id integer not null,
    model varchar not null,
    sample varchar not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    sum_of_squares double not null,
    floor_real_usd_per_w double,
    durbin_watson double,
    breusch_godfrey_p double,
    shapiro_wilk_p double,
    base_year integer not null
);
comment on table results.curve_fits_by_run is 'Wright''s line and the curves that flatten, on World prices, with their residual diagnostics.';

create table results.curve_parameters_by_run (
    run_id integer not null,
    model varchar not null,
    sample varchar not null,
    term varchar not null,
    estimate double not null,
    standard_error double,
    newey_west_error double
);
comment on table results.curve_parameters_by_run is 'The parameters of those curves.';

create table results.validation_by_run (
    run_id integer not null,
    model varchar not null,
    first_year integer not null,
    last_year integer not null,
    sse double,
    mae double,
    mse double,
    rmse double,
    mape double
);
comment on table results.validation_by_run is 'Each curve''s errors on the years held out.';

create table results.model_comparisons_by_run (
    run_id integer not null,
    test varchar not null,
    compared varchar not null,
    statistic double,
    p_value double
);
comment on table results.model_comparisons_by_run is 'Tests of whether the curves differ in their errors on the years held out.';

create table results.breaks_by_run (
    run_id integer not null,
    test varchar not null,
    year integer not null,
    f_statistic double not null,
    p_value double not null,
    critical_value_95 double not null,
    slope_before double,
    slope_after double
);
comment on table results.breaks_by_run is 'Tests for a break in Wright''s line for World prices, at a set date and at an unknown one.';

create table results.hindcasts_by_run (
    run_id integer not null,
    series varchar not null,
    model varchar not null,
    training_window varchar not null,
    origin integer not null,
    horizon integer not null,
    actual double not null,
    median double,
    low_90 double,
    high_90 double,
    is_headline boolean not null,
    uses_drivers boolean not null,
    failure varchar
);
comment on table results.hindcasts_by_run is 'Each model''s forecast from each past origin, made with the prices up to it and actual future capacity and drivers.';

create table results.hindcast_scores_by_run (
    run_id integer not null,
    series varchar not null,
    league varchar not null,
    model varchar not null,
    training_window varchar not null,
    is_headline boolean not null,
    horizon integer,
    forecasts integer not null,
    failures integer not null,
    mape double,
    bias double,
    coverage double not null,
    interval_score double
);
comment on table results.hindcast_scores_by_run is 'The league tables of the hindcasts, by horizon and over all horizons.';
