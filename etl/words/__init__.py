"""The words that the readers know, as data: a folder for each language, a file for each topic.

A key such as `tables.total` names the list `total` in each language's `tables.toml`. To add a
language, add a folder with as many of the same lists as it has words for. The head of each English
file says how its entries are written.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent
_FIRST_LANGUAGE = "en"


@cache
def _topic(name: str) -> list[dict[str, Any]]:
    paths = sorted(_FOLDER.glob(f"*/{name}.toml"))
    paths.sort(key=lambda path: path.parent.name != _FIRST_LANGUAGE)
    return [tomllib.loads(path.read_text(encoding="utf-8")) for path in paths]


def _in_each_language(key: str) -> list[Any]:
    topic, *names = key.split(".")
    found = _topic(topic)
    for name in names:
        found = [table[name] for table in found if name in table]
    if not found:
        raise KeyError(f"No language has the words {key}.")
    return found


def listed(key: str) -> tuple[str, ...]:
    """Give a list's entries in every language, English first."""
    return tuple(entry for entries in _in_each_language(key) for entry in entries)


def groups(key: str) -> dict[str, tuple[str, ...]]:
    """Give each list in a table by its name, with the entries of every language."""
    names = dict.fromkeys(name for table in _in_each_language(key) for name in table)
    return {name: listed(f"{key}.{name}") for name in names}


def rewrites(key: str) -> list[tuple[str, str]]:
    """Give a list of pairs, each a pattern and what replaces it, in every language."""
    return [(old, new) for pairs in _in_each_language(key) for old, new in pairs]


def any_of(key: str) -> str:
    """Join a list's entries into one group of a regular expression."""
    return f"(?:{'|'.join(listed(key))})"


@cache
def pattern(key: str) -> re.Pattern[str]:
    """Compile a list into a pattern that matches any of its entries."""
    return re.compile(any_of(key))


@cache
def finder(key: str) -> re.Pattern[str]:
    """Compile a list into a pattern that finds an entry amid text, but not inside a longer word.

    Only Latin letters and digits make a word longer, since Chinese has no spaces.
    """
    outside_a_word = "(?:(?<![a-z0-9])|(?![a-z0-9]))"
    return re.compile(f"{outside_a_word}{any_of(key)}{outside_a_word}")
