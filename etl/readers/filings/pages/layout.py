"""Turning a page's characters and rules into rows, with pdfplumber."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from pdfplumber.page import Page
from pdfplumber.table import Table, merge_edges

from etl.readers.filings import words
from etl.readers.filings.pages.rows import Cell, Row

Drawn = dict[str, Any]
"""A character, rule or rectangle, as pdfplumber describes it."""
Placed = tuple[float, Row]
"""A row, after its distance from the top of the page."""

THICKEST_RULE = 3
MOST_RULES = 10_000
"""A page with more is a drawing, in which the search for cells would take minutes."""
SUPERSCRIPT = 0.8
"""Characters smaller than this share of their neighbours are footnote marks."""
GROUPED_NUMBER = re.compile(r"\(?-?\d{1,3}(,\d{3})+(\.\d+)?\)?")
IN_NUMBERS = frozenset("0123456789()-")


def rows_of(page: Page) -> list[Row]:
    """List a page's rows from the top, without its running head and its number."""
    loose = [char for char in page.chars if char["upright"] and char["text"].strip()]
    placed: list[Placed] = []
    for table in _ruled_tables(page):
        for row in table.rows:
            boxes = [box for box in row.cells if box]
            contents = [[char for char in loose if _is_inside(char, box)] for box in boxes]
            if any(_stacks_figures(chars) for chars in contents):
                continue
            cells = [
                Cell(_text(chars), box[0], box[2])
                for box, chars in zip(boxes, contents, strict=True)
            ]
            if not row.cells[0]:  # The label is in a cell that began in a row above.
                cells.insert(0, Cell("", table.bbox[0], cells[0].left))
            placed.append((row.bbox[1], Row(tuple(cells), page.page_number, is_ruled=True)))
            taken = {id(char) for chars in contents for char in chars}
            loose = [char for char in loose if id(char) not in taken]
    placed += [(line[0]["top"], _unruled_row(line, page)) for line in _lines(loose)]
    rows = [row for _, row in sorted(placed, key=lambda each: each[0]) if row.text]
    return [row for at, row in enumerate(rows) if not _is_furniture(row, at, len(rows))]


def _is_furniture(row: Row, position: int, count: int) -> bool:
    if row.is_ruled or 2 <= position < count - 2:
        return False
    is_running_head = words.TITLE.search(row.text) and "。" not in row.text
    is_at_edge = position in (0, count - 1, count - 2) and len(row.cells) <= 4
    return bool(is_running_head or (is_at_edge and words.PAGE_NUMBER.fullmatch(row.text)))


def _ruled_tables(page: Page) -> list[Table]:
    # Shading is drawn as rectangles, whose sides would cut each cell into several.
    ruled = page.filter(lambda drawn: not _is_shading(drawn))
    if len(ruled.edges) > MOST_RULES:
        return []
    tables = ruled.find_tables()
    across = merge_edges(ruled.horizontal_edges, 3, 3, 3, 3)
    sides = [side for table in tables for side in _missing_sides(table, across)]
    return ruled.find_tables({"explicit_vertical_lines": sides}) if sides else tables


def _is_shading(drawn: Drawn) -> bool:
    is_filled_shape = drawn["object_type"] in ("rect", "curve") and not drawn["stroke"]
    return is_filled_shape and min(drawn["width"], drawn["height"]) > THICKEST_RULE


def _missing_sides(table: Table, across: Sequence[Drawn]) -> Iterator[Drawn]:
    """Close a table that is open at the left or right, where its horizontal rules end."""
    left, top, right, bottom = table.bbox
    rules = [rule for rule in across if top - 2 <= rule["top"] <= bottom + 2]
    start = min((rule["x0"] for rule in rules), default=left)
    end = max((rule["x1"] for rule in rules), default=right)
    for side, gap in ((start, left - start), (end, end - right)):
        if gap > 10:
            extent = {"x0": side, "x1": side, "top": top, "bottom": bottom, "height": bottom - top}
            yield {"object_type": "line", "width": 0, "doctop": top, **extent}


def _middle(char: Drawn) -> float:
    return (char["top"] + char["bottom"]) / 2


def _is_inside(char: Drawn, box: Sequence[float]) -> bool:
    return box[0] <= (char["x0"] + char["x1"]) / 2 < box[2] and box[1] <= _middle(char) < box[3]


def _lines(chars: Sequence[Drawn]) -> list[list[Drawn]]:
    lines: list[list[Drawn]] = []
    for char in sorted(chars, key=_middle):
        if lines and _middle(char) - _middle(lines[-1][0]) < 0.5 * char["size"]:
            lines[-1].append(char)
        else:
            lines.append([char])
    return [_without_overprint(line) for line in lines]


def _without_overprint(line: Sequence[Drawn]) -> list[Drawn]:
    """Order a line from the left. Bold type is sometimes the same character printed twice."""
    kept: list[Drawn] = []
    for char in sorted(line, key=lambda char: char["x0"]):
        if not kept or kept[-1]["text"] != char["text"] or char["x0"] - kept[-1]["x0"] > 1:
            kept.append(char)
    return kept


def _text_lines(chars: Sequence[Drawn]) -> list[str]:
    sizes = Counter(round(char["size"], 1) for char in chars)
    usual = max(sizes, key=lambda size: (sizes[size], size), default=0)
    full_size = [char for char in chars if char["size"] >= SUPERSCRIPT * usual]
    return ["".join(char["text"] for char in line) for line in _lines(full_size)]


def _text(chars: Sequence[Drawn]) -> str:
    return "".join(_text_lines(chars))


def _stacks_figures(chars: Sequence[Drawn]) -> bool:
    """Say whether a cell holds the figures of several rows that have no rule between them."""
    return sum(bool(GROUPED_NUMBER.fullmatch(line)) for line in _text_lines(chars)) > 1


def _unruled_row(line: Sequence[Drawn], page: Page) -> Row:
    runs = [[line[0]]]
    for char in line[1:]:
        if _is_new_run(runs[-1][-1], char):
            runs.append([])
        runs[-1].append(char)
    cells = [Cell(_text(run), run[0]["x0"], run[-1]["x1"]) for run in runs]
    while len(cells) > 1 and _continues_label(cells[0], cells[1]):
        cells[:2] = [Cell(cells[0].printed + cells[1].printed, cells[0].left, cells[1].right)]
    if cells[0].left > page.width / 4 and words.NO_LABEL.fullmatch(cells[0].text):
        cells.insert(0, Cell("", 0, 0))
    return Row(tuple(cells), page.page_number, is_ruled=False)


def _is_new_run(before: Drawn, char: Drawn) -> bool:
    is_between_numbers = before["text"] in IN_NUMBERS and char["text"] in IN_NUMBERS
    return char["x0"] - before["x1"] > (0.2 if is_between_numbers else 0.7) * before["size"]


def _continues_label(label: Cell, cell: Cell) -> bool:
    """Say whether a gap lies within a label: after its numbering, or spacing out its characters."""
    is_numbering = label.text.isdigit() or words.LABEL_PREFIX.fullmatch(label.text)
    return bool(words.CHINESE.match(cell.text) and (is_numbering or len(cell.text) == 1))
