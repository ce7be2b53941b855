-- Publishers' files, withdrawn loads, downloads and individual price records.
alter table meta.loads add column publisher_file varchar;
alter table meta.loads add column options varchar;
alter table meta.loads add column withdrawn_at timestamp;
alter table raw.firm_figures add column period_end date;
alter table raw.firm_figures add column filed_as varchar;

create table meta.fetches (
    fetched_at timestamp not null,
    source varchar not null,
    url varchar not null,
    outcome varchar not null,
    problem varchar,
    etag varchar,
    last_modified varchar,
    latest_period varchar,
    stale_after_days integer,
    load_id integer
);
comment on table meta.fetches is 'One row for each download that pvcost refresh tried.';

create table raw.price_records (
    load_id integer not null,
    series varchar not null,
    region varchar not null,
    source_id varchar not null,
    area varchar not null,
    date_as_given varchar not null,
    price_usd_per_w double not null,
    size_kw double
);
comment on table raw.price_records is 'The price of each single sale or installation. Append-only.';

create table raw.record_dates (
    load_id integer not null,
    date_as_given varchar not null,
    day date not null
);
comment on table raw.record_dates is 'The day that each date in raw.price_records stands for.';

create table results.record_curves_by_run (
    run_id integer not null,
    series varchar not null,
    region varchar not null,
    source_id varchar not null,
    method varchar not null,
    experience_region varchar not null,
    first_year integer not null,
    last_year integer not null,
    n bigint not null,
    slope double not null,
    slope_se double not null,
    progress_ratio double not null,
    progress_ratio_se double not null,
    learning_rate double not null,
    learning_rate_low_95 double not null,
    learning_rate_high_95 double not null,
    r_squared double,
    reduced_chi_squared double
);
comment on table results.record_curves_by_run is 'Wright''s law on the levels of individual real prices: on the records, on yearly means, and on those weighted by their errors.';
