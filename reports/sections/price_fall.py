"""Did prices fall because costs did, or because margins did?"""

from reports.charts import style
from reports.charts.bars import Bar, bars
from reports.charts.svg import Chart
from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, leading_grain
from reports.wording import listed, percent, period_name, price

_FALLS = """
    with falls as (
        from mart.price_falls
        where grain = ? and common_firms > 0
            and to_period not in (select period from mart.asp_vs_esp where is_early_reading)
    )
    -- The latest step, the deepest squeeze on margins, and the longest span.
    select * exclude (rank) from (
        (select *, 1 as rank from falls order by to_period desc, from_period desc limit 1)
        union all (select *, 2 from falls order by margin_squeeze_real_usd_per_w desc limit 1)
        union all (select *, 3 from falls order by to_period desc, from_period limit 1)
    )
    group by all
    order by min(rank)
"""
_AVOIDABLE = "from mart.price_vs_avoidable_cost where grain = ? order by period"
_NEGLIGIBLE = 0.005


class Fall(Record):
    """A row of `mart.price_falls`."""

    from_period: str
    to_period: str
    base_year: int
    price_fall_real_usd_per_w: float
    cost_decline_real_usd_per_w: float
    core_decline_real_usd_per_w: float
    period_decline_real_usd_per_w: float
    capacity_decline_real_usd_per_w: float
    margin_squeeze_real_usd_per_w: float
    mix_real_usd_per_w: float


def section(edition: Edition) -> Section:
    grain = leading_grain(edition)
    falls = edition.rows(Fall, _FALLS, grain)
    context = {
        "falls": falls,
        "chart": _chart(edition, falls[0]) if falls else None,
        "title": _title(edition, falls[0]) if falls else None,
        "avoidable": edition.rows(Record, _AVOIDABLE, grain),
    }
    return Section("price_fall", "Did costs move prices, or did margins?", context)


def _chart(edition: Edition, fall: Fall) -> Chart:
    parts = [
        Bar("Core cost", -fall.core_decline_real_usd_per_w),
        Bar("R&D and SG&A", -fall.period_decline_real_usd_per_w),
        Bar("Capacity cost", -fall.capacity_decline_real_usd_per_w),
        Bar("Margin over the sustainable price", -fall.margin_squeeze_real_usd_per_w, style.RED),
        Bar("Mix of firms", -fall.mix_real_usd_per_w, style.GREY),
        Bar("Selling price, in all", -fall.price_fall_real_usd_per_w, style.INK),
    ]
    return bars(parts, "Change", edition.per_watt(fall.base_year), price)


def _title(edition: Edition, fall: Fall) -> str:
    when = f"From {period_name(fall.from_period)} to {period_name(fall.to_period)}"
    total, unit = fall.price_fall_real_usd_per_w, edition.per_watt()
    causes = {
        "lower costs": fall.cost_decline_real_usd_per_w,
        "thinner margins": fall.margin_squeeze_real_usd_per_w,
        "the mix of firms": fall.mix_real_usd_per_w,
    }
    largest = max(causes, key=lambda name: abs(causes[name]))
    if largest == "the mix of firms":
        return f"{when}, the price {_moved(total)} {unit}, mostly with the mix of firms"
    if total > 0 and min(causes.values()) > -_NEGLIGIBLE * total:
        shares = [
            f"{percent(part / total)} to {name}"
            for name, part in sorted(causes.items(), key=lambda cause: -cause[1])
            if part > _NEGLIGIBLE * total
        ]
        return f"{when}, the fall in price was due {listed(shares)}"
    cost = fall.cost_decline_real_usd_per_w
    return f"{when}, the price {_moved(total)} and the same firms' costs {_moved(cost)} {unit}"


def _moved(fall: float) -> str:
    if abs(fall) < 0.0005:
        return "moved by under 0.001"
    return f"{'fell' if fall > 0 else 'rose'} by {price(abs(fall))}"
