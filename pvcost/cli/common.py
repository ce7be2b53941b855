"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from etl.options import DateOrder, DecimalMark
from warehouse.home import Home

HomeOption = Annotated[
    Path | None,
    typer.Option(
        "--home",
        metavar="FOLDER",
        help="Where the warehouse, settings and reports are. "
        "Default: $PVCOST_HOME, else ./pvcost-data.",
    ),
]

DecimalOption = Annotated[
    DecimalMark | None, typer.Option(help="The decimal mark, if 1,234 could be read two ways.")
]
DateOrderOption = Annotated[
    DateOrder | None, typer.Option(help="Day or month first, if 01/02/2024 could be either.")
]
EncodingOption = Annotated[
    str | None, typer.Option(help="The text encoding, such as cp1250 or gb18030.")
]
SheetOption = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Read only this sheet, by name or number.")
]
WhereOption = Annotated[
    list[str] | None,
    typer.Option(metavar="HEADING=VALUE", help="Read only the rows with this value."),
]
TableOrJson = Annotated[Literal["table", "json"], typer.Option("--format")]

_home_before_command: Path | None = None


def remember_home(home: Path | None) -> None:
    global _home_before_command
    _home_before_command = home


def find_home(home: Path | None) -> Home:
    """`--home` may stand before the command or after it."""
    from pvcost.arguments import as_home

    return as_home(home or _home_before_command)
