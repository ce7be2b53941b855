"""Rates, paths and moments, as a notebook or the command line gives them.

Each reader takes an argument's name and value. Those for text and numbers are in `etl.options`.
"""

import math
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import SupportsFloat

from etl.options import ArgumentError, LoadOptions, as_text, as_texts, if_given
from warehouse.errors import PvcostError
from warehouse.history.as_of import utc_moment
from warehouse.home import Home


def as_rate(name: str, value: object) -> float:
    """A number is a fraction. Text may have a percent sign, and must have one from 1 up."""
    number = math.nan
    with suppress(TypeError, ValueError):
        if isinstance(value, str):
            number = float(value.strip().removesuffix("%").replace(",", "."))
        elif isinstance(value, SupportsFloat):
            number = float(value)
    if not math.isfinite(number):
        raise ArgumentError.wanting(name, "a rate, such as 20% or 0.2", value)
    if isinstance(value, str) and "%" in value:
        return number / 100
    if isinstance(value, str) and number >= 1:
        raise ArgumentError(name, f"write {number:g}% or {100 * number:g}%, whichever you mean.")
    return number


def as_amount(name: str, value: object) -> float:
    """Read a number that is not negative. Text may have a decimal comma, and a tax its % sign."""
    with suppress(ValueError, ArgumentError):
        text = as_text(name, value).strip().replace(",", ".")
        number = float(text.removesuffix("%") if name in ("duty", "vat") else text)
        if math.isfinite(number) and number >= 0:
            return number
    raise ArgumentError.wanting(name, "a number that is not negative", value)


def as_path(name: str, value: object) -> Path:
    """A leading `~` is the user's folder, as it is in a shell."""
    if not isinstance(value, str | os.PathLike):
        raise ArgumentError.wanting(name, "a path", value)
    return Path(os.path.expanduser(value))  # noqa: PTH111 (Path's own raises on `~$book.xlsx`.)


def as_output(name: str, value: object) -> Path | None:
    """The path to write to, if one is given."""
    return None if value is False else if_given(as_path, name, value)


class OutputError(ArgumentError, OSError):
    """The path that an argument names cannot be written."""


@contextmanager
def writing_to(name: str) -> Iterator[None]:
    """Name the argument whose path could not be written."""
    try:
        yield
    except OSError as error:
        raise OutputError(name, str(error)) from error


def as_home(value: object) -> Home:
    home = Home.locate(as_output("home", value))
    if file := next((path for path in (home.root, *home.root.parents) if path.is_file()), None):
        raise ArgumentError("home", f"{file} is a file. Give a folder.")
    return home


def as_moment(name: str, value: object) -> datetime:
    """In UTC, from a date, a time or the ISO text of either, which is how both print."""
    try:
        return utc_moment(str(value).strip())
    except PvcostError as error:
        raise ArgumentError(name, str(error)) from None


def as_changes(name: str, value: object) -> dict[str, object]:
    """Read settings by their keys, from a dictionary or from texts such as `KEY=VALUE`."""
    if isinstance(value, Mapping):
        return {as_text(name, key): each for key, each in value.items()}
    pairs = [text.partition("=") for text in as_texts(name, value)]
    for key, sign, _ in pairs:
        if not sign:
            raise ArgumentError.wanting(name, "KEY=VALUE, such as esp.cost_of_capital=0.08", key)
    return {key.strip(): each.strip() for key, _, each in pairs}


def as_folder_name(name: str, value: object) -> str:
    if not re.fullmatch(r"\w([\w .-]{0,58}\w)?", text := as_text(name, value)):
        raise ArgumentError.wanting(name, "up to 60 letters, digits and hyphens", value)
    return text


def as_options(value: object) -> LoadOptions:
    if isinstance(value, LoadOptions):
        return value
    if value is None:
        return LoadOptions()
    raise ArgumentError.wanting("options", "a pvcost.LoadOptions", value)


def as_database_url(name: str, value: object) -> str:
    """From a URL, SQLAlchemy's own included, or the name of an environment variable with one."""
    if hasattr(value, "render_as_string"):
        return str(value.render_as_string(hide_password=False))
    text = as_text(name, value)
    return os.environ.get(text, text)
