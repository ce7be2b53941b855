"""Headings that carry a unit: `Capacity (GW)`, `Revenue, CNY million`, `price_usd_per_w`."""

import re
import unicodedata

from etl.parsing.units import parse_unit

_BRACKETED = re.compile(r"(.*?\S)\s*[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]")
_FOOTNOTE_MARK = re.compile(
    r"\s*(\*+|[¹²³⁴⁵†]+|\((?i:notes? )?\d\d?[a-z]?\)|\((?i:loss(es)?|restated|unaudited)\))$"
)


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit. Text in brackets counts as the unit, even an unknown one."""
    heading = unicodedata.normalize("NFKC", _FOOTNOTE_MARK.sub("", heading))
    if (whole := parse_unit(heading)) and len(whole.dimensions) == 2:
        return "", heading
    if bracketed := _BRACKETED.fullmatch(heading):
        name, unit = split_heading(bracketed[1])
        # As in `Price, 2024 USD (per watt)`.
        joined = f"{unit} {bracketed[2]}".strip()
        return (name, joined) if parse_unit(joined) else (bracketed[1], bracketed[2])
    for gap in re.finditer(r"[,_ ]+|(?<=[一-鿿])/(?=[十百千万亿]*元)", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        if (
            name
            and parse_unit(unit)
            and not re.search(r"(?i)\bprices?\b|index$", unit.replace("_", " "))
        ):
            return name, unit.replace("_", " ")
    return heading, ""
