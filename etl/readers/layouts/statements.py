"""A firm's figures from a table's entries. What a label means depends on its statement."""

import re
from collections import defaultdict
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import Ask, CellError, UnknownNamesError
from etl.parsing.cells import is_missing
from etl.parsing.headings import split_heading
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import YEAR_TO_DATE, read_period_heading, spans_in
from etl.parsing.periods import MONTHS_IN, grain_of, parse_moment
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.entries import Entry
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure
from etl.tidy.statement_lines import (
    WHY_NOT,
    LineItem,
    Statement,
    belongs,
    line_item,
    plain_label,
    statement_named,
)
from etl.tidy.vocabulary import EXPENSES, ITEMS, find_item, is_balance, suggestion

_CHINESE = re.compile("[一-鿿]")
_DAY = re.compile(r"(?i)\b(?:ended|ending) ([a-z]{3,9}\.? \d\d?|\d\d? [a-z]{3,9})\b")
# With no revenue above it, net income is where a cash flow statement starts.
_OF_CASH_FLOWS = re.compile(
    r"(net )?cash (\w+ )?(from|by|in) |net (income|loss|profit)|profit (before tax|for the)|净利润"
)
_NOT_CASH_FLOWS = re.compile(r"total assets|资产总计")


def statement_of(table: Table, entries: list[Entry], context: ReadContext) -> Statement | None:
    """By its title, else its sheet's name, else its rows."""
    above = [cell for line in table.titles for cell in line.filled]
    for text in (*table.header.filled[:1], *above, table.sheet.tab):
        if (named := statement_named(text)) and context.meaning(text) != "ignore":
            return named
    labels = {split_heading(entry.figure.quantity)[0] for entry in entries}
    rows = labels | {text for entry in entries for text in entry.sections}
    items = {found.item for label in labels if (found := line_item(label))}
    is_other = items & {"revenue", "cogs"} or any(
        _NOT_CASH_FLOWS.search(plain_label(each)) for each in rows
    )
    kinds = set(map(statement_named, rows)) - {None}
    is_income = items & {"gross_profit", "operating_income", "rd", "sga", "selling"}
    if not is_income and any(_OF_CASH_FLOWS.match(plain_label(each)) for each in rows):
        kinds.add("cash flow statement")
    return "cash flow statement" if kinds == {"cash flow statement"} and not is_other else None


def firm_figures(
    table: Table, entries: list[Entry], context: ReadContext, *, has_cash_flows: bool
) -> list[Figure]:
    """`has_cash_flows`: whether the file has a cash flow statement, whose depreciation is whole."""
    whole = statement_of(table, entries, context)
    ranked: dict[tuple[str, ...], list[tuple[int, Figure, str]]] = defaultdict(list)
    left_out: dict[str, list[str]] = defaultdict(list)
    for entry in entries:
        figure, said = entry.figure, entry.said(context)
        name, unit = split_heading(figure.quantity)
        statement = next(filter(None, map(statement_named, entry.sections)), whole)
        with table.at(figure.line):
            found = (
                LineItem(find_item(said).name, -1) if said and said != "ignore" else line_item(name)
            )
        why = _why_not(found, name, unit, figure, statement, has_cash_flows) if not said else ""
        if why or said == "ignore" or not found:
            left_out[why or "as asked"] += [] if is_missing(figure.text) else [figure.quantity]
            continue
        own = unit if parse_unit(unit) else ""
        named = replace(
            figure,
            quantity=found.item,
            unit=own or figure.unit,
            captions=figure.captions if said else (figure.quantity, *figure.captions),
            unread="" if own or said else unit,
        )
        key = figure.owner, found.item, figure.period, str(figure.months)
        ranked[key].append((99 if is_missing(figure.text) else found.rank, named, figure.quantity))
    if not ranked and any(left_out.values()):
        raise _nothing_known(table, next(label for labels in left_out.values() for label in labels))
    chosen = []
    for rivals in ranked.values():
        best = min(rank for rank, _, _ in rivals)
        chosen += [(figure, label) for rank, figure, label in rivals if rank == best]
        left_out["as another line gives the item"] += [
            label for rank, _, label in rivals if best < rank < 99
        ]
    for why, labels in left_out.items():
        context.leave_out(why, labels)
    return _with_spans(table, _expenses_as_positive(chosen, context), entries, context)


def _why_not(
    found: LineItem | None,
    name: str,
    unit: str,
    figure: Figure,
    statement: Statement | None,
    has_cash_flows: bool,
) -> str:
    if not found:
        return WHY_NOT.get(plain_label(name), "as names that pvcost does not know")
    is_share = "%" in unit + figure.text and ITEMS[found.item].unit != "percent"
    if CHANGE.search(unit.lower()) or (is_share and not figure.unit):
        return "as changes or shares"
    if not belongs(found.item, statement):
        return (
            f"as it means something else in a{'n' * (statement == 'income statement')} {statement}"
        )
    if has_cash_flows and statement == "income statement" and found.item.startswith("depreciation"):
        return "as the cash flow statement has all of it"
    if found.needs_minus and not (is_missing(figure.text) or _is_negative(figure.text)):
        return "as its sign is not clear"
    return ""


def _nothing_known(table: Table, label: str) -> UnknownNamesError:
    problem = (
        f"{label!r} is not a name that pvcost knows.{suggestion(label, ITEMS)} Say what it is, as "
        "in "
        f'--row "{label}=revenue"; `pvcost template firms` lists the items.'
    )
    ask = Ask("rows", f"{label}=revenue", f"{label}=ITEM", "such as revenue")
    return UnknownNamesError(table.sheet.name, table.header.number, problem, ask)


def _is_negative(text: str) -> bool:
    return any(sign in text[:5] for sign in "(-−–") or text.endswith("-")


def _expenses_as_positive(chosen: list[tuple[Figure, str]], context: ReadContext) -> list[Figure]:
    """Statements often show an expense as negative throughout. So do Chinese ones a write-down."""
    signs: dict[tuple[str, str], set[bool]] = defaultdict(set)
    for figure, label in chosen:
        is_loss = figure.quantity == "writedown_outside_cogs" and _CHINESE.search(label)
        if (
            (figure.quantity in EXPENSES or is_loss)
            and is_number(figure.text)
            and figure.text.strip("0.,")
        ):
            signs[figure.owner, label].add(_is_negative(figure.text))
    negative = {key for key, seen in signs.items() if seen == {True}}
    if names := ", ".join(dict.fromkeys(label for _, label in sorted(negative))):
        context.note(f"Shown as negative throughout, and stored as positive: {names}.")
    return [
        replace(each, sign=-1) if (each.owner, label) in negative else each
        for each, label in chosen
    ]


def _with_spans(
    table: Table, figures: list[Figure], entries: list[Entry], context: ReadContext
) -> list[Figure]:
    """How long each flow runs, where a title says so and its own heading does not."""
    own = {text for entry in entries for text in entry.figure.captions}
    titles = " ".join(
        text for text in titles_of(table, context, above_only=True) if text not in own
    )
    spans, day = spans_in(titles), _DAY.search(titles)
    is_chinese = any(_CHINESE.search(entry.figure.quantity) for entry in entries)
    has_one_end = len({re.sub(r"\d{4}", "", figure.period) for figure in figures}) == 1

    def spanned(figure: Figure) -> Figure:
        is_year = figure.period.isdecimal() and len(figure.period) == 4
        if (
            is_year
            and day
            and len(spans) == 1
            and (dated := read_period_heading(f"{day[1]} {figure.period}"))
        ):
            figure = replace(figure, period=dated.text)
        if is_balance(figure.quantity) or not read_period_heading(figure.period):
            return figure
        length, months = _months_named(figure.period), figure.months
        if months is None and spans - {12}:
            months = min(spans) if len(spans) == 1 else -1
        elif months is None and spans and length == 1 and has_one_end:
            months = 12
        elif months is None and is_chinese and length == 1 and context.options.year_to_date is None:
            months = YEAR_TO_DATE  # As all Chinese reports are.
        is_odd = months == -1 or (months in (3, 6, 9) and length == 12)
        if is_odd or (figure.months is None and months in (6, 9) and length == 3):
            problem = (
                "These figures are for part of a year, and their headings do not say which. Head "
                "each as in 2024Q2, 2024H1 or 9M2024, or waive the title with --row."
            )
            raise table.refusal(table.header, problem)
        return replace(figure, months=months)

    return list(map(spanned, figures))


def _months_named(period: str) -> int:
    """A date, like a month, names only where a period ends."""
    try:
        moment = parse_moment(period)
    except CellError:
        return 1
    return MONTHS_IN[grain_of(moment)] if isinstance(moment, str) else 1
