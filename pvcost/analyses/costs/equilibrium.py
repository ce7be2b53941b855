"""Whether each period's price is consistent with long-run equilibrium."""

from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, fit_gap
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import Settings

_PERIODS = """
    select
        period,
        grain,
        list(asp_usd_per_w - esp_usd_per_w order by firm) as gaps,
        list(shipments_me_mw order by firm) as shipments
    from staging.industry_firms
    group by all
    order by all
"""


def analyse(connection: Connection, settings: Settings) -> Tables:
    tables, level = Tables("equilibrium_tests"), settings.esp.significance_level
    for row in fetch_rows(connection, _PERIODS):
        for weighting, weights in {
            "shipments": row.shipments,
            "equal": [1] * len(row.gaps),
        }.items():
            tables.add(
                "equilibrium_tests",
                period=row.period,
                grain=row.grain,
                weighting=weighting,
                firms=len(row.gaps),
                significance_level=level,
                **_test(row, weights, level),
            )
    return tables


def _test(row: Row, weights: list[float], level: float) -> dict[str, float | str]:
    try:
        test = fit_gap(row.gaps, weights)
    except ModelError:
        total = sum(gap * weight for gap, weight in zip(row.gaps, weights, strict=True))
        return {"gap_usd_per_w": total / sum(weights), "verdict": "too few firms"}
    low, high = test.interval(1 - level)
    return {
        "gap_usd_per_w": test.mean,
        "gap_low_usd_per_w": low,
        "gap_high_usd_per_w": high,
        "degrees_of_freedom": test.degrees_of_freedom,
        "p_value": test.p_value,
        "verdict": test.verdict(level),
    }
