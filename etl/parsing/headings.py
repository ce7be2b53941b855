"""Headings that carry a unit: `Capacity (GW)`, `Revenue, CNY million`, `price_usd_per_w`."""

import re
from collections.abc import Iterable

from etl.files.sheet import Line
from etl.parsing.units import parse_unit

_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]+)[)\]]")
_FOOTNOTE_MARK = re.compile(r"\s*(\*+|[¹²³⁴⁵†]+|\(\d\))$")


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit. Text in brackets counts as the unit, even an unknown one."""
    heading = _FOOTNOTE_MARK.sub("", heading)
    if bracketed := _BRACKETED.fullmatch(heading):
        name, unit = split_heading(bracketed[1])
        # As in `Price, 2024 USD (per watt)`.
        joined = f"{unit} {bracketed[2]}".strip()
        return (name, joined) if parse_unit(joined) else (bracketed[1], bracketed[2])
    for gap in re.finditer(r"[,_ ]+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        if (
            name
            and parse_unit(unit)
            and not re.search(r"(?i)\bprices?\b|index$", unit.replace("_", " "))
        ):
            return name, unit.replace("_", " ")
    return heading, ""


def unit_in_titles(titles: Iterable[Line]) -> str:
    """The one unit that the lines above a table give, as in `(in millions of USD)`."""
    units = set()
    for cell in (cell for line in titles for cell in line.filled):
        text = re.sub(r"(?i),? except .*?(?=\)|$)", "", cell)
        if unit := split_heading(f"title {text}")[1]:
            units |= {unit} if parse_unit(unit) else set()
    return units.pop() if len(units) == 1 else ""


def mentions_scale(titles: Iterable[Line]) -> bool:
    text = " ".join(cell for line in titles for cell in line.filled)
    return bool(re.search(r"(?i)\b(thousand|million|billion)s?\b|'000", text))
