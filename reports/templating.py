"""The Jinja environment, in which a user's template outranks the one that ships."""

import re
import traceback
from pathlib import Path
from typing import Any

from jinja2 import (
    BaseLoader,
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    PackageLoader,
    PrefixLoader,
    StrictUndefined,
)
from markupsafe import Markup

from reports import wording
from reports.downloads import csv_address
from warehouse.errors import PvcostError


def css_text(text: str) -> str:
    """For a CSS string, which a user's quotation mark or </style> must not end."""
    return "".join(letter if letter.isalnum() else f"\\{ord(letter):x} " for letter in text)


def breakable(text: object) -> object:
    """A long word may break, since a table wider than the page would shrink every page."""
    if isinstance(text, Markup):
        return text
    pieces = re.split(r"(?<=\S{16})(?<=[_.])|(?<=\S{30})", str(text))
    return Markup("<wbr>").join(pieces)


def file_name(title: str) -> str:
    return "-".join(re.findall(r"\w+", title.lower())[:8])


_FILTERS = (
    breakable,
    css_text,
    file_name,
    csv_address,
    wording.above_or_below,
    wording.learning_cells,
    wording.p_value,
    wording.price_range,
    wording.benchmark_name,
    wording.chance,
    wording.counted,
    wording.day_name,
    wording.figure,
    wording.grain_name,
    wording.in_words,
    wording.listed,
    wording.log_change,
    wording.model_name,
    wording.number,
    wording.origin_name,
    wording.percent,
    wording.period_name,
    wording.price,
    wording.rough_price,
    wording.sentence_case,
    wording.share_held,
    wording.span,
    wording.rate,
)


def fill(name: str, overrides: Path | None = None, /, **context: Any) -> str:
    shipped = PackageLoader("reports")
    # Under `pvcost/`, an override can extend the template that it replaces.
    loaders: list[BaseLoader] = [shipped, PrefixLoader({"pvcost": shipped})]
    if overrides:
        loaders.insert(0, FileSystemLoader(overrides, encoding="utf-8-sig"))
    environment = Environment(
        loader=ChoiceLoader(loaders),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({function.__name__: function for function in _FILTERS})
    try:
        return environment.get_template(name).render(context)
    except Exception as error:
        if not (overrides and overrides.is_dir()):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if Path(frame.filename).is_relative_to(overrides)]
        place = f"{theirs[-1].filename}, line {theirs[-1].lineno}" if theirs else overrides
        raise PvcostError(f"A template failed: {place}: {error}") from None
