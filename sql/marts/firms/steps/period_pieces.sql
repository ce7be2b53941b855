-- The calendar periods that make up each of a firm's: itself, else its quarters, else its months.
-- materialized: table
with sized as (
    select
        *,
        case
            when grain = 'year' and month(start_date) = 1 then 'year'
            when month(start_date) % 3 = 1 then 'quarter'
            else 'month'
        end as piece_grain,
        generate_series(start_date, end_date, interval 1 month) as months
    from mart.firm_periods
)

select distinct firm, period, period_of(unnest(months), piece_grain) as piece from sized
