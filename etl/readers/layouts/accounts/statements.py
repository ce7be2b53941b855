"""A table's entries become a firm's figures. What a label means depends on its statement."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace

from etl import words as known
from etl.context import ReadContext
from etl.errors import UnknownNamesError
from etl.parsing.cells import is_missing
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.accounts.arithmetic import (
    Sums,
    expenses_as_positive,
    is_before_depreciation,
    is_negative,
)
from etl.readers.layouts.accounts.spans import with_spans, year_of
from etl.readers.layouts.entries import Entry
from etl.tidy.figure import Figure
from etl.tidy.statement_lines import (
    LineItem,
    Statement,
    belongs,
    line_among,
    line_item,
    plain_label,
    statement_named,
)
from etl.tidy.vocabulary import ITEMS, find_item, suggestion

_SAID, _MISSING = -1, 99
"""These ranks stand before and after those of `LineItem`."""
_ITEM_BY_NATURE = {
    **dict.fromkeys(["materials", "production", "wages"], "cogs"),
    **dict.fromkeys(["depreciation", "depreciation_amortization"], "cogs"),
    **dict.fromkeys(["overheads", "selling", "general_admin"], "sga"),
}


@dataclass(frozen=True)
class _Line:
    """A statement's line is an entry, with the item that its label gives."""

    entry: Entry
    name: str
    bracketed: str
    statement: Statement | None
    said: str | None
    found: LineItem | None
    is_part: bool = False
    """A part is one of several lines that add up to their item."""

    @property
    def item(self) -> str:
        return self.found.item if self.found else ""

    @property
    def rank(self) -> int:
        return (
            self.found.rank if self.found and not is_missing(self.entry.figure.text) else _MISSING
        )

    @property
    def is_relative(self) -> bool:
        figure = self.entry.figure
        is_share = "%" in self.bracketed + figure.text and ITEMS[self.item].unit != "percent"
        return bool(CHANGE.search(self.bracketed.lower())) or (is_share and not figure.unit)

    @property
    def is_unsigned(self) -> bool:
        return not (is_missing(self.entry.figure.text) or is_negative(self.entry.figure.text))

    @property
    def is_unknown(self) -> bool:
        is_listed = line_among("below_operations", self.name) or line_among("no_costs", self.name)
        return is_number(self.entry.figure.text) and not (self.found or self.said or is_listed)

    def is_depreciation_in(self, statement: Statement) -> bool:
        return self.statement == statement and self.item.startswith("depreciation")

    def figure(self) -> Figure:
        figure, unit = self.entry.figure, self.bracketed if parse_unit(self.bracketed) else ""
        return replace(
            figure,
            quantity=self.item,
            unit=unit or figure.unit,
            captions=(figure.quantity, *figure.captions),
            unread="" if unit or self.said else self.bracketed,
            is_named_by_user=bool(self.said),
        )


def statement_of(table: Table, entries: list[Entry], context: ReadContext) -> Statement | None:
    """Name a table's statement by its title, else its sheet's name, else its rows."""
    above = [cell for line in table.titles for cell in line.filled]
    for text in (*table.header.filled[:1], *above, table.sheet.tab):
        if (named := statement_named(text)) and context.meaning(text) != "ignore":
            return named
    return "cash flow statement" if _looks_like_cash_flows(entries) else None


def _looks_like_cash_flows(entries: list[Entry]) -> bool:
    labels = {split_heading(entry.figure.quantity)[0] for entry in entries}
    rows = labels.union(*(entry.sections for entry in entries))
    items = {found.item for found in filter(None, map(line_item, labels))}

    def has(name: str) -> bool:
        return any(map(known.pattern(f"statements.{name}").fullmatch, map(plain_label, rows)))

    kinds = set(map(statement_named, rows)) - {None}
    is_income = items & {"gross_profit", "operating_income", "rd", "sga", "selling"}
    if has("start_cash_flows") and not is_income:
        kinds.add("cash flow statement")
    is_other = items & {"revenue", "cogs"} or has("total_assets")
    return kinds == {"cash flow statement"} and not is_other


def _lines(table: Table, entries: list[Entry], context: ReadContext) -> Iterator[_Line]:
    whole = statement_of(table, entries, context)
    for entry in entries:
        said, (name, bracketed) = entry.said(context), split_heading(entry.figure.quantity)
        statement = next(filter(None, map(statement_named, entry.sections)), whole)
        with table.at(entry.figure.line):
            is_named = said and said != "ignore"
            found = LineItem(find_item(str(said)).name, _SAID) if is_named else line_item(name)
        yield _Line(entry, name, bracketed, statement, said, found)


def years_with_cash_flows(table: Table, entries: list[Entry], context: ReadContext) -> set[str]:
    """List the years for which a cash flow statement gives depreciation, which is all of it."""
    return {
        year_of(line.entry.figure)
        for line in _lines(table, entries, context)
        if line.is_depreciation_in("cash flow statement") and line.rank < _MISSING
    }


def firm_figures(
    table: Table, entries: list[Entry], cash_flow_years: Set[str], context: ReadContext
) -> list[Figure]:
    sums, lines = Sums(table, context), list(_lines(table, entries, context))
    parts, is_gross = _costs_by_nature(lines, context), is_before_depreciation(entries, sums)
    _require_known_costs(table, lines, parts)
    lines = _with_moved_lines(lines, parts)
    reasons = [(line, _why_not(line, is_gross, cash_flow_years)) for line in lines]
    kept = [*parts, *(line for line, why in reasons if not why)]
    left_out = _left_out(reasons, parts)
    if left_out and not kept:
        raise _nothing_known(table, next(iter(left_out.values()))[0])
    for why, unused in left_out.items():
        context.leave_out(why, (entry.figure.quantity for entry in unused))
    chosen = [figure for same in _rivals(kept) for figure in _best(same, sums, context)]
    return with_spans(table, expenses_as_positive(chosen, context), entries, context)


def _left_out(reasons: list[tuple[_Line, str]], parts: list[_Line]) -> dict[str, list[Entry]]:
    """List the values that go into no figure, under the reason."""
    summed, left_out = {line.name for line in parts}, defaultdict(list)
    for line, why in reasons:
        if why and not is_missing(line.entry.figure.text) and line.name not in summed:
            left_out[why].append(line.entry)
    return left_out


def _rivals(lines: list[_Line]) -> list[list[_Line]]:
    """Group the lines that give one item for one firm and period."""
    rivals = defaultdict(list)
    for line in lines:
        figure = line.entry.figure
        rivals[figure.owner, line.item, figure.period, figure.months].append(line)
    return list(rivals.values())


def _best(rivals: list[_Line], sums: Sums, context: ReadContext) -> list[Figure]:
    """Take the best-ranked lines of one item. Parts, and lines given one meaning, are summed."""
    if any(line.is_part for line in rivals):
        return [sums.total(list(map(_Line.figure, rivals)))]
    said = [line for line in rivals if line.said]
    if len({line.name for line in said}) > 1:
        return [sums.total(list(map(_Line.figure, said)))]
    return _best_ranked(rivals, context)


def _best_ranked(rivals: list[_Line], context: ReadContext) -> list[Figure]:
    best = min(line.rank for line in rivals)
    others = (line.entry.figure.quantity for line in rivals if best < line.rank < _MISSING)
    context.leave_out("as another line gives the item", others)
    return [line.figure() for line in rivals if line.rank == best]


def _costs_by_nature(lines: list[_Line], context: ReadContext) -> list[_Line]:
    """Give the lines that add up to cost of sales and to SG&A, if it has no cost of sales."""
    own = [line for line in lines if line.statement in (None, "income statement") and not line.said]
    natures = [line_among("by_nature", line.name) or line.item for line in own]
    if "cogs" in natures or "materials" not in natures:
        return []
    context.note(
        "Costs are given by nature. Depreciation and all wages count as cost of sales, and other "
        'expenses as SG&A; --row "LABEL=ITEM" moves a line.'
    )
    return [
        replace(line, found=LineItem(_ITEM_BY_NATURE[nature], 0), is_part=True)
        for line, nature in zip(own, natures, strict=True)
        if nature in _ITEM_BY_NATURE
    ]


def _require_known_costs(table: Table, lines: list[_Line], parts: list[_Line]) -> None:
    """Ask about an unknown line amid the costs by nature, as their sum would lack it."""
    numbers = [part.entry.figure.line.number for part in parts]
    amid = set(range(min(numbers, default=0), max(numbers, default=0))) - set(numbers)
    for line in lines:
        if line.entry.figure.line.number in amid and line.is_unknown:
            problem = f"{line.name!r} stands amid the costs, and is no cost that pvcost knows."
            asks = (line.entry.naming(meaning) for meaning in ("cogs", "sga", "ignore"))
            raise table.refusal(line.entry.figure.line, problem, *asks)


def _with_moved_lines(lines: list[_Line], parts: list[_Line]) -> list[_Line]:
    """Where costs are by nature, add to them each line that the user has called a cost."""
    return [
        replace(line, is_part=True)
        if parts and line.said and line.item in ("cogs", "sga")
        else line
        for line in lines
    ]


def _why_not(line: _Line, is_before_depreciation: bool, cash_flow_years: Set[str]) -> str:
    if line.said:
        return "as asked" if line.said == "ignore" else ""
    if not line.found:
        return line_among("left_out", line.name) or "as names that pvcost does not know"
    is_gross = is_before_depreciation and line.item == "operating_income"
    reasons = {
        "as changes or shares": line.is_relative,
        f"as it means something else in the {line.statement}": not belongs(
            line.item, line.statement
        ),
        "as the cash flow statement has all of it": line.is_depreciation_in("income statement")
        and year_of(line.entry.figure) in cash_flow_years,
        "as it is before depreciation": is_gross,
        "as its sign is not clear": line.found.needs_minus and line.is_unsigned,
    }
    return next((why for why, holds in reasons.items() if holds), "")


def _nothing_known(table: Table, entry: Entry) -> UnknownNamesError:
    label = entry.figure.quantity
    problem = (
        f"{label!r} is not a name that pvcost knows.{suggestion(label, ITEMS)} "
        "`pvcost template firms` lists the items."
    )
    ask = entry.naming("revenue", "ITEM", "such as revenue")
    return UnknownNamesError(table.sheet.name, table.header.number, problem, ask)
