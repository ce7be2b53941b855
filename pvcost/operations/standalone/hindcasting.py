"""Every model's hindcasts of one table."""

import logging
from collections.abc import Iterator, Sequence

from pvcost.analyses.forecasts.leagues import add_scores, hindcast_columns, leagues_by_drivers
from pvcost.analyses.tables import Tables
from pvcost.models import Contender, Hindcast, ModelError, Series, all_contenders, hindcast
from pvcost.models.core.threads import one_blas_thread
from pvcost.operations.standalone.curve_file import CurveFile

_ROWS_WITHOUT_PROGRESS = 100


def hindcast_curve(curve: CurveFile) -> Tables:
    """The rows of `results.hindcasts` and `results.hindcast_scores`, for this table."""
    curve.require_history()
    tables, name = Tables("hindcasts"), curve.path.stem
    try:
        series = curve.series()
        with one_blas_thread():
            rows = list(_with_progress(series, all_contenders(list(series.drivers))))
    except ModelError as error:
        raise curve.refusal(f"No hindcast can be made: {error}.") from None
    for row in rows:
        tables.add("hindcasts", series=name, **hindcast_columns(row))
    add_scores(tables, name, leagues_by_drivers(rows, list(series.drivers)))
    return tables


def _with_progress(series: Series, contenders: Sequence[Contender]) -> Iterator[Hindcast]:
    for number, contender in enumerate(contenders, start=1):
        if len(series) > _ROWS_WITHOUT_PROGRESS:
            logging.getLogger("pvcost").info(
                f"Model {number} of {len(contenders)}: {contender.model}"
            )
        yield from hindcast(series, [contender])
