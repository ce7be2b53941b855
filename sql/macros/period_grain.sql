-- 'year' for 2012, 'half' for 2012H1, 'quarter' for 2012Q3, 'month' for 2012-07.
-- A firm's running total for 2012Q1-Q3 has 'nine_months'; only its quarters reach the accounts.
create or replace macro period_grain(period) as
    case period[5]
        when '' then 'year'
        when 'H' then 'half'
        when 'Q' then if(period[7] = '-', 'nine_months', 'quarter')
        else 'month'
    end
