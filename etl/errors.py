"""Refusals of input, and the options that would settle them."""

from dataclasses import dataclass
from typing import Any

from warehouse.errors import PvcostError


@dataclass(frozen=True)
class Ask:
    """An option that may settle a refusal. It is tried before the user is told of it."""

    option: str
    """Its name in `LoadOptions`."""
    value: Any
    """Its value. With a blank, this is only one with which reading can go on."""
    blank: str | None = None
    """What stands for the value in a command, where only the user can know it."""
    hint: str = ""
    """What the blank is to be; or without one, what the option means, such as "it is JKS"."""


class CellError(ValueError):
    """One cell cannot be read. Whoever knows the file and line turns it into an `InputError`."""

    def __init__(self, problem: str, *asks: Ask) -> None:
        super().__init__(problem)
        self.asks = asks

    def in_file(self, file_name: str, line: int | None) -> "InputError":
        return InputError(file_name, line, str(self), *self.asks)


class InputError(PvcostError):
    """A file is refused. The message gives the file, the line, the cause and the remedy."""

    def __init__(self, file_name: str, line: int | None, problem: str, *asks: Ask) -> None:
        where = f"{file_name}, line {line}" if line else file_name
        super().__init__(f"{where}: {problem}")
        self.problem = problem
        self.asks = asks


class UnknownNamesError(InputError):
    """A table has no name that pvcost knows. Beside sheets that have, it is only left out."""


class NoValuesError(InputError):
    """A file was read, and nothing in it is left to store."""


class ReadingsError(InputError):
    """A file can be read in several ways, and its `asks` are all of them.

    Each is tried. If only one fits, or all give the same figures, the user is not asked.
    """


class CellReadingsError(CellError):
    """One cell can be read in several ways, and its `asks` are all of them."""

    def in_file(self, file_name: str, line: int | None) -> InputError:
        return ReadingsError(file_name, line, str(self), *self.asks)
