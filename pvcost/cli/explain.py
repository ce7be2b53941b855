"""`pvcost explain`."""

from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json, print_result


def explain(
    firm: Annotated[str, typer.Argument(help="The firm's code or name, such as TSL.")],
    period: Annotated[str, typer.Argument(help="A year, half or quarter: 2012, 2012H1, 2012Q3.")],
    style: TableOrJson = "table",
    home: HomeOption = None,
) -> None:
    """Show each step from a firm's filed figures to its ESP, and why the ESP moved.

    \b
    Examples:
      pvcost explain TSL 2012
      pvcost explain DQ 2025
    """
    from dataclasses import asdict

    from pvcost.operations.explain import explanation

    found = explanation.explain(firm, period, find_home(home).root)
    if style == "json":
        print_json(asdict(found))
    else:
        print_result(found)
