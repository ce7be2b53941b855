-- What each run rested on, and what changed from one run to the next.
alter table meta.runs add column seed bigint;
alter table meta.runs add column as_of timestamp;
alter table meta.runs add column previous_run_id integer;

create table meta.run_inputs (
    run_id integer not null,
    load_id integer,
    file_name varchar not null,
    sha256 varchar not null
);
comment on table meta.run_inputs is 'The files that each run rested on: the loads that counted, and the views and templates in the home folder.';

create table meta.reported_figures (
    subject varchar not null,
    period varchar not null,
    value double not null,
    unit varchar not null
);
comment on table meta.reported_figures is 'The figures as the latest run saw them, from which the next one tells what is new.';

create table results.headlines_by_run (
    run_id integer not null,
    topic varchar not null,
    subject varchar not null,
    period varchar,
    value double not null,
    unit varchar not null,
    base_year integer
);
comment on table results.headlines_by_run is 'The results that are followed from run to run: ASP, ESP, learning rates, forecast medians and the projected ESP.';

create table results.changes_by_run (
    run_id integer not null,
    topic varchar not null,
    subject varchar not null,
    period varchar,
    previous_value double,
    value double,
    unit varchar not null
);
comment on table results.changes_by_run is 'Each figure and headline result that differs from the run before.';
