"""Failures that a user can mend. The command line prints these without a traceback."""

from pathlib import Path
from typing import Self


class PvcostError(Exception):
    """A failure whose message says what is wrong and what to do about it."""


class SettingsError(PvcostError):
    """`pvcost.toml` cannot be used."""


class WarehouseBusyError(PvcostError):
    """Another process is writing to the warehouse."""


class WarehouseFormatError(PvcostError):
    """The file is not a warehouse that this release can open."""


class WarehouseDamagedError(WarehouseFormatError):
    """The warehouse file cannot be read, in whole or in part, or is some other file."""

    @classmethod
    def of(cls, path: Path, problem: str, cause: Exception | None = None) -> Self:
        said = f"\nDuckDB says: {str(cause).partition(' See also')[0]}" if cause else ""
        return cls(
            f"{path} {problem}. To build it again from the archive, keeping this file:\n"
            f"  {_restore_command(path)}{said}"
        )


class WarehouseMissingError(PvcostError):
    """The home has loaded files, and its warehouse is gone."""

    @classmethod
    def of(cls, path: Path, archive: Path) -> Self:
        return cls(
            f"{path} is missing, but {archive} has files that were loaded into it. "
            f"To build it again from them:\n  {_restore_command(path)}\n"
            "To start afresh from the bundled figures instead, move the archive out of the home."
        )


def _restore_command(warehouse: Path) -> str:
    return f'pvcost restore --home "{warehouse.parent}"'


class DataCheckError(PvcostError):
    """The data hold something impossible, so nothing was published."""
