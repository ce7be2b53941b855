"""The last `[notify]` that worked, kept beside `pvcost.toml` to report a mistake in that file.

It holds no secret: the password and the webhook's address are only ever in the environment.
"""

import tomllib
from contextlib import suppress
from pathlib import Path

from warehouse.files.integrity import whole_file
from warehouse.settings.operations import Notify


def remember_notify(settings_path: Path, notify: Notify) -> None:
    """Write only when it has changed. A full disk or a read-only home is no reason to stop."""
    path = _memory_of(settings_path)
    if notify != (_remembered(path) or Notify()):
        with suppress(OSError), whole_file(path) as pending:
            pending.write_text(notify.model_dump_json(exclude_defaults=True), encoding="utf-8")


def last_working_notify(settings_path: Path) -> Notify:
    """Give the remembered section; else the file's own, if the mistake lies outside it."""
    if remembered := _remembered(_memory_of(settings_path)):
        return remembered
    try:
        sections = tomllib.loads(settings_path.read_text(encoding="utf-8-sig"))
        return Notify.model_validate(sections.get("notify", {}))
    except (OSError, ValueError):
        return Notify()  # The webhook needs no settings.


def _memory_of(settings_path: Path) -> Path:
    return settings_path.with_name(".last-notify.json")


def _remembered(path: Path) -> Notify | None:
    try:
        return Notify.model_validate_json(path.read_bytes())
    except (OSError, ValueError):
        return None
