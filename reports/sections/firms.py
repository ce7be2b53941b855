"""Each firm's price and costs."""

from reports.charts.firm_panels import firm_panels
from reports.charts.supply_curve import supply_curve
from reports.edition import Edition
from reports.rows import Accounts, FirmAccounts
from reports.sections.section import Section, grouped

_MOST_PANELS = 12
_COSTS = """
    with shown as (
        -- A firm is drawn at the grain that covers more time.
        select firm, grain, sum(shipments_me_mw) as size
        from mart.firm_costs
        group by firm, grain
        qualify row_number() over (
            partition by firm order by sum(period_months(period)) desc, count(*) desc
        ) = 1
    )
    from mart.firm_costs
    join shown using (firm, grain)
    join (select firm, name, technology from mart.firms) using (firm)
    order by not bool_or(in_industry) over (partition by firm), size desc, firm, period
"""
# Each firm's latest period, and the headline one, in which the firms compare.
_LATEST = """
    select *, asp_usd_per_w / esp_usd_per_w - 1 as gap, headline is not null as is_headline
    from mart.firm_costs
    join (select firm, name, technology from mart.firms) using (firm)
    left join (select period as headline from mart.asp_vs_esp where is_headline)
        on headline = calendar_period
    qualify is_headline
        or 1 = row_number() over (partition by firm order by end_date desc, start_date)
    order by not in_industry, not is_headline, end_date desc, shipments_me_mw desc, firm
"""


class ListedAccounts(FirmAccounts):
    """A firm's latest period, or the industry's headline one."""

    is_headline: bool


def section(edition: Edition) -> Section:
    firms = list(grouped(edition.rows(FirmAccounts, _COSTS), "firm").values())
    listed = edition.rows(ListedAccounts, _LATEST)
    in_real_terms = [[row for row in periods if row.base_year] for periods in firms]
    charted = [periods for periods in in_real_terms if periods][:_MOST_PANELS]
    industry = edition.row(Accounts, "from mart.asp_vs_esp where is_headline")
    makers = [row for row in listed if row.is_headline and row.in_industry]
    context = {
        "listed": listed,
        "latest": [
            max(periods, key=lambda row: row.end_date)
            for periods in grouped(listed, "firm").values()
        ],
        "chart": firm_panels(charted, edition.currency) if charted else None,
        "charted": len(charted),
        "industry": industry,
        "makers": makers,
        "curve": supply_curve(makers, industry, edition.currency) if industry else None,
    }
    return Section("firms", "How do the makers compare?", context)
