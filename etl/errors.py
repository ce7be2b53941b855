"""Refusals of input."""

from warehouse.errors import PvcostError


class CellError(ValueError):
    """One cell cannot be read. Whoever knows the file and line turns it into an `InputError`."""


class InputError(PvcostError):
    """A file is refused. The message gives the file, the line, the cause and the remedy."""

    def __init__(self, file_name: str, line: int | None, problem: str) -> None:
        where = f"{file_name}, line {line}" if line else file_name
        super().__init__(f"{where}: {problem}")
