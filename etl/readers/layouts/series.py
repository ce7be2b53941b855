"""Market figures from a table's entries. A label may name a series, a place or a statistic."""

import re
from dataclasses import dataclass, replace

from etl.context import ReadContext
from etl.errors import Ask, InputError, UnknownNamesError
from etl.parsing.cells import is_missing, slug, words
from etl.parsing.headings import split_heading
from etl.parsing.period_headings import ESTIMATE
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.entries import Entry
from etl.readers.layouts.fields import field_of
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import SERIES, find_series, suggestion

_AVERAGE = re.compile(r"\b(average|avg|mean|mid)\b|均价|平均价?")
_EXTREME = re.compile(
    r"\b(low|high|min|max|minimum|maximum|open|vol|volume)\b|最[高低]价?|[高低]点"
)
_DERIVED = re.compile(r"\b(inflation|growth|change|chg|share|rank)\b|涨跌")
_ADDITIONS = re.compile(r"\b(additions?|added|newly|new (capacity|install\w*))\b|新增")
_NO_PLACE = re.compile(
    rf"\b({ESTIMATE}|scenarios?|case|base|baseline|reference|central|medium|moderate|advanced|"
    r"conservative|optimistic|pessimistic|best|worst|policies|pledges|zero|actual|total|other|sum|"
    r"prices?|costs?|value|index|capacity|spot|close|solar|modules?|cells?|wafers?|\w*silicon|"
    r"silver|mono|multi|poly|residential|commercial|utility|bull|bear|upside|downside|fast|slow)\b"
)


@dataclass(frozen=True)
class _Label:
    text: str
    name: str
    series: str = ""
    """A known one, or what the user said."""
    place: str = ""
    unit: str = ""
    unread: str = ""
    is_said: bool = False
    is_row: bool = False

    @property
    def plain(self) -> str:
        return words(self.text)


def market_figures(
    table: Table, entries: list[Entry], context: ReadContext, *, all_are_meant: bool
) -> list[Figure]:
    """`all_are_meant`: the labels stand under a heading such as `series`."""
    keys = [_key(entry, context) for entry in entries]
    labels: dict[object, _Label] = {}
    for key, entry in zip(keys, entries, strict=True):
        if key not in labels and not is_missing(entry.figure.text):
            labels[key] = _read_label(entry, context)
    has_owners = any(entry.figure.owner for entry in entries)
    free = [label for label in labels.values() if label.series != "ignore"]
    context.leave_out("as asked", (label.text for label in labels.values() if label not in free))
    if all_are_meant and not (context.options.series and len(free) == 1 and not free[0].series):
        used = {label: replace(label, series=label.series or label.name) for label in free}
    else:
        used = _choose(table, free, has_owners, context)
    said = (text.lower() for text in titles_of(table, context))
    titles = " ".join(text for text in said if not text.startswith("source"))
    for label in used.values():
        _refuse_other_meaning(table, label, titles, context)
    meanings = {key: used[label] for key, label in labels.items() if label in used}
    figures = [
        _figure(entry.figure, meanings[key], table, context)
        for key, entry in zip(keys, entries, strict=True)
        if key in meanings
    ]
    new = {each.owner for each in figures if each.owner and not context.is_region(each.owner)}
    if new and not all_are_meant:
        context.note(f"New regions, which the models do not read: {'; '.join(sorted(new))}.")
    return figures if all_are_meant else _without_empty_capacity(figures, context)


def _key(entry: Entry, context: ReadContext) -> object:
    """Columns with one heading are still two columns."""
    if entry.is_row:
        return entry.figure.quantity, entry.said(context) if context.options.rows else None
    return (
        entry.figure.quantity,
        entry.column if entry.figure.quantity else None,
        entry.said(context),
    )


def _read_label(entry: Entry, context: ReadContext) -> _Label:
    text, said = entry.figure.quantity, entry.said(context)
    name, unit = split_heading(text)
    over = () if entry.is_row else entry.figure.captions
    label = _Label(text, name, unit=unit if parse_unit(unit) else "", is_row=entry.is_row)
    if said == "region":
        return replace(label, place=name if label.unit else text, is_said=True)
    if said is not None and said != "value":
        series = said if said in ("", "ignore") else find_series(said).name
        return replace(label, series=series or context.options.series or "", is_said=True)
    if unit and not label.unit and context.is_region(unit):
        label = replace(label, place=unit)
    elif not (label.unit or _AVERAGE.fullmatch(unit.lower()) or _EXTREME.fullmatch(unit.lower())):
        label = replace(label, unread=unit)
    if place := next(
        (each for each in over if not parse_unit(each) and context.is_region(each)), ""
    ):
        label = replace(label, place=label.place or place)
    series, place = _series_and_place(name, context)
    if not series and (
        group := next(
            filter(None, (SERIES.get(slug(split_heading(each)[0])) for each in over)), None
        )
    ):
        # Under `Module price` stand `Low` and `High`, or `China` and `India`.
        place = name if context.is_region(name) else ""
        series = group.name if place or not _core(name) else ""
    return replace(label, series=series, place=place or label.place)


def _core(name: str) -> list[str]:
    plain = re.sub(r"\b(real|nominal|spot)\b", "", words(name))
    return _AVERAGE.sub("", _EXTREME.sub("", plain)).split()


def _series_and_place(name: str, context: ReadContext) -> tuple[str, str]:
    """As in `Module price`, `China module price` or `Average module price in India`."""
    if known := SERIES.get(slug(name)):
        return known.name, ""
    core = _core(name)
    for cut in range(len(core) + 1):
        for series, rest in ((core[:cut], core[cut:]), (core[cut:], core[:cut])):
            place = " ".join(rest).removeprefix("in ")
            if (known := SERIES.get("_".join(series))) and (not place or context.is_region(place)):
                return known.name, place.title()
    return "", ""


def _choose(
    table: Table, labels: list[_Label], has_owners: bool, context: ReadContext
) -> dict[_Label, _Label]:
    """The labels to use, each with its series and place."""
    wanted = find_series(context.options.series).name if context.options.series else ""
    named = [
        label
        for label in labels
        if label.series and (not wanted or label.series == wanted or label.is_said)
    ]
    if named:
        used = _one_for_each_series(table, named, context)
    elif not labels:
        return {}
    elif wanted:
        unknown = [label for label in labels if not label.series]
        used = _of_one_series(table, unknown, labels, has_owners, context)
    else:
        raise _ask_for_series(table, labels[0], context)
    unused = (label.text for label in labels if label not in used)
    context.leave_out(
        f"as not {wanted}" if wanted else "as names that pvcost does not read", unused
    )
    return used


def _one_for_each_series(
    table: Table, named: list[_Label], context: ReadContext
) -> dict[_Label, _Label]:
    groups: dict[tuple[str, str], list[_Label]] = {}
    for label in named:
        groups.setdefault((label.series, label.place), []).append(label)
    chosen = []
    for (series, _), rivals in groups.items():
        best = [label for label in rivals if label.is_said] or _central(rivals)
        # Rows may be the same series for other regions or years.
        if not best or (len(best) > 1 and not best[0].is_row):
            raise _which(table, series, rivals)
        chosen += best
    return {label: label for label in chosen}


def _central(labels: list[_Label]) -> list[_Label]:
    """The average of a price sheet; else those that are no extreme."""
    averages = [label for label in labels if _AVERAGE.search(label.plain)]
    others = [label for label in labels if not _EXTREME.search(label.plain)]
    return averages if averages and len(others) < len(labels) else others


def _of_one_series(
    table: Table,
    unknown: list[_Label],
    labels: list[_Label],
    has_owners: bool,
    context: ReadContext,
) -> dict[_Label, _Label]:
    """With --series: the only column of levels, or one for each region."""
    region = context.options.region
    levels = [
        label
        for label in unknown
        if not (
            _DERIVED.search(label.plain) or CHANGE.search(label.text.lower()) or label.unit == "%"
        )
    ]
    levels = levels or unknown
    places = {} if has_owners else _places(table, _central(levels), context)
    if region and len(places) > 1:
        places = {
            key: each
            for key, each in places.items()
            if context.region(each.place) == context.region(region)
        }
    elif region and places:
        places = {}
    if places:
        context.note(f"Read as regions: {'; '.join(each.place for each in places.values())}.")
        return places
    if len(chosen := levels if len(levels) == 1 and len(labels) == 1 else _central(levels)) == 1:
        return {chosen[0]: chosen[0]}
    raise _which(table, context.options.series or "", labels)


def _places(table: Table, labels: list[_Label], context: ReadContext) -> dict[_Label, _Label]:
    """Headings are regions if most name known places. Rows may name any that could be one."""
    named = {
        label: label
        if label.place
        else replace(label, place=label.name if label.unit else label.text, unread="")
        for label in labels
    }
    known = {key for key, each in named.items() if each.is_said or context.is_region(each.place)}
    known -= {key for key in known if part_of_year(key.text)}
    possible = {
        key for key in named if not _NO_PLACE.search(key.plain) and not part_of_year(key.text)
    }
    is_scenarios = re.search(
        r"(?i)scenario|case|product|segment", " ".join(table.header.filled[:1])
    )
    look_like_names = all(
        key.is_row and re.fullmatch(r"([A-Z][^\W\dA-Z]+ ?)+", key.text) for key in named
    )
    if 2 * len(known) >= len(named) or (
        look_like_names and possible == set(named) and not is_scenarios
    ):
        return {key: each for key, each in named.items() if key in known | possible}
    return {key: named[key] for key in known if key.is_said}


def _refuse_other_meaning(table: Table, label: _Label, titles: str, context: ReadContext) -> None:
    known = SERIES.get(slug(label.series or context.options.series or ""))
    if not known or label.is_said:
        return
    is_yearly = _ADDITIONS.search(f"{label.plain} {titles}") or re.search(
        r"annual|yearly", label.plain
    )
    if (
        known.name == "cumulative_capacity"
        and is_yearly
        and "cumul" not in f"{label.plain} {titles}"
    ):
        what = "yearly additions"
    elif known.unit != "percent" and not label.series and _DERIVED.search(label.plain):
        what = "a change or a share"
    elif known.unit == "index" and re.search(r"_(PC[1HA]|CH[G1]|CC[HA]|LOG)$", label.text):
        what = "a change"  # As FRED names them.
    else:
        return
    problem = (
        f"These figures seem to be {what}, and {known.name} is a level. Load the levels instead. "
        "If "
        f'these are levels, pass --column "{label.text or "NUMBER"}={known.name}".'
    )
    raise table.refusal(table.header, problem)


def _figure(figure: Figure, label: _Label, table: Table, context: ReadContext) -> Figure:
    is_value = field_of(label.name) == "value"
    heading = () if label.is_said or not label.text else (label.text,)
    owner = figure.owner or label.place
    if (
        not (owner or context.options.region)
        and table.sheet.tab
        and context.is_region(table.sheet.tab)
    ):
        owner = table.sheet.tab
    return replace(
        figure,
        owner=owner,
        quantity=label.series,
        unit=(figure.unit or label.unit) if is_value else (label.unit or figure.unit),
        captions=(*heading, *figure.captions),
        unread=label.unread,
        months=None,
    )


def _without_empty_capacity(figures: list[Figure], context: ReadContext) -> list[Figure]:
    """A country with no capacity yet has none to take the log of."""
    kept = [
        each
        for each in figures
        if not re.fullmatch(r"0([.,]0*)?", each.text)
        or find_series(each.quantity or context.options.series or "").name != "cumulative_capacity"
    ]
    if len(kept) < len(figures):
        context.note(f"{len(figures) - len(kept)} capacities of zero skipped.")
    return kept


def _ask_for_series(table: Table, label: _Label, context: ReadContext) -> InputError:
    said = slug(" ".join([label.name, *titles_of(table, context, above_only=True)]))
    unit = parse_unit(label.text)
    said += "_exchange_rate" * bool(unit and len(unit.currencies) == 2)
    hinted = [SERIES[name].name for name in SERIES if re.search(rf"(^|_){name}(_|$)", said)]
    example = max(hinted, key=len, default="module_price")
    problem = "The series is not given. Add a series column, or pass --series."
    if label.name and field_of(label.name) != "value":
        hint = suggestion(label.name, SERIES)
        problem = f"{label.name!r} is not a series that pvcost knows.{hint} Pass --series."
    ask = Ask("series", example if hinted else "other", "SERIES", f"such as {example}")
    return UnknownNamesError(table.sheet.name, table.header.number, problem, ask)


def _which(table: Table, series: str, labels: list[_Label]) -> InputError:
    kind, texts = "row" if labels[0].is_row else "column", [label.text for label in labels]
    shown = "; ".join(texts[:12]) + ("; ..." if len(texts) > 12 else "")
    problem = (
        f"Which {kind} is {series}? Name it with --{kind}. If each is a region, say so of each, as "
        "in "
        f'--{kind} "{texts[0]}=region".'
    )
    meaning = f"={series}" if labels[0].series else ""
    ask = Ask(f"{kind}s", f"{texts[0]}{meaning}", f"HEADING{meaning}", f"one of {shown}")
    return table.refusal(table.header, problem, ask)
