"""Results as a person reads them: as text in a terminal, and as tables in Jupyter."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from html import escape
from typing import Any

Records = Sequence[Mapping[str, Any]]
Block = str | tuple[str, Records]
"""A paragraph, or a table under its title."""

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


class Readable:
    """A result that prints as its `_blocks`, and not as its fields."""

    def _blocks(self) -> Iterator[Block]:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        """What a command would say on standard error."""
        return []

    def __repr__(self) -> str:
        return "\n\n".join(
            block if isinstance(block, str) else "\n".join([block[0], *table_lines(*_split(block))])
            for block in (*self._blocks(), *self._remarks())
            if isinstance(block, str) or block[1]
        )

    def _repr_html_(self) -> str:
        return "".join(
            f"<p>{escape(block)}</p>" if isinstance(block, str) else _html_table(block)
            for block in (*self._blocks(), *self._remarks())
            if isinstance(block, str) or block[1]
        )


def table_lines(names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[str]:
    from rich.cells import cell_len

    values = list(rows)
    lines = [list(names), *([readable(value) for value in row] for row in values)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    numeric = [any(_is_number(row[column]) for row in values) for column in range(len(names))]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        padding = (" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True))
        cells = zip(line, padding, numeric, strict=True)
        yield "  ".join(pad + cell if right else cell + pad for cell, pad, right in cells).rstrip()


def readable(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e5 <= abs(value) < 1e15 else f"{value:.6g}"
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return _CONTROL.sub(" ", text)


class Amount(str):
    """A number that is already written out, and still lines up as one."""


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal | Amount) and not isinstance(value, bool)


def _split(block: tuple[str, Records]) -> tuple[list[str], list[list[Any]]]:
    return list(block[1][0]), [list(record.values()) for record in block[1]]


def _html_table(block: tuple[str, Records]) -> str:
    def line(tag: str, cells: Iterable[Any]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(readable(cell))}</{tag}>' for cell in cells)}</tr>"

    names, rows = _split(block)
    body = "".join(line("td", row) for row in rows)
    return f"<p><b>{escape(block[0])}</b></p><table>{line('th', names)}{body}</table>"
