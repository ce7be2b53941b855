-- A period's nominal US dollars in real dollars: of the base year, or of to_year.
-- Null where the price index does not reach.
create or replace macro deflate(amount, in_period, to_year := null) as
    amount * deflator_of(in_period) / if(to_year is null, 1, deflator_of(to_year))
