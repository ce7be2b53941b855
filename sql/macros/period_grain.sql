-- 'year' for 2012, 'quarter' for 2012Q3, 'month' for 2012-07.
create or replace macro period_grain(period) as
    case length(period) when 4 then 'year' when 6 then 'quarter' else 'month' end
