"""`pvcost load`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etl.options import Grain, LoadOptions
from pvcost.cli.common import (
    DateOrderOption,
    DecimalOption,
    EncodingOption,
    HomeOption,
    SheetOption,
    WhereOption,
    find_home,
)
from pvcost.cli.terminal import warn
from warehouse.errors import PvcostError

if TYPE_CHECKING:
    from etl.store.loading import LoadResult
    from pvcost.pipeline.outcomes import Intake

_WARNINGS_SHOWN, _SERIES_SHOWN, _LONGEST_NOTE = 10, 20, 500


def load(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE...", help="The files to load.")
    ] = None,
    series: Annotated[
        str | None, typer.Option(help="The series, such as module_price, if the file has none.")
    ] = None,
    region: Annotated[
        str | None, typer.Option(help="The region, such as World, if the file has none.")
    ] = None,
    firm: Annotated[str | None, typer.Option(help="The firm, if the file has none.")] = None,
    unit: Annotated[
        str | None, typer.Option(help="The unit, such as USD/W, if the file has none.")
    ] = None,
    price_year: Annotated[
        int | None,
        typer.Option(
            min=1900, max=2200, metavar="YEAR", help="The year of the money, if it is constant."
        ),
    ] = None,
    source: Annotated[
        str | None, typer.Option(help="The source_id of rows that have none. Default: user.")
    ] = None,
    sheet: SheetOption = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING=MEANING",
            help="What a column holds: a series, an item, period, region, firm, unit, or ignore. "
            "Its number can stand for its heading.",
        ),
    ] = None,
    row: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL=MEANING", help="The same for a row or a title, or its line."),
    ] = None,
    where: WhereOption = None,
    year_to_date: Annotated[
        bool | None,
        typer.Option(
            "--year-to-date/--no-year-to-date",
            help="Whether a firm's quarters count from the start of the year.",
        ),
    ] = None,
    remember: Annotated[
        str | None,
        typer.Option(
            metavar="PATTERN", help="Save these options for files named so, such as 'spot_*'."
        ),
    ] = None,
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
    grain: Annotated[
        Grain | None, typer.Option(help="The length of period that each date stands for.")
    ] = None,
    year_end: Annotated[
        int | None,
        typer.Option(
            min=1, max=12, metavar="MONTH", help="The month in which the firm's fiscal years end."
        ),
    ] = None,
    encoding: EncodingOption = None,
    records: Annotated[
        bool, typer.Option("--records", help="It has a date and a price for each of many sales.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show what would be added or revised; change nothing.")
    ] = False,
    inbox: Annotated[
        bool, typer.Option("--inbox", help="Load the files in the inbox instead, each on its own.")
    ] = False,
    home: HomeOption = None,
    product: Annotated[
        str | None,
        typer.Option(
            metavar="LABEL",
            help="The modules' row in a report's tables by product. It is kept for the firm.",
        ),
    ] = None,
    name: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=OTHER", help="The firm or region that a name in the file is."),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option(metavar="PERIOD", help="The last period that is history, and no projection."),
    ] = None,
    force: Annotated[
        bool,
        typer.Option("--force", help="Store figures that do not fit or displace those on record."),
    ] = False,
    purchases: Annotated[
        bool,
        typer.Option(
            "--purchases",
            help="It is your own orders, kept private and apart from the market.",
        ),
    ] = False,
    terms: Annotated[
        str | None,
        typer.Option(help="Of orders that have none: fob, delivered, domestic, or an Incoterm."),
    ] = None,
    freight: Annotated[
        float | None, typer.Option(help="The freight in delivered orders' prices, in their unit.")
    ] = None,
    duty: Annotated[
        float | None, typer.Option(help="The import duty in delivered orders' prices, in percent.")
    ] = None,
    vat: Annotated[
        float | None, typer.Option(help="The VAT in domestic, else delivered, orders, in percent.")
    ] = None,
) -> None:
    """Load makers' reports, your own tables or publishers' files. They outrank the bundled ones.

    CSV, Excel, Parquet, and the PDF reports of firms listed in Shanghai or Shenzhen, zipped or not,
    are recognised by their content. All the files load, or none does. The marts show them at once,
    and the report after the next run.

    \b
    Your own tables can have years down the side or along the top, or these columns:
      series, region, period, value, unit, price_year, source_id
      firm, period, item, value, unit, source_id
      firm, name, cik, technology, diversified_from, fiscal_year_end, stock_code, parent
      source_id, publisher, title, url, quality, note

    Publishers: Our World in Data, FRED, BLS, ECB, Ember, World Bank, Destatis, Eurostat, IRENA,
    the SEC, yfinance, Eastmoney, Tracking the Sun, Performance Curve Database.

    \b
    Examples:
      pvcost load orders.csv --purchases
      pvcost load prices.csv --series module_price --region China --unit USD/W
    """
    from pvcost.operations import load as intake

    options = LoadOptions(
        series=series,
        region=region,
        firm=firm,
        unit=unit,
        price_year=price_year,
        source=source,
        decimal=decimal,
        date_order=date_order,
        grain=grain,
        encoding=encoding,
        records=records,
        year_end=year_end,
        sheets=tuple(sheet or ()),
        columns=tuple(column or ()),
        rows=tuple(row or ()),
        where=tuple(where or ()),
        year_to_date=year_to_date,
        product=product,
        names=tuple(name or ()),
        until=until,
        force=force,
        purchases=purchases,
        terms=terms,
        freight=freight,
        duty=duty,
        vat=vat,
    )
    if inbox and (files or dry_run or remember or options != LoadOptions()):
        raise typer.BadParameter("it takes no files and no other options.", param_hint="--inbox")
    if inbox:
        _report_on_inbox(intake.load_inbox(find_home(home).root))
    elif files:
        taken = intake.load(
            *files, home=find_home(home).root, options=options, dry_run=dry_run, remember=remember
        )
        print_intake(taken, dry_run)
        if remember and not dry_run:
            typer.echo(f"Files named {remember} will be read this way, in the inbox too.")
    else:
        raise typer.BadParameter("Missing argument FILE. Name the files, or pass --inbox.")


def _report_on_inbox(intake: "Intake") -> None:
    print_intake(intake)
    if intake.refusals:
        names = ", ".join(refusal.file_name for refusal in intake.refusals)
        raise PvcostError(f"These files were refused: {names}.")
    if not intake.loads:
        typer.echo("The inbox is empty.")


def print_intake(intake: "Intake", dry_run: bool = False) -> None:
    for loaded in intake.loads:
        if loaded.load_id is None:
            typer.echo(f"{loaded.file_name}: already loaded; nothing changed.")
        else:
            print_changes(loaded, most=len(loaded.examples) if dry_run else 0, dry_run=dry_run)
    for refusal in intake.refusals:
        warn(f"Set aside in inbox/refused. {refusal.reason}")
    print_warnings(intake.warnings)
    if dry_run:
        typer.echo("This was a dry run: nothing was changed.")


def print_changes(loaded: "LoadResult", most: int, dry_run: bool = False) -> None:
    kind = f"{loaded.layout} row(s)" + (f" from {loaded.publisher}" if loaded.publisher else "")
    typer.echo(
        f"{loaded.file_name}: {loaded.rows_read:,} {kind}, {loaded.rows_added:,} new and "
        f"{loaded.rows_revised:,} revised{'' if dry_run else f' (load {loaded.load_id})'}."
    )
    for line in loaded.understood if dry_run else ():
        typer.echo(f"  {line}")
    for change in loaded.examples[:most]:
        was = "new" if change.was is None else f"was {change.was:,.10g}"
        value = "" if change.now is None else f": {change.now:,.10g} {change.unit} ({was})"
        typer.echo(f"  {change.figure}{value}")
    for series in loaded.series[: None if dry_run else _SERIES_SHOWN]:
        ends = {series.first_period: series.first_value, series.last_period: series.last_value}
        values = " ... ".join(f"{value:,.12g} in {period}" for period, value in ends.items())
        typer.echo(f"  {series.name}, {series.unit}: {values}")
    if len(loaded.series) > _SERIES_SHOWN and not dry_run:
        typer.echo(f"  and {len(loaded.series) - _SERIES_SHOWN:,} more")
    for note in loaded.notes:
        if len(note) > _LONGEST_NOTE and not dry_run:
            note = textwrap.shorten(
                note, _LONGEST_NOTE, placeholder=" ... (--dry-run names them all)"
            )
        typer.echo(f"{loaded.file_name}: {note}", err=True)


def print_warnings(warnings: list[str]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        warn(warning)
    if len(warnings) > _WARNINGS_SHOWN:
        warn(f"{len(warnings) - _WARNINGS_SHOWN} more are in meta.warnings.")
