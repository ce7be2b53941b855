"""The appendix on what the accounts lack, and what stands in for it."""

from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section

_INCOMPLETE = """
    select name, list(period_name order by period) as periods,
        if(lacks like 'revenue, cogs, rd, sga%', 'the accounts', lacks) as lacks
    from mart.coverage
    join mart.firm_periods using (firm, period, grain)
    join mart.firms using (firm)
    where not is_complete and end_date < ?
    group by firm, name, grain, 3
    order by name, min(period)
"""
_FLAGS = """
    select meaning, count(*) as periods
    from (
        select unnest(string_split(flags, ', ')) as flag
        from (select flags from mart.firm_costs union all select flags from mart.polysilicon_costs)
    )
    join mart.flag_meanings using (flag)
    group by meaning
    order by periods desc, meaning
"""


def section(edition: Edition) -> Section | None:
    context = {
        "incomplete": edition.rows(Record, _INCOMPLETE, edition.day),
        "flags": edition.rows(Record, _FLAGS),
    }
    if not any(context.values()):
        return None
    return Section("data_gaps", "Gaps in the accounts", context)
