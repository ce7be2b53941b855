"""`pvcost.fit`, `pvcost.hindcast` and `pvcost.forecast`.

The models are slow to import, so a table is read, or refused, first.
"""

from collections.abc import Sequence

from etl.options import LoadOptions, as_flag, as_text, as_texts, as_whole, if_given
from etl.readers.curves import CurveColumns
from pvcost.arguments import as_options, as_rate
from pvcost.operations.frames import Source, as_files
from pvcost.operations.standalone.curve_file import CurveFile
from pvcost.operations.standalone.results import CurveFit, CurveForecast, CurveHindcasts


def fit(
    table: Source,
    *,
    price: str | None = None,
    experience: str | None = None,
    year: str | None = None,
    error: str | None = None,
    drivers: Sequence[str] = (),
    entity: str | None = None,
    accumulate: bool = False,
    options: LoadOptions | None = None,
) -> CurveFit:
    """Fit Wright's law to any technology's table. It needs no warehouse.

    Parameters
    ----------
    table
        A DataFrame or a file's path, with years, real prices and cumulative volumes.
    price
        The heading of the prices, if theirs does not make it plain.
    experience
        Likewise, that of the cumulative volumes.
    year
        Likewise, that of the years.
    error
        That of each price's error, for a weighted fit.
    drivers
        The headings of other drivers of the price.
    entity
        Whose rows to use, in a table that has several.
    accumulate
        Whether the volumes are yearly, and must be summed.
    options
        How to read a file: its `sheets`, `where`, `decimal`, `date_order` or `encoding`.

    Returns
    -------
    fit
        By least squares in logs, with the other methods beside it.

    Raises
    ------
    PvcostError
        If the table cannot be read, or has too few rows.
    """
    columns = _columns(
        price=price,
        experience=experience,
        year=year,
        error=error,
        entity=entity,
        drivers=drivers,
        accumulate=accumulate,
    )
    curve = _read(table, columns, options)

    from pvcost.operations.standalone.fitting import fit_curve

    return CurveFit(curve, fit_curve(curve))


def hindcast(
    table: Source,
    *,
    price: str | None = None,
    experience: str | None = None,
    year: str | None = None,
    drivers: Sequence[str] = (),
    entity: str | None = None,
    accumulate: bool = False,
    options: LoadOptions | None = None,
) -> CurveHindcasts:
    """Test every model on any technology's past. It needs no warehouse.

    From the tenth row on, each model forecasts up to ten years ahead, given the actual volume.

    Parameters
    ----------
    table
        A DataFrame or a file's path, with years, real prices and cumulative volumes.
    price
        The heading of the prices, if theirs does not make it plain.
    experience
        Likewise, that of the cumulative volumes.
    year
        Likewise, that of the years.
    drivers
        The headings of other drivers of the price.
    entity
        Whose rows to use, in a table that has several.
    accumulate
        Whether the volumes are yearly, and must be summed.
    options
        How to read a file: its `sheets`, `where`, `decimal`, `date_order` or `encoding`.

    Returns
    -------
    hindcasts
        Every forecast, and the models' scores.

    Raises
    ------
    PvcostError
        If the table cannot be read, or has too few rows.
    """
    columns = _columns(
        price=price,
        experience=experience,
        year=year,
        entity=entity,
        drivers=drivers,
        accumulate=accumulate,
    )
    curve = _read(table, columns, options)

    from pvcost.operations.standalone.hindcasting import hindcast_curve

    return CurveHindcasts(curve, dict(hindcast_curve(curve)))


def forecast(
    table: Source,
    growth: float | str | None = None,
    *,
    years: int | str | None = None,
    future: str | None = None,
    price: str | None = None,
    experience: str | None = None,
    year: str | None = None,
    entity: str | None = None,
    accumulate: bool = False,
    options: LoadOptions | None = None,
) -> CurveForecast:
    """Forecast any technology's price, with bands and its own track record. It needs no warehouse.

    Parameters
    ----------
    table
        A DataFrame or a file's path, with years, real prices and cumulative volumes.
    growth
        That of cumulative volume, as a fraction or as text such as `"20%"`: in a year, or in each
        period of a table by month or quarter. Without it, the rows after the last price must have
        volumes.
    years
        How far ahead. By default 10, or as far as the volumes go.
    future
        The heading of the future volumes, if they have a column of their own.
    price
        The heading of the prices, if theirs does not make it plain.
    experience
        Likewise, that of the cumulative volumes.
    year
        Likewise, that of the years.
    entity
        Whose rows to use, in a table that has several.
    accumulate
        Whether the volumes are yearly, and must be summed.
    options
        How to read a file: its `sheets`, `where`, `decimal`, `date_order` or `encoding`.

    Returns
    -------
    forecast
        The median with its 50% and 90% bands, in the table's money, taking the volumes as given.

    Raises
    ------
    PvcostError
        If the table cannot be read, or has too few rows.
    """
    growth, years = if_given(as_rate, "growth", growth), if_given(as_whole, "years", years)
    columns = _columns(
        price=price,
        experience=experience,
        year=year,
        future=future,
        entity=entity,
        accumulate=accumulate,
    )
    curve = _read(table, columns, options)

    from pvcost.operations.standalone.forecasting import forecast_curve

    return CurveForecast(curve, forecast_curve(curve, growth, years))


def _columns(*, accumulate: bool, drivers: Sequence[str] = (), **names: object) -> CurveColumns:
    return CurveColumns(
        accumulate=as_flag("accumulate", accumulate),
        drivers=as_texts("drivers", drivers),
        **{argument: if_given(as_text, argument, name) for argument, name in names.items()},
    )


def _read(table: Source, columns: CurveColumns, options: LoadOptions | None) -> CurveFile:
    with as_files([table], "table") as (path,):
        return CurveFile.read(path, columns, as_options(options))
