-- The first day of a period.
create or replace macro period_start(period) as
    make_date(
        period[:4]::integer,
        case length(period)
            when 4 then 1
            when 6 then 3 * period[6]::integer - 2
            else period[6:]::integer
        end,
        1
    )
