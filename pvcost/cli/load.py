"""`pvcost load`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from etl.options import Grain, LoadOptions
from pvcost.cli.common import DateOrderOption, DecimalOption, EncodingOption, HomeOption, find_home
from pvcost.cli.terminal import warn

if TYPE_CHECKING:
    from pvcost.intake import Intake

_WARNINGS_SHOWN = 10


def load(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="The files to load.")],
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
    decimal: DecimalOption = None,
    date_order: DateOrderOption = None,
    grain: Annotated[
        Grain | None, typer.Option(help="The length of period that each date stands for.")
    ] = None,
    encoding: EncodingOption = None,
    home: HomeOption = None,
) -> None:
    """Load your own figures. They outrank the bundled ones.

    The layout is recognised from the header. All the files load, or none does. The marts show
    them at once, and the report after the next run.

    \b
    Layouts:
      series, region, period, value, unit, price_year, source_id
      firm, period, item, value, unit, source_id
      firm, name, cik, technology, diversified_from
      source_id, publisher, title, url, quality, note

    \b
    Example:
      pvcost load prices.csv --series module_price --region China --unit USD/W
    """
    from pvcost import pipeline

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
    )
    print_intake(pipeline.load(*files, home=find_home(home).root, options=options))


def print_intake(intake: "Intake") -> None:
    for loaded in intake.loads:
        if loaded.load_id is None:
            typer.echo(f"{loaded.file_name}: already loaded; nothing changed.")
            continue
        typer.echo(
            f"{loaded.file_name}: {loaded.rows_read:,} {loaded.layout} row(s), "
            f"{loaded.rows_added:,} new and {loaded.rows_revised:,} revised "
            f"(load {loaded.load_id})."
        )
        for note in loaded.notes:
            typer.echo(f"{loaded.file_name}: {note}", err=True)
    for refusal in intake.refusals:
        warn(f"Set aside in inbox/refused. {refusal.reason}")
    for warning in intake.warnings[:_WARNINGS_SHOWN]:
        warn(warning)
    if len(intake.warnings) > _WARNINGS_SHOWN:
        warn(f"{len(intake.warnings) - _WARNINGS_SHOWN} more are in meta.warnings.")
