-- Fiscal years, and the figures that others have stated.
alter table raw.firms add column fiscal_year_end integer;
alter table raw.firm_figures add column is_called_fiscal boolean;

create table raw.outside_figures (
    load_id integer not null,
    line integer not null,
    subject varchar not null,
    measure varchar not null,
    made_in varchar,
    period varchar not null,
    value double not null,
    unit varchar not null,
    standard_unit varchar not null,
    unit_factor double not null,
    price_year integer,
    definition varchar,
    source_id varchar not null
);
comment on table raw.outside_figures is 'What makers, laboratories and forecasters stated, as given. For comparison only: no result rests on it. Append-only.';

alter table results.esp_projections_by_run add column from_period varchar;
