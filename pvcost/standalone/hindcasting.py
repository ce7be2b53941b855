"""Every model's hindcasts of one table."""

from pvcost.analyses.forecasts.leagues import add_scores, hindcast_columns, leagues_by_drivers
from pvcost.analyses.tables import Tables
from pvcost.models import ModelError, hindcast
from pvcost.models.threads import one_blas_thread
from pvcost.standalone.curve_file import CurveFile


def hindcast_curve(curve: CurveFile) -> Tables:
    """The rows of `results.hindcasts` and `results.hindcast_scores`, for this table."""
    curve.require_history()
    tables, name = Tables("hindcasts"), curve.path.stem
    try:
        with one_blas_thread():
            rows = hindcast(series := curve.series())
    except ModelError as error:
        raise curve.refusal(f"No hindcast can be made: {error}.") from None
    for row in rows:
        tables.add("hindcasts", series=name, **hindcast_columns(row))
    add_scores(tables, name, leagues_by_drivers(rows, list(series.drivers)))
    return tables
