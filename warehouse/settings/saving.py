"""Writing a file's options into `pvcost.toml`, keeping the user's comments and order."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from warehouse.errors import SettingsError
from warehouse.files.integrity import whole_file
from warehouse.settings.model import Settings


def save_file_options(path: Path, pattern: str, options: Mapping[str, Any]) -> None:
    import tomlkit

    document = tomlkit.parse(path.read_text(encoding="utf-8-sig") if path.exists() else "")
    loading = document.setdefault("loading", tomlkit.table(is_super_table=True))
    loading.setdefault("files", tomlkit.table(is_super_table=True))[pattern] = dict(options)
    text = tomlkit.dumps(document)
    try:
        is_saved = pattern in Settings.model_validate(tomllib.loads(text)).loading.files
    except ValueError:
        is_saved = False
    if not is_saved:
        raise SettingsError(
            f"The file was loaded, but {path} has no room for its options. Add them by hand."
        )
    with whole_file(path) as pending:
        pending.write_text(text, encoding="utf-8")
