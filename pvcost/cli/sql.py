"""`pvcost sql`."""

from itertools import chain
from typing import Annotated

import typer

from pvcost.cli.common import HomeOption, find_home
from pvcost.cli.output import Format, print_rows
from warehouse.errors import PvcostError

_ROWS_A_FETCH = 10_000


def sql(
    query: Annotated[str, typer.Argument(help="A query in DuckDB's SQL.")],
    style: Annotated[
        Format, typer.Option("--format", help="JSON is a list of row objects.")
    ] = "table",
    home: HomeOption = None,
) -> None:
    """Query the warehouse. It cannot change the warehouse or touch any file.

    \b
    Examples:
      pvcost sql "select period, firms, asp_usd_per_w, esp_usd_per_w from mart.asp_vs_esp"
      pvcost sql "from results.forecasts" --format csv > forecasts.csv
    """
    import duckdb

    from pvcost.access import connect

    with connect(find_home(home).root) as connection:
        try:
            if not connection.extract_statements(query):
                raise PvcostError("The query is empty.")
            # A read-only connection could still write files with COPY TO.
            connection.execute("set enable_external_access = false; set lock_configuration = true")
            result = connection.execute(query)
            rows = chain.from_iterable(iter(lambda: result.fetchmany(_ROWS_A_FETCH), []))
            print_rows([column[0] for column in result.description], rows, style)
        except duckdb.Error as error:
            raise PvcostError(str(error)) from None
