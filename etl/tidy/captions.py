"""What the titles and footnotes around a table say about its figures."""

import re
from collections.abc import Sequence
from dataclasses import replace

from etl.context import ReadContext
from etl.parsing.periods import grain_of
from etl.parsing.table import Table
from etl.tidy.figure import Figure

_YEAR = r"(?:19|20)\d\d"
_MONEY = r"(?:us ?\$|\$|€|usd|eur|cny|(?:us )?dollars|euros?|yuan)"
_CONSTANT_MONEY = re.compile(
    rf"\b(?:constant|real)[ (]+(?:{_YEAR}[ )]*)?(?:{_MONEY}|prices|terms)"
    rf"(?:\W+(?:of )?{_YEAR}\b(?![-–]))?"
    rf"|(?:\bin |\(|^){_YEAR} {_MONEY}|inflation.adjusted|adjusted for inflation"
)
_PART_OF_A_YEAR = re.compile(
    r"\b(three|six|nine|[369])[ -]months?\b|\bytd\b|year.to.date|half.year"
)
_GRAIN_SAID = {"three": "quarter", "3": "quarter", "six": "half", "6": "half", "half": "half"}


def with_stated_price_year(
    table: Table, figures: list[Figure], context: ReadContext
) -> list[Figure]:
    """Real prices that were taken for nominal would be deflated a second time."""
    if context.options.price_year or any(
        figure.price_year or re.search(_YEAR, figure.unit) for figure in figures
    ):
        return figures
    for line in (*table.titles, *table.footnotes):
        text = " ".join(line.filled).lower()
        said = " ".join(_CONSTANT_MONEY.findall(text))
        if not said or re.search(r"\bnot (inflation.)?adjusted", text):
            continue
        years = set(re.findall(_YEAR, said))
        if len(years) != 1 or re.search("nominal|current", text):
            raise table.refusal(
                line if line.number else table.header,
                "This speaks of constant money. Pass --price-year, or give each column's unit its "
                "year, as in 2020 USD/W; if the money is nominal, remove the line.",
            )
        context.note(f"Money is read as constant, of {min(years)}, since the file says so.")
        return [replace(figure, price_year=min(years)) for figure in figures]
    return figures


def refuse_parts_of_years(table: Table, periods: Sequence[str]) -> None:
    """A statement for six months would pass for a year's, or a quarter's."""
    for line in table.titles:
        if found := _PART_OF_A_YEAR.search(" ".join(line.filled).lower()):
            said = _GRAIN_SAID.get(found[1] or found[0][:4])
            grains = {grain_of(period) for period in periods}
            if said is None or "year" in grains or (said == "half" and grains != {said}):
                raise table.refusal(
                    line if line.number else table.header,
                    f"These figures are for part of a year ({found[0]}). Give whole years, or each "
                    "part on its own under a heading such as 2024Q2 or 2024H1.",
                )
