"""`pvcost fit`, `pvcost hindcast` and `pvcost forecast`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etl.options import ArgumentError, DateOrder, DecimalMark, LoadOptions
from pvcost.cli.common import (
    DateOrderOption,
    DecimalOption,
    EncodingOption,
    SheetOption,
    TableOrJson,
    WhereOption,
)
from pvcost.cli.output import Format, print_json, print_result, print_rows

if TYPE_CHECKING:
    from pvcost.operations.standalone.results import CurveFit, CurveForecast, CurveHindcasts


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
    from pvcost.operations.standalone import api

    result = api.fit(
        file,
        price=price,
        experience=experience,
        year=year,
        error=error,
        drivers=driver or (),
        entity=entity,
        accumulate=accumulate,
        options=_options(sheet, where, decimal, date_order, encoding),
    )
    _show(result, chart, style)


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
    from pvcost.operations.standalone import api

    result = api.hindcast(
        file,
        price=price,
        experience=experience,
        year=year,
        drivers=driver or (),
        entity=entity,
        accumulate=accumulate,
        options=_options(sheet, where, decimal, date_order, encoding),
    )
    _show(result, chart, style, "hindcasts", json_is_rows=True)


def forecast(
    file: File,
    growth: Annotated[
        str | None,
        typer.Option(metavar="RATE", help="Of cumulative volume, in each period: 20% or 0.2."),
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
    from pvcost.operations.standalone import api

    result = api.forecast(
        file,
        None if growth is None else _rate(growth),
        years=years,
        future=future,
        price=price,
        experience=experience,
        year=year,
        entity=entity,
        accumulate=accumulate,
        options=_options(sheet, where, decimal, date_order, encoding),
    )
    _show(result, chart, style, "forecasts")


def _rate(text: str) -> float:
    from pvcost.arguments import as_rate

    try:
        return as_rate("growth", text)
    except ArgumentError as error:
        raise typer.BadParameter(error.problem, param_hint="--growth") from None


def _options(
    sheets: list[str] | None,
    where: list[str] | None,
    decimal: DecimalMark | None,
    date_order: DateOrder | None,
    encoding: str | None,
) -> LoadOptions:
    return LoadOptions(
        sheets=tuple(sheets or ()),
        where=tuple(where or ()),
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
    )


def _show(
    result: "CurveFit | CurveHindcasts | CurveForecast",
    chart: Path | None,
    style: Format,
    table: str = "",
    *,
    json_is_rows: bool = False,
) -> None:
    for note in result.notes:
        typer.echo(note, err=True)
    if chart:
        result.plot(chart)
    if style == "table":
        print_result(result)
    elif style == "json" and not json_is_rows:
        print_json(result.to_dict())
    else:
        rows = result.to_dict()[table]
        print_rows(list(rows[0]), [list(row.values()) for row in rows], style)
