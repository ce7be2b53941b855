-- The length of a period in months.
create or replace macro period_months(period) as
    case length(period) when 4 then 12 when 6 then 3 else 1 end
