-- R&D and SG&A for each unit made.
create or replace macro period_cost(rd, sga, units_made) as (rd + sga) / units_made
