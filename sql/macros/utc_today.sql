-- The day in UTC: by pvcost's clock in its own connections, and by DuckDB's in any other.
create or replace macro utc_today() as
coalesce(getvariable('pvcost_today'), (current_timestamp at time zone 'UTC')::date)
