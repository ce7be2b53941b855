"""Market figures from a table's entries: which labels to read, and as what series and place."""

import re
from collections import defaultdict
from dataclasses import replace

from etl.context import ReadContext
from etl.errors import Ask, InputError, UnknownNamesError
from etl.parsing.cells import is_missing, slug, words
from etl.parsing.period_headings import ESTIMATE
from etl.parsing.periods import part_of_year
from etl.parsing.phrases import CHANGE
from etl.parsing.table import Table
from etl.parsing.units import parse_unit
from etl.readers.layouts.entries import Entry
from etl.readers.layouts.labels import Label, read_label
from etl.readers.layouts.vocabulary import field_of, mentions
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import SERIES, find_series, suggestion

Meanings = dict[Label, Label]
"""The labels to use, each with the series and the place that it is taken for."""
_LABELS_SHOWN = 12


def market_figures(
    table: Table, entries: list[Entry], context: ReadContext, *, all_are_meant: bool
) -> list[Figure]:
    """Give the entries their series. All are meant if they stand under the heading `series`."""
    keys, labels = [_key(entry, context) for entry in entries], dict[object, Label]()
    for key, entry in zip(keys, entries, strict=True):
        if key not in labels and not is_missing(entry.figure.text):
            labels[key] = read_label(entry, context)
    context.leave_out(
        "as asked", (each.text for each in labels.values() if each.series == "ignore")
    )
    free = [label for label in labels.values() if label.series != "ignore"]
    if all_are_meant and not (context.options.series and len(free) == 1 and not free[0].series):
        used = {label: replace(label, series=label.series or label.name) for label in free}
    else:
        used = _choose(table, free, any(entry.figure.owner for entry in entries), context)
    for label in used.values():
        _refuse_other_meaning(table, label, context)
    figures = [
        _figure(entry.figure, used[labels[key]], table, context)
        for key, entry in zip(keys, entries, strict=True)
        if labels.get(key) in used
    ]
    return figures if all_are_meant else _of_known_places_with_capacity(figures, context)


def _key(entry: Entry, context: ReadContext) -> object:
    if entry.is_row:
        return entry.figure.quantity, entry.said(context) if context.options.rows else None
    return entry.figure.quantity, entry.column.index if entry.figure.quantity else None


def _choose(table: Table, labels: list[Label], has_owners: bool, context: ReadContext) -> Meanings:
    wanted = find_series(context.options.series).name if context.options.series else ""
    named = [
        each for each in labels if each.series and (each.is_said or wanted in ("", each.series))
    ]
    if named or not labels:
        used = _one_for_each_series(table, named)
    elif wanted:
        used = _of_one_series(table, labels, has_owners, context)
    else:
        raise _ask_for_series(table, labels[0], context)
    why = f"as not {wanted}" if wanted else "as names that pvcost does not read"
    context.leave_out(why, (label.text for label in labels if label not in used))
    return used


def _one_for_each_series(table: Table, named: list[Label]) -> Meanings:
    groups, chosen = defaultdict(list), []
    for label in named:
        groups[label.series, label.place].append(label)
    for (series, _), rivals in groups.items():
        best = [label for label in rivals if label.is_said] or _central(rivals)
        # Rows may be the same series for other regions or years.
        if not best or (len(best) > 1 and not best[0].entry.is_row):
            raise _which(table, series, rivals)
        chosen += best
    return {label: label for label in chosen}


def _central(labels: list[Label]) -> list[Label]:
    """Keep the average of a price sheet, or else what is no extreme. No scenario is central."""
    if all(mentions("projections", label.text) for label in labels):
        return labels
    averages = [label for label in labels if mentions("averages", label.text)]
    others = [label for label in labels if not mentions("extremes", label.text)]
    return averages if averages and len(others) < len(labels) else others


def _of_one_series(
    table: Table, labels: list[Label], has_owners: bool, context: ReadContext
) -> Meanings:
    """Give `--series` to the only label of levels, or to one for each region."""
    unknown = [label for label in labels if not label.series]
    levels = [label for label in unknown if not _is_derived(label)] or unknown
    if places := {} if has_owners else _places(table, _central(levels), context):
        context.note(f"Read as regions: {'; '.join(each.place for each in places.values())}.")
        return places
    chosen = levels if len(labels) == 1 else _central(levels)
    if len(chosen) != 1:
        raise _which(table, context.options.series or "", levels or labels)
    return {chosen[0]: chosen[0]}


def _is_derived(label: Label) -> bool:
    return (
        mentions("derived", label.text)
        or label.unit == "%"
        or bool(CHANGE.search(label.text.lower()))
    )


def _could_be_place(text: str) -> bool:
    is_estimate = re.search(rf"\b({ESTIMATE})\b", words(text))
    return not (is_estimate or mentions("not_places", text) or part_of_year(text))


def _places(table: Table, labels: list[Label], context: ReadContext) -> Meanings:
    """Take labels for regions if most are known places. Rows may name any that could be one."""
    named = {
        each: each
        if each.place
        else replace(each, place=each.name if each.unit else each.text, unread="")
        for each in labels
    }
    known = [key for key, each in named.items() if each.is_said or context.is_region(each.place)]
    known = [label for label in known if not part_of_year(label.text)]
    look_like_names = _could_be_place(" ".join(table.header.filled[:1])) and all(
        each.entry.is_row
        and re.fullmatch(r"([A-Z][^\W\dA-Z]+ ?)+", each.text)
        and _could_be_place(each.text)
        for each in labels
    )
    if 2 * len(known) >= len(labels) or look_like_names:
        places = [label for label in labels if label in known or _could_be_place(label.text)]
    else:
        places = [label for label in known if label.is_said]
    if region := context.options.region:
        own = [
            each for each in places if context.region(named[each].place) == context.region(region)
        ]
        places = own if len(places) > 1 else []
    return {label: named[label] for label in places}


def _refuse_other_meaning(table: Table, label: Label, context: ReadContext) -> None:
    known = SERIES.get(slug(label.series or context.options.series or ""))
    if not known or label.is_said:
        return
    titles = [text for text in titles_of(table, context) if not mentions("citation", text[:12])]
    said, ask = (
        " ".join([label.text, *titles]),
        label.entry.naming(known.name, hint="they are levels"),
    )
    is_yearly = mentions("additions", said) or mentions("yearly", label.text)
    is_derived = not label.series and mentions("derived", label.text)
    if known.name == "cumulative_capacity" and is_yearly and not mentions("cumulative", said):
        what = "yearly additions"
    elif known.unit != "percent" and is_derived:
        what = "a change or a share"
    elif known.unit == "index" and mentions("transformed", label.text):
        what = "a change"
    else:
        return
    problem = f"These figures seem to be {what}, and {known.name} is a level. Load the levels."
    raise table.refusal(table.header, problem, ask)


def _figure(figure: Figure, label: Label, table: Table, context: ReadContext) -> Figure:
    owner, tab = figure.owner or label.place, table.sheet.tab
    if not (owner or context.options.region) and tab and context.is_region(tab):
        owner = tab
    is_value = field_of(label.name) == "value"
    return replace(
        figure,
        owner=owner,
        quantity=label.series,
        unit=(figure.unit or label.unit) if is_value else (label.unit or figure.unit),
        captions=(label.text, *figure.captions) if label.text else figure.captions,
        unread=label.unread,
        months=None,
        is_named_by_user=label.is_said and bool(label.text),
    )


def _of_known_places_with_capacity(figures: list[Figure], context: ReadContext) -> list[Figure]:
    """Note the new regions, and skip a country's years before it had any capacity."""
    if new := {each.owner for each in figures if each.owner and not context.is_region(each.owner)}:
        context.note(f"New regions, which the models do not read: {'; '.join(sorted(new))}.")
    kept = [
        each
        for each in figures
        if not re.fullmatch(r"0([.,]0*)?", each.text)
        or find_series(each.quantity or context.options.series or "").name != "cumulative_capacity"
    ]
    if len(kept) < len(figures):
        context.note(f"{len(figures) - len(kept)} capacities of zero skipped.")
    return kept


def _ask_for_series(table: Table, label: Label, context: ReadContext) -> InputError:
    """Offer the series that the file's words name, if they name one."""
    texts = [label.name, *titles_of(table, context, above_only=True), *context.options.where]
    said, unit = set(words(" ".join(texts)).split()), parse_unit(label.text)
    hinted = [name for name in SERIES if set(name.split("_")) <= said]
    hinted += ["exchange_rate"] if unit and len(unit.currencies) == 2 else []
    ask = Ask("series", "other", "SERIES", "such as module_price")
    if hinted:
        ask = Ask("series", SERIES[max(hinted, key=len)].name)
    problem = "The series is not given."
    if label.name and field_of(label.name) != "value":
        problem = (
            f"{label.name!r} is not a series that pvcost knows.{suggestion(label.name, SERIES)}"
        )
    return UnknownNamesError(table.sheet.name, table.header.number, problem, ask)


def _which(table: Table, series: str, labels: list[Label]) -> InputError:
    texts = [label.text for label in labels]
    shown = "; ".join(texts[:_LABELS_SHOWN]) + "; ..." * (len(texts) > _LABELS_SHOWN)
    asks = [label.entry.naming(label.series and series) for label in labels]
    could_be_places = all(map(_could_be_place, [*texts, *table.header.filled[:1]]))
    if could_be_places and not labels[0].series and len(texts) <= _LABELS_SHOWN:
        places = tuple(label.entry.naming("region").value for label in labels)
        asks.append(Ask(asks[0].option, places, hint="each is a region"))
    kind = "row" if labels[0].entry.is_row else "column"
    return table.refusal(table.header, f"Which {kind} is {series}? It is one of {shown}.", *asks)
