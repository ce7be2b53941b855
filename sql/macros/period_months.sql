-- The length of a period in months.
create or replace macro period_months(period) as
    case period[5] when '' then 12 when 'H' then 6 when 'Q' then if(period[7] = '-', 9, 3) else 1 end
