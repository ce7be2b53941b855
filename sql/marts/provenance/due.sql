-- The inputs whose next figure is overdue on the day of the query, the most important first.
-- key: input
select *, utc_today() - due_on as days_overdue
from mart.due_dates
where due_on < utc_today()
order by priority
