"""Headings that carry a unit: `Capacity (GW)`, `Revenue, CNY million`, `price_usd_per_w`."""

import re
import unicodedata

from etl.parsing.units import parse_unit
from etl.words import any_of, pattern

_BRACKETED = re.compile(r"(.*?\S)\s*[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]")
_FOOTNOTE_MARK = re.compile(rf"\s*(\*+|[¹²³⁴⁵†]+|\((?i:{any_of('cells.remarks')})\))$")
_GAP = re.compile(rf"[,_ ]+|{any_of('units.gaps')}")


def split_heading(heading: str) -> tuple[str, str]:
    """Split a heading into its name and its unit. Any text in brackets counts as the unit."""
    heading = unicodedata.normalize("NFKC", _FOOTNOTE_MARK.sub("", heading))
    if (whole := parse_unit(heading)) and len(whole.dimensions) == 2:
        return "", heading
    if bracketed := _BRACKETED.fullmatch(heading):
        name, unit = split_heading(bracketed[1])
        # As in `Price, 2024 USD (per watt)`.
        joined = f"{unit} {bracketed[2]}".strip()
        return (name, joined) if parse_unit(joined) else (bracketed[1], bracketed[2])
    for gap in _GAP.finditer(heading):
        name, unit = heading[: gap.start()], heading[gap.end() :].replace("_", " ")
        if name and parse_unit(unit) and not pattern("cells.not_of_units").search(unit.lower()):
            return name, unit
    return heading, ""
