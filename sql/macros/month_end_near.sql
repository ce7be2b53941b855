-- The last day of a month that is nearest to a date: a year of 52 or 53 weeks ends near one.
create or replace macro month_end_near(day) as date_trunc('month', day + 15)::date - 1
