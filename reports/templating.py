"""The Jinja environment, in which a user's template outranks the one that ships."""

import re
import traceback
from pathlib import Path
from typing import Any

from jinja2 import (
    BaseLoader,
    BytecodeCache,
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    PackageLoader,
    PrefixLoader,
    StrictUndefined,
)
from jinja2.bccache import Bucket
from markupsafe import Markup

from reports import wording
from reports.downloads import csv_address
from warehouse.errors import PvcostError
from warehouse.files.cache import Cache

_GROUP = "templates"
KEPT = 100
"""How many compiled templates are kept: all that ship, and a user's own in their place."""


class _Compiled(BytecodeCache):
    """Keeps compiled templates in the cache. Jinja itself checks each against its source."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache

    def load_bytecode(self, bucket: Bucket) -> None:
        if kept := self._cache.get(_GROUP, bucket.key):
            bucket.bytecode_from_string(bytes.fromhex(kept))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._cache.put(_GROUP, bucket.key, bucket.bytecode_to_string().hex(), KEPT)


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


def _environment(overrides: Path | None, cache: Cache | None) -> Environment:
    shipped = PackageLoader("reports")
    # Under `pvcost/`, an override can extend the template that it replaces.
    loaders: list[BaseLoader] = [shipped, PrefixLoader({"pvcost": shipped})]
    if overrides:
        loaders.insert(0, FileSystemLoader(overrides, encoding="utf-8-sig"))
    environment = Environment(
        loader=ChoiceLoader(loaders),
        bytecode_cache=_Compiled(cache) if cache else None,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({function.__name__: function for function in _FILTERS})
    return environment


def compile_templates(cache: Cache) -> None:
    """Put the templates that ship in the cache, ahead of the report that needs them."""
    environment = _environment(None, cache)
    for name in PackageLoader("reports").list_templates():
        environment.get_template(name)


def fill(
    name: str, overrides: Path | None = None, cache: Cache | None = None, /, **context: Any
) -> str:
    try:
        return _environment(overrides, cache).get_template(name).render(context)
    except Exception as error:
        if not (overrides and overrides.is_dir()):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if Path(frame.filename).is_relative_to(overrides)]
        place = f"{theirs[-1].filename}, line {theirs[-1].lineno}" if theirs else overrides
        raise PvcostError(f"A template failed: {place}: {error}") from None
