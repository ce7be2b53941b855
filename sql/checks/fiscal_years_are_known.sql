-- A fiscal period without a date could be any months, and takes the wrong exchange rate and peers.
-- severity: warning
select format(
    '{} has fiscal years, but not the month in which they end, so they count as calendar years. Load it with --year-end MONTH, or give its fiscal_year_end in a table of firms.',
    firm
) as problem
from staging.firm_calendars
where is_year_end_unknown
union all
select format(
    '{} ends its years in month {}, so its {} is read as {} to {}. If that was a calendar period, give each period''s last day instead.',
    firm, fiscal_year_end, max(period), strftime(max(start_date), '%B %Y'), strftime(max(end_date), '%B %Y')
)
from staging.firm_figures
join staging.firm_calendars using (firm)
join mart.firm_periods using (firm, period, grain)
where fiscal_year_end <> 12 and grain <> 'year' and period_end is null
    and firm not in (select firm from staging.firm_figures where is_called_fiscal)
group by firm, fiscal_year_end
