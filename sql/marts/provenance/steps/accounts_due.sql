-- The next report of each firm that still reports: its year, and its next quarter or half-year if
-- those are on record up to its latest year or beyond.
with complete as (
    select firm, arg_max(period, end_date) as period, max(end_date) as end_date
    from mart.coverage
    join mart.firm_periods using (firm, period, grain)
    where is_complete and grain = 'year'
    group by firm
),

interim as (
    select firm, period, grain, end_date
    from staging.firm_figures
    join mart.firm_periods using (firm, period, grain)
    where item = 'revenue' and grain <> 'year'
    qualify row_number() over (partition by firm order by end_date desc, period_months(period)) = 1
),

latest as (
    select firm, period, 'year' as next_grain, end_date from complete
    union all
    -- A firm listed in China reports every quarter, though its second is a half-year's report.
    select firm, interim.period, if(stock_code is null, grain, 'quarter'), interim.end_date
    from interim
    join mart.firms using (firm)
    left join complete using (firm)
    where interim.end_date >= coalesce(complete.end_date, interim.end_date)
),

-- In three steps, since DuckDB would expand these macros again wherever their alias is used.
starting as (
    select *, period_start(period) + to_months(period_months(period)) as next_start from latest
),

named as (
    select *, period_of(next_start, next_grain) as next_period from starting
),

following as (
    select
        *,
        last_day(end_date + to_months(period_months(next_period))) as next_end,
        next_grain = 'year' or next_period[5:] in ('Q4', 'H2') as ends_year
    from named
),

ruled as (
    select
        following.*,
        firms.* exclude (firm),
        case
            when list_contains(large_filers, firm) and ends_year then {'months': 0, 'days': 60}
            when list_contains(large_filers, firm) then {'months': 0, 'days': 40}
            when ends_year then {'months': 4, 'days': 0}
            when stock_code is null then {'months': 0, 'days': quarter_days}
            when next_period[5:] = 'Q2' then {'months': 2, 'days': 0}
            else {'months': 1, 'days': 0}
        end as lag,
        next_grain = coalesce(headline.grain, 'year') as is_headline_grain
    from following
    join mart.firms using (firm)
    cross join staging.assumptions
    left join (from mart.asp_vs_esp where is_headline) as headline on true
    where following.end_date + to_years(stopped_after_years)
            > coalesce(headline.end_date, following.end_date)
        -- A last quarter comes with the year.
        and not (ends_year and next_grain <> 'year' and firm in (select firm from complete))
)

select
    firm || if(next_grain = 'year', ' annual', ' interim') || ' accounts' as input,
    case when not in_industry then 17 when is_headline_grain then 2 else 16 end as importance,
    firm,
    firm as closed_as,
    period as latest_period,
    end_date as latest_end_date,
    next_period,
    last_day(next_end + to_months(lag.months)) + lag.days as due_on,
    format(
        '{} after the {} ends',
        case lag.months when 0 then lag.days || ' days' when 1 then '1 month' else lag.months || ' months' end,
        replace(next_grain, 'half', 'half-year')
    ) as deadline,
    case
        when lacks not like 'revenue%' then format('pvcost enter ITEM {} VALUE --firm "{}" --unit UNIT --source SOURCE, for {}', next_period, firm, lacks)
        when stock_code is not null then format('pvcost refresh cninfo, or load the PDF of {} from www.cninfo.com.cn', stock_code)
        when cik is not null and (ends_year or lag.days = 40) then 'pvcost refresh sec, then pvcost enter its shipments'
        else format('pvcost template firms --firm "{}"{}, and fill it in from its report', firm, if(next_grain = 'year', '', ' --quarters'))
    end as how_to_get
from ruled
left join (select firm, period as next_period, lacks from mart.coverage) using (firm, next_period)
