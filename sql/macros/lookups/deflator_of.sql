-- What turns a period's nominal US dollars into the base year's.
-- The columns are renamed so that they cannot capture a caller's column of the same name.
create or replace macro deflator_of(wanted_period) as (
    select _factor
    from (select period as _period, to_real as _factor from mart.deflators)
    where _period = wanted_period::varchar
)
