"""Reading `pvcost.toml`, and saying what is wrong with it."""

import difflib
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from warehouse.errors import SettingsError
from warehouse.settings.model import Settings
from warehouse.settings.remembering import remember_notify
from warehouse.settings.section import Section


def read_settings(path: Path) -> Settings:
    """The settings in `path`, or the defaults where there is no such file.

    Whom they tell of failures is remembered, for the day when the file has a mistake.
    """
    if not path.exists():
        return Settings()
    try:
        settings = settings_in(path.read_text(encoding="utf-8-sig"), str(path))
    except OSError as error:
        raise SettingsError(f"{path} cannot be read: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise SettingsError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    remember_notify(path, settings.notify)
    return settings


def settings_in(text: str, name: str) -> Settings:
    """Read settings from TOML. `name` is what an error calls them."""
    try:
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(f"{name} is not valid TOML: {error}") from None
    except ValidationError as error:
        problems = "\n".join(f"  {_explain(dict(problem))}" for problem in error.errors())
        raise SettingsError(f"{name} cannot be used:\n{problems}") from None


def _explain(problem: dict[str, Any]) -> str:
    name = ".".join(str(part) for part in problem["loc"])
    if problem["type"] == "extra_forbidden":
        near = difflib.get_close_matches(name, list(setting_names(Settings)), n=1)
        return f"{name}: no such setting." + (f" Did you mean {near[0]}?" if near else "")
    if problem["type"] == "value_error":
        return f"{name}: {problem['ctx']['error']}."
    if problem["type"] == "missing":
        return f"{name}: must be given."
    return f"{name} = {problem['input']!r}: {problem['msg']}."


def setting_names(section: type[Section], prefix: str = "") -> Iterator[str]:
    for name, field in section.model_fields.items():
        yield prefix + name
        if isinstance(field.default, Section):
            yield from setting_names(type(field.default), f"{prefix}{name}.")
