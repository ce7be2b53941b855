"""The item that a statement's line gives, and the statements that hold each item."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, cast

from etl import words as known
from etl.parsing.cells import slug, words
from etl.tidy.vocabulary import ITEMS

Statement = Literal["income statement", "balance sheet", "cash flow statement"]
_RANKS = ("best", "good", "fair")


@dataclass(frozen=True)
class LineItem:
    item: str
    rank: int
    """Of several lines for one item, the lowest counts."""
    needs_minus: bool = False


@lru_cache(maxsize=1 << 12)
def line_item(label: str) -> LineItem | None:
    for rank, name in enumerate(_RANKS):
        if item := line_among(name, label):
            return LineItem(item, rank)
    if quantity := ITEMS.get(slug(label)):
        return LineItem(quantity.name, 1)
    item = line_among("losses", label)
    return LineItem(item, 2, needs_minus=True) if item else None


@lru_cache(maxsize=1 << 12)
def line_among(table: str, label: str) -> str | None:
    """Name the list that has this label, among those of a table of the statements' words."""
    plain, lists = plain_label(label), known.groups(f"statements.{table}")
    return next((name for name in lists if re.fullmatch("|".join(lists[name]), plain)), None)


def plain_label(label: str) -> str:
    return re.sub(f"^{known.any_of('statements.leading')} ", "", words(label))


@lru_cache(maxsize=1 << 12)
def statement_named(text: str) -> Statement | None:
    """Give the statement that a title or a heading names, if it names just one."""
    titles = known.groups("statements.titles")
    found = [name for name in titles if re.search("|".join(titles[name]), words(text))]
    return cast(Statement, found[0]) if len(found) == 1 else None


def belongs(item: str, statement: Statement | None) -> bool:
    """Say whether an item's label has its usual meaning in a statement.

    `Inventories` is a change in a cash flow statement, `Raw materials` a cost in an income
    statement, and `Depreciation` a running total in a balance sheet.
    """
    if statement == "cash flow statement":
        return ITEMS[item].unit != "USD" or item.startswith(("depreciation", "capex"))
    if statement == "balance sheet":
        return not item.startswith(("depreciation", "rd"))
    return statement is None or not item.startswith("inventory_")
