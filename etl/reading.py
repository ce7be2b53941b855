"""From a file's bytes to a batch of rows."""

from pathlib import Path

from etl.batch import Batch
from etl.context import ReadContext
from etl.errors import InputError
from etl.native import read_native
from etl.sheet import Sheet
from etl.text import decode, split_text

_EXPECTED = """No header that pvcost knows was found. It reads tables with these columns:
  series, region, period, value, unit, price_year, source_id
  firm, period, item, value, unit, source_id
  firm, name, cik, technology, diversified_from
  source_id, publisher, title, url, quality, note"""


def read_sheets(path: Path, context: ReadContext) -> list[Sheet]:
    text = decode(path.name, path.read_bytes(), context.options.encoding, context.notes)
    return [split_text(path.name, text)]


def read_batch(file_name: str, content: bytes, context: ReadContext) -> Batch:
    text = decode(file_name, content, context.options.encoding, context.notes)
    sheet = split_text(file_name, text)
    if not sheet.lines:
        raise InputError(file_name, None, "The file is empty.")
    batch = read_native(sheet, context)
    if batch is None:
        raise InputError(file_name, None, _EXPECTED)
    if not batch.records:
        raise InputError(file_name, None, "There is a header, but no values under it.")
    return batch
