"""Each value of a table, with its label, its period and the words that apply to it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import Ask
from etl.files.sheet import Line
from etl.parsing.cells import is_missing, slug
from etl.parsing.numbers import is_number
from etl.parsing.period_headings import PeriodHeading, read_period_heading
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import CHANGE, read_phrase
from etl.parsing.places import place_of_code
from etl.readers.layouts.axes import Grid
from etl.readers.layouts.qualifiers import length_of
from etl.readers.layouts.roles import Roles, column_name, is_known
from etl.tidy.figure import Figure

_WHOLE_YEAR = (
    "annual",
    "avg",
    "average",
    "annual_average",
    "annual_avg",
    "full_year",
    "m13",
    "全年",
)
_TOTALS = ("total", "sum", "average", "mean", "grand_total", "subtotal", "合计")
_RELATIVE = re.compile(
    r"%|\b(percent(age)?s?|growth|margins|ratios|common.size|per (share|watt|w))\b|占比|"
    rf"{CHANGE.pattern}"
)


@dataclass(frozen=True, slots=True)
class Entry:
    figure: Figure
    """Its quantity is still the label, as the file has it."""
    column: int
    is_row: bool
    """Whether the label is its row's, and not its column's."""
    sections: tuple[str, ...] = ()
    """The headings among the rows above it, nearest first."""

    def said(self, context: ReadContext) -> str | None:
        """What the user has said of its label."""
        if self.is_row:
            return context.meaning(self.figure.quantity, line=self.figure.line.number)
        return context.meaning(self.figure.quantity, column=self.column + 1)


def entries_of(grid: Grid, roles: Roles, lines: list[Line], context: ReadContext) -> list[Entry]:
    columns, captioned = _value_columns(grid, roles, context), roles.qualifying("caption")
    unused = (column_name(grid, at) for at in roles.texts if at not in roles.qualifiers)
    context.leave_out("as columns that hold no figures of their own", unused)
    entries, sections, skipped = [], tuple[str, ...](), dict[str, list[str]]()
    for line in lines:
        if why := _why_not(grid, roles, line, context):
            if why == "heading":
                sections = (" ".join(line.filled), *sections)
            else:
                skipped.setdefault(why, []).append(f"line {line.number} ({line.filled[0][:40]})")
            continue
        if sections and _RELATIVE.search(sections[0].lower()) and _is_bare(line, roles, context):
            skipped.setdefault(f"as under {sections[0]!r}", []).append(line.filled[0])
            continue
        about_money = next((text for text in sections[:1] if _speaks_of_money(text)), "")
        shared = (*map(line.cell, captioned), about_money)
        for column in columns:
            figure = _figure(grid, roles, line, column, shared)
            is_row = roles.label is not None and figure.quantity == line.cell(roles.label)
            entries.append(Entry(figure, column, is_row, sections))
    for why, names in skipped.items():
        context.leave_out(why, names)
    return list(_with_parts_of_years(entries, context))


def _value_columns(grid: Grid, roles: Roles, context: ReadContext) -> list[int]:
    if not grid.periods:
        return roles.values
    columns = []
    for column in roles.values:
        if why := grid.periods[column].why_not:
            context.leave_out(why, [column_name(grid, column)])
        else:
            columns.append(column)
    # A foreign filer repeats its last period in dollars, for convenience.
    currencies = {at: _currency(grid, at) for at in columns}
    usual = next(iter(Counter(currencies.values()).most_common()), (None,))[0]
    periods = {at: (grid.periods[at].text, grid.periods[at].months) for at in columns}
    own = {periods[at] for at in columns if currencies[at] == usual}
    translated = [at for at in columns if currencies[at] not in (usual, "") and periods[at] in own]
    context.leave_out("as translations", (column_name(grid, at) for at in translated))
    return [at for at in columns if at not in translated]


def _currency(grid: Grid, column: int) -> str:
    texts = (grid.periods[column].unit, *grid.qualifiers[column])
    return next((min(named) for text in texts if (named := read_phrase(text).currencies)), "")


def _why_not(grid: Grid, roles: Roles, line: Line, context: ReadContext) -> str:
    if context.options.rows and context.meaning("", line=line.number) == "ignore":
        return "as asked"
    has_numbers = any(is_number(line.cell(at)) for at in roles.values)
    if grid.period_column is not None:
        text = line.cell(grid.period_column)
        if period := read_period_heading(text):
            return period.why_not
        is_total = slug(line.filled[0]) in _TOTALS
        return (
            "as notes or totals" if is_total or not (has_numbers or "value" in roles.fields) else ""
        )
    if has_numbers:
        return ""
    if not any(map(line.cell, roles.values)):
        return "heading" if len(line.filled) == 1 else ""
    is_text = not all(is_missing(line.cell(at)) for at in roles.values)
    return "as notes or totals" if is_text and not is_known(line.cell(roles.label)) else ""


def _is_bare(line: Line, roles: Roles, context: ReadContext) -> bool:
    """With no unit of its own, and nothing said of it, a row takes its meaning from above."""
    label = line.cell(roles.label)
    has_unit = line.cell(roles.fields.get("unit")) or read_phrase(label).units
    has_sign = any("%" in line.cell(at) for at in roles.values)
    return not (has_unit or has_sign or context.meaning(label, line=line.number))


def _speaks_of_money(text: str) -> bool:
    phrase = read_phrase(text)
    return bool(phrase.units or phrase.scales or phrase.unclear_scale or phrase.is_constant)


def _figure(grid: Grid, roles: Roles, line: Line, column: int, shared: tuple[str, ...]) -> Figure:
    def cell(field: str) -> str:
        return line.cell(roles.fields.get(field))

    heading = "" if grid.periods else grid.table.header.cell(column)
    period = grid.periods.get(column) or _period_down(grid, roles, line)
    region = cell("region")
    if len(region) == 2 and slug(grid.table.header.cell(roles.fields["region"])) == "geo":
        region = place_of_code(region)
    label = line.cell(roles.label) if roles.label is not None else heading
    captions = (heading if heading != label else "", period.unit, *grid.qualifiers.get(column, ()))
    return Figure(
        line,
        cell("firm") or region,
        label,
        period.text,
        line.cell(column),
        cell("unit"),
        cell("price_year"),
        cell("source_id"),
        months=_length(grid, roles, line, period),
        captions=tuple(filter(None, (*captions, *shared))),
    )


def _length(grid: Grid, roles: Roles, line: Line, period: PeriodHeading) -> int | None:
    for text in filter(None, map(line.cell, roles.qualifying("length"))):
        if (months := length_of(text)) is not None:
            return months
        if not part_of_year(text) and slug(text) not in ("m", "monthly", "month", "instant"):
            column = column_name(grid, roles.qualifying("length")[0])
            problem = (
                f"{text!r} is no length of period. Write 3, 6, 9 or 12 months, or leave it out."
            )
            raise grid.table.refusal(line, problem, Ask("columns", f"{column}=ignore"))
    return period.months


def _period_down(grid: Grid, roles: Roles, line: Line) -> PeriodHeading:
    text = line.cell(grid.period_column)
    period = read_period_heading(text) or PeriodHeading(text)
    lengths = map(line.cell, roles.qualifying("length") if period.text.isdecimal() else ())
    part = line.cell(roles.part) or next((each for each in lengths if part_of_year(each)), "")
    if not part or slug(part) in _WHOLE_YEAR:
        return period
    if re.search(r"\d\D+\d+\D+\d", period.text):  # Beside a whole date, it gives only the length.
        return replace(period, months=None if is_number(part) else length_of(part))
    if is_number(part):
        part = f"{grid.table.header.cell(roles.part)[0]}{part.removesuffix('.0')}"
    return replace(period, text=f"{_bare_year(period.text)} {part}")


def _bare_year(text: str) -> str:
    return re.sub(r"(\.0|年度?)$", "", text)


def _with_parts_of_years(entries: list[Entry], context: ReadContext) -> Iterator[Entry]:
    """Where one axis is years and the other months or quarters, a label is part of the period."""
    parts = {label: part_of_year(label) for label in {each.figure.quantity for each in entries}}
    if sum(map(bool, parts.values())) < 2:
        yield from entries
        return
    parts |= {label: "" for label in parts if slug(label) in _WHOLE_YEAR}
    if any(part and part.startswith("-") for part in parts.values()):
        parts |= {label: None for label, part in parts.items() if part and part.startswith("H")}
    context.leave_out("as no month or quarter", sorted(key for key in parts if parts[key] is None))
    for entry in entries:
        if (part := parts[entry.figure.quantity]) is not None:
            period = _bare_year(entry.figure.period) + part
            yield replace(entry, figure=replace(entry.figure, quantity="", period=period))
