"""A commented `pvcost.toml`, written from the settings model so that the two cannot differ."""

import json
import re
from collections.abc import Iterator

from warehouse.settings.model import Settings
from warehouse.settings.section import Section

_HEADER = "## Settings for pvcost. To change one, remove the single # before it."


def settings_template() -> str:
    """Every setting with its description, commented out at its default."""
    return "\n".join([_HEADER, *_section_lines(Settings(), "")]) + "\n"


def _section_lines(section: Section, prefix: str) -> Iterator[str]:
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if value in (None, {}, []) and field.examples:
            value = field.examples[0]
        if isinstance(value, Section):
            yield from ("", f"## {field.description}", f"[{prefix}{name}]")
            yield from _section_lines(value, f"{prefix}{name}.")
        elif isinstance(value, dict):
            yield f"## {field.description}"
            entry_type = type(next(iter(value.values())))
            for key, entry_field in getattr(entry_type, "model_fields", {}).items():
                if entry_field.description:
                    yield f"##   {key}: {entry_field.description}"
            for key, entry in value.items():
                yield f"# {name}.{toml_key(key)} = {as_toml(entry)}"
        else:
            yield from (f"## {field.description}", f"# {name} = {as_toml(value)}")


def toml_key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else json.dumps(key)


def as_toml(entry: object) -> str:
    if not isinstance(entry, Section):
        return json.dumps(entry)
    pairs = entry.model_dump(exclude_none=True, exclude_unset=True).items()
    return "{ " + ", ".join(f"{key} = {json.dumps(value)}" for key, value in pairs) + " }"
