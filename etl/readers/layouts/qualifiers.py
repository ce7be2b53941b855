"""Columns that hold no figures, but say what those beside them are."""

import re
from typing import Literal

from etl.parsing.cells import slug, words
from etl.parsing.period_headings import ESTIMATE, YEAR_TO_DATE, months_in
from etl.parsing.units import parse_unit, scale_of

Qualifier = Literal["caption", "length", "estimate", "part"]

_HEADINGS: dict[Qualifier, re.Pattern[str]] = {
    "caption": re.compile(
        r"(\w+_)?(currency|ccy)(_code|_name)?|scale|magnitude|multiplier|(price_)?basis|terms|"
        r"measure|transformation|币种"
    ),
    "length": re.compile(
        r"(\w+_)?period_(type|length|months)|(number_of_|no_of_)?months(_covered|_in_period)?|"
        r"duration|(report|reporting)_type|(fiscal|reporting)_period|fp|报告类型"
    ),
    "estimate": re.compile(rf"(is_)?({ESTIMATE})(_flag)?"),
    "part": re.compile(
        r"(\w+_)?(segment|division|scenario|statistic|stat|percentile|quantile)(_name)?|"
        r"business(_unit|_line)?|product_line|分部"
    ),
}
_WHOLE = re.compile(
    r"all|total|group|consolidated|company|actuals?|histor\w+|average|avg|mean|median|p?50(th)?|"
    r"weighted (average|mean)|合并|合计"
)
_LENGTHS = {
    3: r"q[1-4]?|[1-4]q|quarter(ly)?|10 q|3m?",
    6: r"h[12]?|[12]h|half( year(ly)?)?|semi ?annual|interim|6m?",
    9: r"9m?",
    12: r"a|y|fy|(full |fiscal )?year(ly)?|annual|10 k|20 f|12m?",
    YEAR_TO_DATE: r"cumulative",
}


def qualifier_of(heading: str, cells: list[str]) -> Qualifier | None:
    """By its heading; or, for a currency or a scale, by its cells."""
    for kind, pattern in _HEADINGS.items():
        if pattern.fullmatch(slug(heading)) and (kind != "estimate" or _are_flags(cells)):
            return kind
    return "caption" if cells and all(map(_is_money_or_scale, cells)) else None


def is_set(flag: str) -> bool:
    return slug(flag) in ("true", "yes", "y", "1", "x", "e", "是")


def is_whole(choice: str) -> bool:
    """Whether a segment, a scenario or a statistic is the one that pvcost stores."""
    return bool(_WHOLE.fullmatch(words(choice)))


def length_of(text: str) -> int | None:
    plain = words(text.removesuffix(".0"))
    found = (months for months, pattern in _LENGTHS.items() if re.fullmatch(pattern, plain))
    return next(found, months_in(text))


def _are_flags(cells: list[str]) -> bool:
    return all(is_set(cell) or slug(cell) in ("false", "no", "n", "0", "否") for cell in cells)


def _is_money_or_scale(cell: str) -> bool:
    if len(cell) < 3 or not cell[0].isalpha():
        return False
    unit = parse_unit(cell)
    return bool(unit and unit.dimensions == ("money",)) or bool(scale_of(cell))
