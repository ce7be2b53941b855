"""Failures that a user can mend. The command line prints these without a traceback."""


class PvcostError(Exception):
    """A failure whose message says what is wrong and what to do about it."""


class SettingsError(PvcostError):
    """`pvcost.toml` cannot be used."""


class WarehouseBusyError(PvcostError):
    """Another process is writing to the warehouse."""


class WarehouseFormatError(PvcostError):
    """The file is not a warehouse that this release can open."""


class DataCheckError(PvcostError):
    """The data hold something impossible, so nothing was published."""
