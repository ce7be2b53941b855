-- The months from the start of year 0 to a date's month, so that months can be counted.
create or replace macro month_number(day) as 12 * year(day) + month(day) - 1
