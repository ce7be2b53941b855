"""The appendix on what the accounts lack, and what stands in for it."""

from reports.edition import Edition
from reports.sections.section import Section
from warehouse.queries import fetch_rows

_INCOMPLETE = """
    select name, list(period_name order by period) as periods,
        if(lacks like 'revenue, cogs, rd, sga%', 'the accounts', lacks) as lacks
    from mart.coverage
    join mart.firm_periods using (firm, period, grain)
    join mart.firms using (firm)
    where not is_complete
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
        "incomplete": fetch_rows(edition.connection, _INCOMPLETE),
        "flags": fetch_rows(edition.connection, _FLAGS),
    }
    if not any(context.values()):
        return None
    return Section("data_gaps", "Appendix: gaps in the accounts", context)
