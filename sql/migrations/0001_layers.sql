-- The layers, the logs, the raw tables and the first result tables.
create schema meta;
create schema raw;
create schema staging;
create schema mart;
create schema results;

create table meta.migrations (
    version integer not null,
    name varchar not null,
    pvcost_version varchar not null
);
comment on table meta.migrations is 'Migrations applied. The highest version is the format of this file.';

create table meta.loads (
    load_id integer not null,
    loaded_at timestamp not null,
    origin varchar not null check (origin in ('bundled', 'user')),
    file_name varchar not null,
    sha256 varchar not null,
    layout varchar not null,
    rows_read integer not null,
    rows_added integer not null,
    rows_revised integer not null
);
comment on table meta.loads is 'One row for each file loaded.';

create table meta.runs (
    run_id integer not null,
    started_at timestamp not null,
    finished_at timestamp,
    pvcost_version varchar not null,
    last_load_id integer not null,
    settings json not null
);
comment on table meta.runs is 'One row for each published run. Failed runs are in failures.jsonl, beside this file.';

create table meta.settings (settings json not null);
comment on table meta.settings is 'The settings that the marts were built with, in one row.';

create table meta.built_relations (
    name varchar not null,
    kind varchar not null,
    pvcost_version varchar not null
);
comment on table meta.built_relations is 'The views and tables that each build replaces. It touches no others.';

create table meta.warnings (
    check_name varchar not null,
    severity varchar not null,
    problem varchar not null
);
comment on table meta.warnings is 'What the data checks find odd in the current data.';

create table raw.observations (
    load_id integer not null,
    line integer not null,
    series varchar not null,
    region varchar not null,
    period varchar not null,
    value double not null,
    unit varchar not null,
    standard_unit varchar not null,
    unit_factor double not null,
    price_year integer,
    source_id varchar not null
);
comment on table raw.observations is 'Market figures as given. Append-only: a revision is a new row.';

create table raw.firm_figures (
    load_id integer not null,
    line integer not null,
    firm varchar not null,
    period varchar not null,
    item varchar not null,
    value double not null,
    unit varchar not null,
    standard_unit varchar not null,
    unit_factor double not null,
    source_id varchar not null
);
comment on table raw.firm_figures is 'Accounts, shipments and capacity as given. Append-only: a revision is a new row.';

create table raw.firms (
    load_id integer not null,
    line integer not null,
    firm varchar not null,
    name varchar,
    cik varchar,
    technology varchar,
    diversified_from integer
);
comment on table raw.firms is 'Descriptions of firms as given. Append-only.';

create table raw.sources (
    load_id integer not null,
    line integer not null,
    source_id varchar not null,
    publisher varchar,
    title varchar,
    url varchar,
    quality varchar,
    note varchar
);
comment on table raw.sources is 'Citations as given. Append-only.';

create table results.omissions_by_run (
    run_id integer not null,
    analysis varchar not null,
    subject varchar not null,
    reason varchar not null
);
comment on table results.omissions_by_run is 'What could not be estimated, and why.';

create table results.experience_curves_by_run (
    run_id integer not null,
    series varchar not null,
    method varchar not null,
    first_year integer not null,
    last_year integer not null,
    n integer not null,
    intercept double,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null,
    r_squared double,
    durbin_watson double,
    base_year integer not null
);
comment on table results.experience_curves_by_run is 'Wright''s law: real module price against cumulative world capacity.';

create table results.deployment_by_run (
    run_id integer not null,
    scenario varchar not null,
    year integer not null,
    additions_mw double not null,
    cumulative_capacity_mw double not null
);
comment on table results.deployment_by_run is 'World capacity in each deployment scenario.';

create table results.forecasts_by_run (
    run_id integer not null,
    series varchar not null,
    model varchar not null,
    is_headline boolean not null,
    scenario varchar not null,
    origin integer not null,
    origin_months integer not null,
    origin_price_real_usd_per_w double not null,
    year integer not null,
    horizon integer not null,
    cumulative_capacity_mw double not null,
    median_real_usd_per_w double not null,
    low_50_real_usd_per_w double not null,
    high_50_real_usd_per_w double not null,
    low_90_real_usd_per_w double not null,
    high_90_real_usd_per_w double not null,
    base_year integer not null
);
comment on table results.forecasts_by_run is 'Module price forecasts with their bands, by benchmark and deployment scenario.';
