-- The ESP projection's record, which sets its band; and the projection on export terms.
alter table results.esp_projections_by_run alter column esp_low_95_real_usd_per_w drop not null;
alter table results.esp_projections_by_run alter column esp_high_95_real_usd_per_w drop not null;
alter table results.esp_projections_by_run add column accounts_export_tax double;
alter table results.esp_projections_by_run add column export_tax double;
alter table results.esp_projections_by_run add column esp_export_real_usd_per_w double;
alter table results.esp_projections_by_run add column esp_export_low_95_real_usd_per_w double;
alter table results.esp_projections_by_run add column esp_export_high_95_real_usd_per_w double;

create table results.esp_hindcasts_by_run (
    run_id integer not null,
    origin integer not null,
    year integer not null,
    horizon integer not null,
    actual_real_usd_per_w double not null,
    median_real_usd_per_w double not null,
    low_95_real_usd_per_w double,
    high_95_real_usd_per_w double,
    base_year integer not null
);
comment on table results.esp_hindcasts_by_run is 'The ESP projection from each past year''s accounts, given actual future world capacity, beside the ESP that came about.';

create table results.esp_record_by_run (
    run_id integer not null,
    hindcasts integer not null,
    years_checked integer not null,
    separate_hindcasts double not null,
    yearly_error double not null
);
comment on table results.esp_record_by_run is 'What the ESP projection''s band rests on: one row, or none if its record is too short.';
