"""Putting a price index on the base of the one that is stored, where there is evidence for that."""

from itertools import pairwise
from statistics import median

from etl.context import ReadContext
from etl.errors import InputError
from warehouse.queries import Connection, Row, fetch_rows

_SAME_BASE = 0.02
_LARGEST_STEP = 0.25
_PERIODS_COMPARED = 12
# How far the ratio of two indexes may stray from its median: lately, and ever.
_STEADY_LATELY, _STEADY_EVER = 0.02, 0.15
# Rates of inflation are mostly below this, and an index mostly above.
_LOW_LEVEL = 20
_COMPARED = """
    with stored as (
        select *, period_grain(period) as grain, period_start(period) as start_date,
            'stored' as origin, value * unit_factor as level
        from {stored} semi join incoming using (series, region)
        where series in ('cpi', 'gdp_deflator')
    ),
    both_sides as (
        select series, region, period, grain, start_date, level as value, 'index' as unit,
            price_year, source_id, origin
        from stored
        union all
        select series, region, period, period_grain(period), period_start(period), value, 'index',
            price_year, source_id, 'incoming'
        from incoming semi join stored using (series, region)
    ),
    old_side as (from both_sides where origin = 'stored'),
    new_side as (from both_sides where origin = 'incoming'),
    pairs as (
        select series, region, old.value / new.value as ratio, new.start_date as day,
            abs(date_diff('month', old.start_date, new.start_date)) as months_apart,
            old.period = new.period as is_same
        from (from rolled_up('old_side') where months_covered = period_months(period)) as old
        join (from rolled_up('new_side') where months_covered = period_months(period)) as new
            using (series, region)
        where old.period = new.period or (old.is_published and new.is_published
            and abs(date_diff('month', old.start_date, new.start_date)) <= 24)
    )
    select
        series,
        region,
        coalesce(list(ratio order by day desc) filter (where is_same), []) as ratios,
        arg_min(ratio, months_apart) as nearest
    from pairs
    group by series, region
"""
_LEVELS = """
    select series, region, list(value order by period_start(period), period) as levels
    from incoming where series in ('cpi', 'gdp_deflator') group by series, region
"""


def link_indexes(connection: Connection, stored: str, file_name: str, context: ReadContext) -> None:
    """Set the `unit_factor` of incoming index rows from the periods that both versions have."""
    compared = fetch_rows(connection, _COMPARED.format(stored=stored))
    pairs = {(row.series, row.region): row for row in compared}
    for index in fetch_rows(connection, _LEVELS):
        name = f"{index.series} for {index.region}"
        try:
            factor = _factor(index.levels, pairs.get((index.series, index.region)))
        except _NoEvidenceError as reason:
            raise InputError(file_name, None, f"{name} {reason}") from None
        if factor != 1:
            connection.execute(
                "update incoming set unit_factor = ? where series = ? and region = ?",
                [factor, index.series, index.region],
            )
            context.note(
                f"{name} is on another base. It is linked to the stored one: × {factor:.5g}."
            )


class _NoEvidenceError(Exception):
    pass


def _factor(levels: list[float], stored: Row | None) -> float:
    rates = "It may be a rate of change: load the index itself."
    is_low = median(levels) < _LOW_LEVEL
    if is_low and any(later < (1 - _LARGEST_STEP) * earlier for earlier, later in pairwise(levels)):
        raise _NoEvidenceError(f"falls by over a quarter in one step. {rates}")
    if stored is None:
        return 1
    if not stored.ratios:
        if abs(stored.nearest - 1) > _LARGEST_STEP:
            raise _NoEvidenceError(
                "seems to be on another base than the stored index, and shares no period with it. "
                "Include two years that are already stored, to link the two."
            )
        return 1
    recent = stored.ratios[:_PERIODS_COMPARED]
    usual = median(recent)
    strays = [abs(ratio / usual - 1) for ratio in stored.ratios]
    # One figure on its own is a correction, unless it is too far off to be one.
    is_same_base = abs(usual - 1) <= (_SAME_BASE if len(levels) > 1 else _LARGEST_STEP)
    if is_same_base and median(strays) <= _STEADY_LATELY:
        return 1
    lately = _STEADY_LATELY / 10 if is_low else _STEADY_LATELY
    if max(strays[:_PERIODS_COMPARED]) > lately or max(strays) > _STEADY_EVER:
        raise _NoEvidenceError(
            f"does not move with the stored index: their ratio runs from {min(stored.ratios):.4g} "
            f"to {max(stored.ratios):.4g}. {rates} Another index needs a series name of its own."
        )
    if is_low and (len(recent) < 3 or len(set(levels)) == 1):
        raise _NoEvidenceError(
            f"shares too little with the stored index to be linked to it. {rates}"
        )
    return float(f"{usual:.9g}")
