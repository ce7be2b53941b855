"""Refusals of input."""

from dataclasses import dataclass
from typing import Any

from warehouse.errors import PvcostError


@dataclass(frozen=True)
class Ask:
    """An option that would settle a refusal."""

    option: str
    """Its name in `LoadOptions`."""
    value: Any
    """One with which reading can go on, to find what else is missing."""
    blank: str | None = None
    """What stands for it in a command, where only the user can know it."""
    hint: str = ""


class CellError(ValueError):
    """One cell cannot be read. Whoever knows the file and line turns it into an `InputError`."""

    def __init__(self, problem: str, ask: Ask | None = None) -> None:
        super().__init__(problem)
        self.ask = ask


class InputError(PvcostError):
    """A file is refused. The message gives the file, the line, the cause and the remedy."""

    def __init__(
        self, file_name: str, line: int | None, problem: str, ask: Ask | None = None
    ) -> None:
        where = f"{file_name}, line {line}" if line else file_name
        super().__init__(f"{where}: {problem}")
        self.problem = problem
        self.ask = ask


class UnknownNamesError(InputError):
    """A table has no name that pvcost knows. Beside sheets that have, it is only left out."""
