"""`pvcost quote`."""

from typing import Annotated, Literal

import typer

from etl.options import ArgumentError
from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json
from pvcost.cli.terminal import say


def _price(text: str) -> float:
    from pvcost.arguments import as_amount

    try:
        return as_amount("price", text)
    except ArgumentError as error:
        raise typer.BadParameter(error.problem) from None


def quote(
    price: Annotated[
        float, typer.Argument(parser=_price, metavar="PRICE", help="The offer, such as 0.11.")
    ],
    unit: Annotated[str, typer.Option(help='Such as EUR/W or "USD cents/W".')] = "USD/W",
    terms: Annotated[
        Literal["fob", "delivered", "domestic"],
        typer.Option(case_sensitive=False, help="What the price holds."),
    ] = "fob",
    freight: Annotated[str | None, typer.Option(help="In the offer's unit, if delivered.")] = None,
    duty: Annotated[str | None, typer.Option(help="In percent, if delivered.")] = None,
    vat: Annotated[str | None, typer.Option(help="The VAT in the price, in percent.")] = None,
    delivery: Annotated[
        str | None, typer.Option(metavar="MONTH", help="Such as 2027-06: is it better to wait?")
    ] = None,
    style: TableOrJson = "table",
    home: HomeOption = None,
) -> None:
    """Check an offer for modules against the spot price, the makers' costs and the forecast.

    A delivered price is (FOB + freight) × (1 + duty). A domestic one is for a sale in the makers'
    own country. It reads the last run.

    \b
    Examples:
      pvcost quote 0.11
      pvcost quote 0.125 --unit EUR/W --terms delivered --freight 0.012 --duty 0 --delivery 2027-06
      pvcost quote 0.70 --unit CNY/W --terms domestic --vat 13
    """
    from dataclasses import asdict

    from pvcost.operations import quote as quoting

    answer = quoting.quote(
        price,
        unit=unit,
        terms=terms,
        freight=freight,
        duty=duty,
        vat=vat,
        delivery=delivery,
        home=find_home(home).root,
    )
    if style == "json":
        print_json(asdict(answer))
        return
    for line in repr(answer).splitlines():
        say(line.lstrip(), indent="  " * line.startswith(" "))
