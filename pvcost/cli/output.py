"""Rows on standard output: a table for people, CSV or JSON for programs."""

import io
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time
from decimal import Decimal
from typing import Any, Literal, TextIO

import typer

from pvcost.cli.terminal import say
from pvcost.display import Readable, table_lines
from warehouse.files.csv_text import write_csv

Format = Literal["table", "csv", "json"]
Rows = Iterable[Sequence[Any]]


def print_rows(names: Sequence[str], rows: Rows, style: Format = "table") -> None:
    {"table": _print_table, "csv": _print_csv, "json": _print_json}[style](names, rows)


def print_records(title: str, records: Sequence[Mapping[str, Any]]) -> None:
    """A titled table, or nothing if there are no records."""
    if records:
        typer.secho(f"\n{title}", bold=True)
        _print_table(list(records[0]), [list(record.values()) for record in records])


def print_result(result: Readable) -> None:
    follows_table = False
    for block in result._blocks():
        if isinstance(block, str):
            typer.echo("\n" * follows_table, nl=False)
            say(block)
        else:
            print_records(*block)
        follows_table = not isinstance(block, str)


def print_json(value: Any) -> None:
    print(json.dumps(_jsonable(value), indent=2), file=_output_for_programs())


def _output_for_programs() -> TextIO:
    """Standard output as UTF-8 whatever its code page, and with no line end rewritten."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    return sys.stdout


def _print_table(names: Sequence[str], rows: Rows) -> None:
    for line in table_lines(names, rows):
        print(line)


def _print_csv(names: Sequence[str], rows: Rows) -> None:
    write_csv(_output_for_programs(), names, rows)


def _print_json(names: Sequence[str], rows: Rows) -> None:
    keys, output = _distinct(names), _output_for_programs()
    separator = "\n"
    output.write("[")
    for row in rows:
        output.write(separator + json.dumps(_jsonable(dict(zip(keys, row, strict=True)))))
        separator = ",\n"
    output.write("\n]\n")


def _distinct(names: Sequence[str]) -> list[str]:
    """A join can repeat a column's name, and an object would keep only the last."""
    keys: list[str] = []
    for name in names:
        key, copy = name, 0
        while key in keys:
            copy += 1
            key = f"{name}_{copy}"
        keys.append(key)
    return keys


def _jsonable(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _jsonable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(entry) for entry in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date | time):
        return value.isoformat()
    return value if value is None or isinstance(value, int | str) else str(value)
