"""What a reader should know before relying on the figures."""

from reports.charts.bars import Bar, bars
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section
from reports.wording import number

_SAMPLE = """
    select
        count(*) as periods,
        count(distinct firm) as firms,
        count(*) filter (where flags like '%capacity_cost_extrapolated%') as extrapolated,
        max(capacity_cost_usd_per_w / esp_usd_per_w)
            filter (where flags like '%capacity_cost_extrapolated%') as extrapolated_share
    from mart.firm_costs
    where in_industry
"""
_QUALITY = """
    select quality, count(*) as figures
    from mart.firm_figures
    join mart.sources using (source_id)
    group by quality
    order by count(*) desc, quality
"""
# What to know about the bundled accounts, under a firm that each caution is about.
_CAUTIONS = {
    "LONGI": "Chinese filings put freight in cost of sales and US ones in selling expense, so ESP "
    "compares better than core cost. Write-downs outside cost of sales are known from 2024, so "
    "the Chinese-listed makers' costs for 2023 are somewhat low.",
    "JASO": "JA Solar's shipments for 2023 include cells.",
    "CSIQ": "Canadian Solar sells about half in the US at higher prices, and its costs are net "
    "of a US credit of unknown size.",
    "TONGWEI": "Tongwei is mostly polysilicon, cells and feed, so its overheads are a share of "
    "the group's.",
}
# The same for the bundled prices, under a source that each is about.
_PRICE_CAUTIONS = {
    "d_infolink_export": "China's prices after August 2026, and those of other markets, are means "
    "of weekly quotes in third parties' logs.",
    "d_infolink_perc": "Europe's and the US's have gaps, and pass from PERC to TOPCon in October "
    "2024; that step is not counted as a price change.",
    "d_silver_use26": "Silver per watt for 2024 and 2025 is demand over output, from secondary "
    "copies.",
}
_BUNDLED_FIRMS = """
    select distinct firm from mart.firm_figures semi join staging.industry_firms using (firm)
    where origin = 'bundled'
"""

_CITED = "select distinct source_id from mart.observations where origin = 'bundled'"


class Quality(Record):
    """How many of the makers' figures are from sources of one quality."""

    quality: str
    figures: int


def section(edition: Edition) -> Section:
    firms = edition.values(_BUNDLED_FIRMS)
    cited = edition.values(_CITED)
    qualities = edition.rows(Quality, _QUALITY)
    drawn = [Bar(row.quality.capitalize(), row.figures) for row in qualities]
    context = {
        "chart": bars(drawn, "On record", "figures", number) if drawn else None,
        "price_cautions": [text for source, text in _PRICE_CAUTIONS.items() if source in cited],
        "cautions": [text for firm, text in _CAUTIONS.items() if firm in firms],
        "sample": edition.row(Record, _SAMPLE),
        "qualities": qualities,
        "warnings": edition.rows(Record, "from meta.warnings"),
    }
    return Section("caveats", "How far can these figures be trusted?", context)
