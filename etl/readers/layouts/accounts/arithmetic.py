"""A statement's lines are added up, checked against each other and given their signs."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import CellError
from etl.parsing.cells import is_missing
from etl.parsing.headings import split_heading
from etl.parsing.numbers import infer_decimal_mark, is_number, parse_number
from etl.parsing.table import Table
from etl.readers.layouts.entries import Entry
from etl.tidy.figure import Figure
from etl.tidy.statement_lines import line_among, line_item
from etl.tidy.vocabulary import EXPENSES

CHINESE = re.compile("[一-鿿]")
_LINES_SAMPLED = 200
_NEARLY = 0.25


@dataclass(frozen=True)
class Sums:
    """Sums are made from a table's cells, with the table's decimal mark."""

    table: Table
    context: ReadContext

    def number(self, figure: Figure) -> float:
        cells = (cell for line in self.table.body[:_LINES_SAMPLED] for cell in line.cells)
        usual = self.table.sheet.point_is_usual
        mark = self.context.options.decimal or infer_decimal_mark(cells, point_is_usual=usual)
        with self.table.at(figure.line):
            return parse_number(figure.text, mark).value

    def total(self, parts: list[Figure]) -> Figure:
        """Add up lines. With the first missing the total is, and any other is nil, with a note."""
        first, given = parts[0], [part for part in parts if not is_missing(part.text)]
        if is_missing(first.text):
            return first
        with self.table.at(first.line):
            if len({part.unit for part in given}) > 1:
                raise CellError(f"The lines that add up to {first.quantity} differ in their units.")
        self.context.note(
            f"{first.quantity} is the sum of: {'; '.join(each.captions[0] for each in parts)}."
        )
        for part in (part for part in parts if part not in given):
            self.context.note(f"{part.captions[0]} is empty in {part.period}, and counts as nil.")
        return replace(first, value=round(sum(map(self.number, given)), 9))


def is_before_depreciation(entries: list[Entry], sums: Sums) -> bool:
    """Say whether operating profit reaches the profit before tax only once depreciation is paid."""
    by_period: dict[tuple[str, str], dict[str, Figure]] = defaultdict(dict)
    for figure in (entry.figure for entry in entries):
        if is_number(figure.text) and (name := _name_in_sums(figure.quantity)):
            by_period[figure.owner, figure.period][name] = figure
    needed = {"operating_income", "depreciation", "pretax_profit"}
    complete = [lines for lines in by_period.values() if needed <= lines.keys()]
    verdicts = [_gap_is_depreciation(lines, sums) for lines in complete[:_LINES_SAMPLED]]
    return sum(verdicts) > len(verdicts) * (1 - _NEARLY)


def _name_in_sums(label: str) -> str | None:
    name = split_heading(label)[0]
    found = line_item(name)
    return (
        found.item.removesuffix("_amortization") if found else line_among("below_operations", name)
    )


def _gap_is_depreciation(lines: dict[str, Figure], sums: Sums) -> bool:
    amount = {name: sums.number(figure) for name, figure in lines.items()}
    gap = amount["operating_income"] + amount.get("other_income", 0) - amount["pretax_profit"]
    depreciation, interest = abs(amount["depreciation"]), abs(amount.get("interest", 0))
    return abs(gap - interest - depreciation) < _NEARLY * depreciation


def is_negative(value: str | float) -> bool:
    if not isinstance(value, str):
        return value < 0
    return any(sign in value[:5] for sign in "(-−–") or value.endswith("-")


def _is_signed_expense(figure: Figure) -> bool:
    is_loss = figure.quantity == "writedown_outside_cogs" and CHINESE.search(figure.captions[0])
    has_sign = is_number(figure.text) and str(figure.value).strip("0.,")
    return bool(has_sign and (figure.quantity in EXPENSES or is_loss))


def expenses_as_positive(figures: list[Figure], context: ReadContext) -> list[Figure]:
    """Turn the expenses that are negative throughout, and likewise a Chinese write-down."""
    signs: dict[tuple[str, str], set[bool]] = defaultdict(set)
    for figure in filter(_is_signed_expense, figures):
        signs[figure.owner, figure.captions[0]].add(is_negative(figure.value))
    negative = {key for key, seen in signs.items() if seen == {True}}
    if names := ", ".join(dict.fromkeys(label for _, label in sorted(negative))):
        context.note(f"Shown as negative throughout, and stored as positive: {names}.")
    return [
        replace(each, sign=-1) if (each.owner, each.captions[0]) in negative else each
        for each in figures
    ]
