"""`pvcost fit`, `pvcost hindcast` and `pvcost forecast`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etl.options import LoadOptions
from pvcost.cli.common import (
    DateOrderOption,
    DecimalOption,
    EncodingOption,
    SheetOption,
    TableOrJson,
    WhereOption,
)
from pvcost.cli.output import Format, print_json, print_records, print_rows
from pvcost.cli.terminal import say

if TYPE_CHECKING:
    from etl.readers.curves import CurveColumns
    from pvcost.standalone.curve_file import CurveFile


def _heading(name: str, what: str) -> object:
    return typer.Option(name, metavar="HEADING", help=f"The column of {what}.")


File = Annotated[
    Path, typer.Argument(metavar="FILE", help="Years, real prices and cumulative volume.")
]
Price = Annotated[str | None, _heading("--price", "real prices or costs")]
Experience = Annotated[str | None, _heading("--experience", "cumulative volume")]
Year = Annotated[str | None, _heading("--year", "years")]
Error = Annotated[str | None, _heading("--error", "each price's error, for a weighted fit")]
Drivers = Annotated[list[str] | None, _heading("--driver", "another driver; may be repeated")]
Entity = Annotated[str | None, typer.Option(help="Whose rows to use, in a file that has several.")]
Accumulate = Annotated[bool, typer.Option("--accumulate", help="The volumes are yearly: sum them.")]
ChartFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also draw a chart, as .png, .svg or .pdf.")
]
_SHOWN = ("method", "n", "progress_ratio", "progress_ratio_se", "learning_rate", "r_squared")
_SCORES = ("model", "training_window", "mape", "bias", "coverage", "interval_score", "failures")


def fit(
    file: File,
    price: Price = None,
    experience: Experience = None,
    year: Year = None,
    error: Error = None,
    driver: Drivers = None,
    entity: Entity = None,
    accumulate: Accumulate = False,
    sheet: SheetOption = None,
    where: WhereOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
    encoding: EncodingOption = None,
    chart: ChartFile = None,
    style: TableOrJson = "table",
) -> None:
    """Fit Wright's law to any technology's table. It needs no warehouse.

    The columns are found by their headings. Prices are taken as they are, so give real ones.
    """
    from etl.readers.curves import CurveColumns
    from pvcost.standalone.fitting import fit_curve

    columns = CurveColumns(
        price=price,
        experience=experience,
        year=year,
        error=error,
        entity=entity,
        drivers=tuple(driver or ()),
        accumulate=accumulate,
    )
    curve = _read(
        file,
        columns,
        LoadOptions(
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheets=tuple(sheet or ()),
            where=tuple(where or ()),
        ),
    )
    result = fit_curve(curve)
    _print_notes(curve)
    if chart:
        from reports.charts.standalone import save_fit

        save_fit(chart, curve.table, result)
    if style == "json":
        print_json(result)
        return
    if held := result["with_drivers"]:
        say(
            f"Learning rate {held['learning_rate']:.1%} with {' and '.join(driver or ())} held "
            f"fixed, progress ratio {held['progress_ratio']:.3f} ± "
            f"{held['progress_ratio_se']:.3f}, from {held['n']} prices."
        )
    say(
        f"{'Ignoring the drivers, learning' if held else 'Learning'} rate "
        f"{result['learning_rate']:.1%}, progress ratio "
        f"{result['progress_ratio']:.3f} ± {result['progress_ratio_se']:.3f}, from {result['n']} "
        "prices by least squares in logs."
    )
    print_records("Methods", [{name: row[name] for name in _SHOWN} for row in result["methods"]])
    print_records("With the drivers, in logs", result["factors"])
    for omission in result["omissions"]:
        say(f"Not estimated: {omission['subject']}, because {omission['reason']}.")


def hindcast(
    file: File,
    price: Price = None,
    experience: Experience = None,
    year: Year = None,
    driver: Drivers = None,
    entity: Entity = None,
    accumulate: Accumulate = False,
    sheet: SheetOption = None,
    where: WhereOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
    encoding: EncodingOption = None,
    chart: ChartFile = None,
    style: Annotated[
        Format, typer.Option("--format", help="A league table, or every forecast as CSV or JSON.")
    ] = "table",
) -> None:
    """Test every model on any technology's past. It needs no warehouse.

    From the tenth row on, each model forecasts up to ten years ahead, given the actual future
    volume. The columns are found by their headings.
    """
    from etl.readers.curves import CurveColumns
    from pvcost.standalone.hindcasting import hindcast_curve

    columns = CurveColumns(
        price=price,
        experience=experience,
        year=year,
        entity=entity,
        drivers=tuple(driver or ()),
        accumulate=accumulate,
    )
    curve = _read(
        file,
        columns,
        LoadOptions(
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheets=tuple(sheet or ()),
            where=tuple(where or ()),
        ),
    )
    tables = hindcast_curve(curve)
    _print_notes(curve)
    rows = tables["hindcasts"]
    if chart:
        from reports.charts.standalone import save_hindcasts

        save_hindcasts(chart, curve.table, rows)
    if style != "table":
        print_rows(list(rows[0]), [list(row.values()) for row in rows], style)
        return
    overall = [row for row in tables["hindcast_scores"] if row["horizon"] is None]
    for league in dict.fromkeys(row["league"] for row in overall):
        ranked = sorted((row for row in overall if row["league"] == league), key=_rank)
        print_records(
            f"The same {ranked[0]['forecasts']} forecasts from each model, best first ({league})",
            [{name: row[name] for name in _SCORES} for row in ranked],
        )
    typer.echo("\nA 90% band should have a coverage of 0.9. The headline model is wright_adaptive.")


def forecast(
    file: File,
    growth: Annotated[
        str | None,
        typer.Option(metavar="RATE", help="Yearly growth of cumulative volume: 20% or 0.2."),
    ] = None,
    future: Annotated[str | None, _heading("--future", "future volumes, if it is another")] = None,
    years: Annotated[
        int | None, typer.Option(help="How far ahead. Default: 10, or as far as the volumes go.")
    ] = None,
    price: Price = None,
    experience: Experience = None,
    year: Year = None,
    entity: Entity = None,
    accumulate: Accumulate = False,
    sheet: SheetOption = None,
    where: WhereOption = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
    encoding: EncodingOption = None,
    chart: ChartFile = None,
    style: Annotated[Format, typer.Option("--format")] = "table",
) -> None:
    """Forecast any technology's price, with bands and its own track record. It needs no warehouse.

    Give --growth, or rows after the last price that have a volume. Prices are taken as real.
    """
    from etl.readers.curves import CurveColumns
    from pvcost.standalone.forecasting import forecast_curve

    columns = CurveColumns(
        price=price,
        experience=experience,
        year=year,
        future=future,
        entity=entity,
        accumulate=accumulate,
    )
    rate = None if growth is None else _rate(growth)
    curve = _read(
        file,
        columns,
        LoadOptions(
            decimal=decimal,
            date_order=date_order,
            encoding=encoding,
            sheets=tuple(sheet or ()),
            where=tuple(where or ()),
        ),
    )
    result = forecast_curve(curve, rate, years)
    _print_notes(curve)
    rows = result["forecasts"]
    if chart:
        from reports.charts.standalone import save_forecast

        save_forecast(chart, curve.table, result)
    if style == "json":
        print_json(result)
    elif style == "csv":
        print_rows(list(rows[0]), [list(row.values()) for row in rows], style)
    else:
        last = rows[-1]
        say(
            f"From {result['origin_price']:.3g} in {result['origin']}, the price is forecast at "
            f"{last['median']:.3g} in {last['year']} (90% band {last['low_90']:.3g} to "
            f"{last['high_90']:.3g}), at a learning rate of {result['learning_rate']:.1%}."
        )
        print_records("Forecast, taking the volumes as given", rows)
        typer.echo()
        if record := result["track_record"]:
            say(
                f"In {record['forecasts']} hindcasts since {record['first_origin']}, the 90% band "
                f"held {record['coverage']:.0%} of outcomes. The median was {record['mape']:.0%} "
                f"off, against {record['no_change_mape']:.0%} for no change."
            )
        for omission in result["omissions"]:
            say(f"There is no track record: {omission['reason']}.")


def _rate(text: str) -> float:
    try:
        number = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise typer.BadParameter(
            "write a rate, such as 20% or 0.2", param_hint="--growth"
        ) from None
    if "%" in text:
        return number / 100
    if number >= 1:
        hint = f"write {number:g}% or {100 * number:g}%, whichever you mean"
        raise typer.BadParameter(hint, param_hint="--growth")
    return number


def _rank(score: dict[str, float]) -> float:
    return score["interval_score"]


def _read(file: Path, columns: "CurveColumns", options: LoadOptions) -> "CurveFile":
    from pvcost.standalone.curve_file import CurveFile

    return CurveFile.read(file, columns, options)


def _print_notes(curve: "CurveFile") -> None:
    for note in curve.notes:
        typer.echo(note, err=True)
