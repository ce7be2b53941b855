-- What other tools need: page one's figures, and each table's key.
create table results.key_figures_by_run (
    run_id integer not null,
    position integer not null,
    name varchar not null,
    label varchar not null,
    sample varchar not null,
    period varchar,
    value double,
    shown varchar not null,
    unit varchar not null,
    low double,
    high double,
    band varchar not null,
    tests integer,
    tests_held integer,
    tests_of varchar,
    report_date date not null
);
comment on table results.key_figures_by_run is 'The figures at the top of the report''s first page, as it was last written. Money is in the report''s currency.';

create table meta.keys (
    relation varchar not null,
    position integer not null,
    column_name varchar not null
);
comment on table meta.keys is 'The columns of each table''s key: together they are unique, and none is null.';
