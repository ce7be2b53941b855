"""The settings of a scenario: those in `pvcost.toml`, with some changed."""

import difflib
import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import tomlkit

from warehouse.errors import SettingsError
from warehouse.settings.model import Settings
from warehouse.settings.reading import read_settings, setting_names, settings_in


def changed_settings(path: Path, changes: Mapping[str, object]) -> tuple[Settings, str]:
    """Give the changed settings and their TOML. A key is dotted, as `esp.cost_of_capital` is."""
    current = read_settings(path).model_dump(exclude_none=True)
    document = tomlkit.parse(path.read_text(encoding="utf-8-sig") if path.exists() else "").unwrap()
    for key, value in changes.items():
        section, name, *inner = _parts(key)
        table: MutableMapping[str, Any] = document.setdefault(section, {})
        if inner:  # A table in the file replaces the default one, so it starts from that.
            table.setdefault(name, current[section].get(name, {}))
        *outer, last = name, *inner
        for part in outer:
            table = table.setdefault(part, {})
            if not isinstance(table, dict):
                raise SettingsError(f"{key}: {part} has no parts.")
        table[last] = _typed(value)
    try:
        text = tomlkit.dumps(document)
    except ValueError as error:
        raise SettingsError(f"A setting's value cannot be used: {error}.") from None
    return settings_in(text, "The scenario's settings"), text


def _parts(key: str) -> list[str]:
    parts = [part.strip().strip('"') for part in key.split(".")]
    names = [name for name in setting_names(Settings) if "." in name]
    if ".".join(parts[:2]) in names:
        return parts

    def likeness(name: str) -> float:
        tries = (name, name.partition(".")[2])
        return max(difflib.SequenceMatcher(None, key, each).ratio() for each in tries)

    raise SettingsError(f"{key}: no such setting. Did you mean {max(names, key=likeness)}?")


def _typed(value: object) -> object:
    """Read text as TOML would, and a percentage as its fraction. Other text stays text."""
    if not isinstance(value, str):
        return value.tolist() if hasattr(value, "tolist") else value
    with suppress(InvalidOperation):
        if value.endswith("%"):
            return float(Decimal(value[:-1]) / 100)
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(f"value = {value}")["value"]
    return value
