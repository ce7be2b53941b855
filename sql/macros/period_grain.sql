-- 'year' for 2012, 'half' for 2012H1, 'quarter' for 2012Q3, 'month' for 2012-07.
create or replace macro period_grain(period) as
    case period[5] when '' then 'year' when 'H' then 'half' when 'Q' then 'quarter' else 'month' end
