"""What the readers make of a file, with no warehouse."""

import csv
import io
import tempfile
from pathlib import Path

import openpyxl
import pytest

from etl.context import ReadContext
from etl.errors import InputError
from etl.options import LoadOptions
from etl.readers.recognising import read_file
from tests.support.files import write


def records(content, name="table.csv", **options):
    """Each figure's record by its key. `content` is a file's path, its text or its bytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = content if isinstance(content, Path) else write(folder, name, content)
        with read_file(path, ReadContext(LoadOptions(**options))) as reading:
            return {
                tuple(record[column] for column in batch.layout.key): record
                for batch in reading.batches
                if "period" in batch.layout.key
                for record in batch.records
            }


def values(content, name="table.csv", **options):
    """Each figure in its standard unit."""
    return {
        key: float(f"{record['value'] * record['unit_factor']:.12g}")
        for key, record in records(content, name, **options).items()
    }


def notes(content, name="table.csv", **options):
    with tempfile.TemporaryDirectory() as folder:
        path = content if isinstance(content, Path) else write(folder, name, content)
        with read_file(path, context := ReadContext(LoadOptions(**options))):
            return " ".join(context.notes)


def summary(content, name="table.csv", **options):
    """Each series on a line: `name unit: period=value ...`, with any price year after the unit."""
    lines = {}
    for record in records(content, name, **options).values():
        names = [record[each] for each in ("series", "region", "firm", "item") if each in record]
        key = " ".join(
            map(str, filter(None, [*names, record["standard_unit"], record.get("price_year")]))
        )
        lines.setdefault(key, []).append(
            f"{record['period']}={record['value'] * record['unit_factor']:.10g}"
        )
    return "; ".join(f"{key}: {' '.join(sorted(values))}" for key, values in sorted(lines.items()))


def refusal(content, name="table.csv", **options):
    with pytest.raises(InputError) as raised:
        records(content, name, **options)
    return str(raised.value)


def delimited(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()
