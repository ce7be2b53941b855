"""The firm and the period that a user names."""

from etl.errors import CellError
from etl.parsing.near_names import near_firm_names, nearest_names
from etl.parsing.periods import parse_moment
from warehouse.errors import PvcostError
from warehouse.queries import Connection, fetch_value


def find_firm(connection: Connection, given: str) -> tuple[str, str]:
    """The firm's code and name, from either in any case, or from its stock code."""
    query = "select firm, name, stock_code from mart.firms order by firm"
    firms = connection.execute(query).fetchall()
    spellings = {stock_code: (firm, name) for firm, name, stock_code in firms if stock_code}
    spellings |= {text.casefold(): (firm, name) for firm, name, _ in firms for text in (name, firm)}
    if found := spellings.get(given.casefold()):
        return found
    near = near_firm_names(given, spellings) or nearest_names(given, spellings)
    hint = f"Did you mean {spellings[near[0]][0]}?" if near else "`pvcost status` lists the firms."
    raise PvcostError(f"There is no firm {given!r}. {hint}")


def find_period(connection: Connection, firm: str, given: str) -> str:
    try:
        period = str(parse_moment(given))
    except CellError as error:
        raise PvcostError(str(error)) from None
    query = "select list(period order by period) from mart.coverage where firm = ?"
    periods = fetch_value(connection, query, firm) or []
    if period not in periods:
        span = f"Its periods run from {periods[0]} to {periods[-1]}." if periods else ""
        raise PvcostError(f"{firm} has no figures for {period}. {span}".strip())
    return period
