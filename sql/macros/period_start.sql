-- The first day of a calendar period.
create or replace macro period_start(period) as
    make_date(
        period[:4]::integer,
        if(length(period) = 4, 1, 1 + (split_part(period[6:], '-', 1)::integer - 1) * period_months(period)),
        1
    )
