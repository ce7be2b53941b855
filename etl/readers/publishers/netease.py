"""Chinese statements from NetEase: items down, report dates across, with the unit in each label.

NetEase has closed the service. Files saved from it still load, and their citation has no address.
"""

import re
from collections.abc import Iterator

from etl.context import ReadContext
from etl.files.opening import Document
from etl.parsing.periods import is_moment
from etl.readers.publishers.citing import Citation
from etl.readers.publishers.publisher import Publisher
from etl.tidy.batch import Batch

_CITATION = Citation("netease", "NetEase Finance", "Statements", None, "secondary")
_STOCK_CODE = re.compile(r"(?<!\d)[036]\d{5}(?!\d)")


def _read(document: Document, context: ReadContext) -> Iterator[Batch]:
    for sheet in (sheet for sheet in document.sheets if len(sheet.lines) > 1):
        header, is_in_wan = sheet.lines[0], any("(万元)" in line.cell(0) for line in sheet.lines)
        if header.cell(0) == "报告日期" and is_moment(header.cell(1)) and is_in_wan:
            code = _STOCK_CODE.search(document.name)
            yield from _CITATION.read([sheet], context, firm=code and code[0])


PUBLISHER = Publisher("NetEase", _read)
