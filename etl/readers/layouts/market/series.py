"""A table's entries become market figures, once each label has a series and a place."""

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
from etl.readers.layouts.market.labels import Label, read_label
from etl.readers.layouts.vocabulary import field_of, is_one_of, mentions, own_titles
from etl.tidy.captions import titles_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import SERIES, Quantity, find_series, suggestion

Meanings = dict[Label, Label]
"""Each label to use maps to the series and the place that it is taken for."""
_LABELS_SHOWN = 12
_NAME = re.compile(r"([A-Z][^\W\dA-Z]+ ?)+")


def market_figures(
    table: Table, entries: list[Entry], context: ReadContext, *, all_are_meant: bool
) -> list[Figure]:
    """Give the entries their series. All are meant if they stand under the heading `series`."""
    labels = _labels(entries, context)
    free = list(labels.values())
    if all_are_meant and not _is_renamed(free, context):
        used = {label: replace(label, series=label.series or label.name) for label in free}
    else:
        used = _choose(table, free, any(entry.figure.owner for entry in entries), context)
    for label in used.values():
        _refuse_other_meaning(table, label, context)
    figures = [
        _figure(entry.figure, used[labels[key]], table, context)
        for entry in entries
        if labels.get(key := _key(entry, context)) in used
    ]
    if all_are_meant:
        return figures
    _note_new_regions(figures, context)
    return _without_zero_capacity(figures, context)


def _labels(entries: list[Entry], context: ReadContext) -> dict[object, Label]:
    """Read each label that has a value, and leave out those that the user has waved away."""
    labels: dict[object, Label] = {}
    for entry in entries:
        if (key := _key(entry, context)) not in labels and not is_missing(entry.figure.text):
            labels[key] = read_label(entry, context)
    ignored = (each.text for each in labels.values() if each.series == "ignore")
    context.leave_out("as asked", ignored)
    return {key: label for key, label in labels.items() if label.series != "ignore"}


def _is_renamed(labels: list[Label], context: ReadContext) -> bool:
    """Say whether `--series` names the only label, which pvcost does not know."""
    return bool(context.options.series) and len(labels) == 1 and not labels[0].series


def _key(entry: Entry, context: ReadContext) -> object:
    if entry.is_row:
        return entry.figure.quantity, entry.said(context) if context.options.rows else None
    return entry.figure.quantity, entry.column.index if entry.figure.quantity else None


def _choose(table: Table, labels: list[Label], has_owners: bool, context: ReadContext) -> Meanings:
    wanted = find_series(context.options.series).name if context.options.series else ""
    named = [each for each in labels if _is_wanted(each, wanted)]
    if named or not labels:
        used = _one_for_each_series(table, named)
    elif wanted:
        used = _of_one_series(table, labels, has_owners, context)
    else:
        raise _ask_for_series(table, labels[0], context)
    why = f"as not {wanted}" if wanted else "as names that pvcost does not read"
    context.leave_out(why, (label.text for label in labels if label not in used))
    return used


def _is_wanted(label: Label, series: str) -> bool:
    return bool(label.series) and (label.is_said or series in ("", label.series))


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
    if _are_scenarios(labels):
        return labels
    averages = [label for label in labels if mentions("averages", label.text)]
    others = [label for label in labels if not mentions("extremes", label.text)]
    return averages if averages and len(others) < len(labels) else others


def _are_scenarios(labels: list[Label]) -> bool:
    has_middle_case = any(is_one_of("middle_cases", label.name) for label in labels)
    return has_middle_case or all(mentions("projections", label.text) for label in labels)


def _of_one_series(
    table: Table, labels: list[Label], has_owners: bool, context: ReadContext
) -> Meanings:
    """Give `--series` to the only label of levels, or to one for each region."""
    levels = _unnamed_levels(labels)
    if not has_owners and (places := _places(table, _central(levels), context)):
        context.note(f"Read as regions: {'; '.join(each.as_place().place for each in places)}.")
        return {label: label.as_place() for label in places}
    chosen = levels if len(labels) == 1 else _central(levels)
    if len(chosen) != 1:
        raise _which(table, context.options.series or "", levels or labels)
    return {chosen[0]: chosen[0]}


def _unnamed_levels(labels: list[Label]) -> list[Label]:
    unknown = [label for label in labels if not label.series]
    return [label for label in unknown if not _is_derived(label)] or unknown


def _is_derived(label: Label) -> bool:
    return (
        mentions("derived", label.text)
        or label.unit == "%"
        or bool(CHANGE.search(label.text.lower()))
    )


def _could_be_place(text: str) -> bool:
    is_estimate = re.search(rf"\b({ESTIMATE})\b", words(text))
    return not (is_estimate or mentions("not_places", text) or part_of_year(text))


def _places(table: Table, labels: list[Label], context: ReadContext) -> list[Label]:
    """Take labels for regions if most are known places. Rows may name any that could be one."""
    known = [label for label in labels if _is_known_place(label, context)]
    if 2 * len(known) >= len(labels) or _look_like_names(table, labels):
        places = [label for label in labels if label in known or _could_be_place(label.text)]
    else:
        places = [label for label in known if label.is_said]
    return _of_the_region(places, context)


def _is_known_place(label: Label, context: ReadContext) -> bool:
    is_place = label.is_said or context.is_region(label.as_place().place)
    return is_place and not part_of_year(label.text)


def _look_like_names(table: Table, labels: list[Label]) -> bool:
    return _could_be_place(" ".join(table.header.filled[:1])) and all(
        each.entry.is_row and _NAME.fullmatch(each.text) and _could_be_place(each.text)
        for each in labels
    )


def _of_the_region(places: list[Label], context: ReadContext) -> list[Label]:
    """Let `--region` pick one of several places."""
    if not context.options.region:
        return places
    wanted = context.region(context.options.region)
    own = [each for each in places if context.region(each.as_place().place) == wanted]
    return own if len(places) > 1 else []


def _refuse_other_meaning(table: Table, label: Label, context: ReadContext) -> None:
    known = SERIES.get(slug(label.series or context.options.series or ""))
    if not known or label.is_said:
        return
    if what := _other_meaning(label, known, own_titles(table, context)):
        problem = f"These figures seem to be {what}, and {known.name} is a level. Load the levels."
        ask = label.entry.naming(known.name, hint="they are levels")
        raise table.refusal(table.header, problem, ask)


def _other_meaning(label: Label, series: Quantity, titles: list[str]) -> str:
    said = " ".join([label.text, *titles])
    is_yearly = mentions("additions", said) or mentions("yearly", label.text)
    if series.name == "cumulative_capacity" and is_yearly and not mentions("cumulative", said):
        return "yearly additions"
    if series.unit != "percent" and not label.series and mentions("derived", label.text):
        return "a change or a share"
    return "a change" if series.unit == "index" and mentions("transformed", label.text) else ""


def _figure(figure: Figure, label: Label, table: Table, context: ReadContext) -> Figure:
    is_value = field_of(label.name) == "value"
    return replace(
        figure,
        owner=figure.owner or label.place or _region_of_tab(table.sheet.tab, context),
        quantity=label.series,
        unit=(figure.unit or label.unit) if is_value else (label.unit or figure.unit),
        captions=(label.text, *figure.captions) if label.text else figure.captions,
        unread=label.unread,
        months=None,
        is_named_by_user=label.is_said and bool(label.text),
    )


def _region_of_tab(tab: str, context: ReadContext) -> str:
    return tab if tab and not context.options.region and context.is_region(tab) else ""


def _note_new_regions(figures: list[Figure], context: ReadContext) -> None:
    if new := {each.owner for each in figures if each.owner and not context.is_region(each.owner)}:
        context.note(f"New regions, which the models do not read: {'; '.join(sorted(new))}.")


def _without_zero_capacity(figures: list[Figure], context: ReadContext) -> list[Figure]:
    """Skip a country's years before it had any capacity."""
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
