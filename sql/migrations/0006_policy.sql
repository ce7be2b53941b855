-- Results of the policy model.
create table results.policy_systems_by_run (
    run_id integer not null,
    form varchar not null,
    region varchar not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    instruments integer not null,
    estimator varchar not null,
    log_likelihood double
);
comment on table results.policy_systems_by_run is 'Each form of the policy model that could be fitted, with its sample and the estimator behind its effects.';

create table results.policy_coefficients_by_run (
    run_id integer not null,
    form varchar not null,
    estimator varchar not null,
    equation varchar not null,
    term varchar not null,
    estimate double not null,
    standard_error double not null,
    robust_error double,
    p_value double not null,
    low_95 double not null,
    high_95 double not null
);
comment on table results.policy_coefficients_by_run is 'The elasticities of the policy model, by each estimator.';

create table results.policy_effects_by_run (
    run_id integer not null,
    form varchar not null,
    cause varchar not null,
    outcome varchar not null,
    effect varchar not null,
    estimate double not null,
    low_95 double not null,
    high_95 double not null
);
comment on table results.policy_effects_by_run is 'Direct, indirect and total elasticities within a year.';

create table results.policy_diagnostics_by_run (
    run_id integer not null,
    form varchar not null,
    test varchar not null,
    equation varchar,
    term varchar,
    statistic double not null,
    p_value double,
    is_concern boolean not null
);
comment on table results.policy_diagnostics_by_run is 'Tests of the policy model for weak or invalid instruments, autocorrelation and unit roots.';

create table results.policy_paths_by_run (
    run_id integer not null,
    form varchar not null,
    year integer not null,
    measure varchar not null,
    actual double,
    estimate double not null,
    low_95 double not null,
    high_95 double not null
);
comment on table results.policy_paths_by_run is 'Demand, capacity and cost as simulated without the tariff, with learning fed back, and the tariff''s effect on cost in its two parts.';
