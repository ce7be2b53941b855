"""The forecast of one table's price, with the record of such forecasts on its own past."""

from typing import Any

import numpy as np

from etl.options import ArgumentError
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, Series, all_contenders, fit_adaptive, hindcast, score
from pvcost.models.core.threads import one_blas_thread
from pvcost.models.hindcasting.contenders import HEADLINE_MODEL
from pvcost.models.hindcasting.hindcasts import LONGEST_HORIZON
from pvcost.operations.standalone.curve_file import CurveFile

MOST_YEARS = 100
_RECENT_STEPS = 5


def forecast_curve(curve: CurveFile, growth: float | None, years: int | None) -> dict[str, Any]:
    """`growth` is that of cumulative volume. Without it, the table must have future volumes."""
    curve.require_history()
    tables = Tables("forecast")
    try:
        fit = fit_adaptive(past := curve.series())
    except ModelError as error:
        raise curve.refusal(f"No forecast can be made: {error}.") from None
    future = _future(curve, past, growth, years)
    horizons = future.time - past.time[-1]
    forecast = fit.forecast(past.price[-1], past.experience[-1], future.experience, horizons)
    columns = {"year": future.time, "horizon": horizons, "experience": future.experience}
    columns["median"] = forecast.median
    for level in (50, 90):
        columns[f"low_{level}"], columns[f"high_{level}"] = forecast.band(level / 100)
    tables.add_columns("forecasts", {name: values.tolist() for name, values in columns.items()})
    record = None
    with tables.attempt("the track record"), one_blas_thread():
        record = _track_record(past)
    return {
        "model": HEADLINE_MODEL,
        "origin": int(past.time[-1]),
        "origin_price": float(past.price[-1]),
        "learning_rate": 1 - 2**fit.slope,
        "growth": growth,
        "forecasts": tables["forecasts"],
        "track_record": record,
        "omissions": tables.get("omissions", []),
    }


def _future(curve: CurveFile, past: Series, growth: float | None, years: int | None) -> Series:
    """The table's own volumes as far as they go, and from there at the rate of growth."""
    if years is not None and not 1 <= years <= MOST_YEARS:
        raise ArgumentError.wanting("years", f"1 to {MOST_YEARS} periods to look ahead", years)
    if growth is not None and not 0 <= growth <= 10:
        problem = "it must be from 0% to 1,000% a period; as a fraction, 30% is 0.3."
        raise ArgumentError("growth", problem)
    origin = int(past.time[-1])
    path = {origin: float(past.experience[-1])}
    for step, point in enumerate(curve.table.future, start=1):
        if (year := point.year or origin + step) in path:
            raise curve.refusal(f"{year} has a second volume. Keep one.", point.line)
        if point.experience < max(path.values()):
            problem = f"Cumulative volume falls to {point.experience:g}. Correct it."
            raise curve.refusal(problem, point.line)
        path[year] = point.experience
    last = max(path)
    end = origin + (years or max(last - origin, LONGEST_HORIZON * (growth is not None)))
    if growth is not None:
        path |= {year: path[last] * (1 + growth) ** (year - last) for year in range(last, end + 1)}
        if curve.table.is_by_period:
            curve.notes.append(f"Volume grows by {growth:.1%} in each period, and not in a year.")
        if last > origin:
            curve.notes.append(f"The table's own volumes are used up to {last}.")
    elif last == origin or last < end:
        raise curve.refusal(_ask_for_volumes(past, last))
    chosen = [year for year in path if origin < year <= min(end, origin + MOST_YEARS)]
    if not chosen:
        raise curve.refusal(f"There is no volume for {origin + 1} to {end}. Raise --years.")
    return Series.unknown([path[year] for year in chosen], chosen)


def _ask_for_volumes(past: Series, last: int) -> str:
    recent = past[-_RECENT_STEPS - 1 :]
    periods = recent.time[-1] - recent.time[0]
    rate = np.expm1(np.log(recent.experience[-1] / recent.experience[0]) / periods)
    return (
        f"There are no volumes after {last}. Add rows with a volume and no price, name their "
        f"column with --future, or pass the growth of cumulative volume: --growth {rate:.0%} is "
        f"that of the last {periods} periods."
    )


def _track_record(past: Series) -> dict[str, Any]:
    wanted = [each for each in all_contenders() if each.model in (HEADLINE_MODEL, "no_change")]
    rows = hindcast(past, wanted)
    overall = {each.model: each for each in score(rows) if each.horizon is None}
    ours = overall[HEADLINE_MODEL]
    columns = ("forecasts", "mape", "bias", "coverage", "interval_score")
    return {name: getattr(ours, name) for name in columns} | {
        "first_origin": min(row.origin for row in rows),
        "no_change_mape": overall["no_change"].mape,
    }
