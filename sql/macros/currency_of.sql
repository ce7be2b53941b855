-- The currency in a standard unit such as EUR/kW or million USD; empty if it is not money.
create or replace macro currency_of(unit) as
    regexp_extract(unit, '^(?:million )?([A-Z]{3})(?:/|$)', 1)
