"""A label of market figures may name a series, a place and a unit."""

from dataclasses import dataclass, field, replace
from itertools import filterfalse

from etl.context import ReadContext
from etl.parsing.cells import slug
from etl.parsing.headings import split_heading
from etl.parsing.units import parse_unit
from etl.readers.layouts.entries import Entry
from etl.readers.layouts.vocabulary import without
from etl.tidy.vocabulary import SERIES, find_series


@dataclass(frozen=True, eq=False)
class Label:
    """A label names a row or a column. Two columns with one heading are two labels."""

    entry: Entry = field(repr=False)
    """The entry is the first value under the label."""
    name: str
    series: str = ""
    """The series is a known one, or what the user said."""
    place: str = ""
    unit: str = ""
    unread: str = ""
    """These words stand where a unit would, and are none."""
    is_said: bool = False

    @property
    def text(self) -> str:
        return self.entry.figure.quantity

    def as_place(self) -> "Label":
        """Take the label for the name of a region, unless it has a place already."""
        name = self.name if self.unit else self.text
        return self if self.place else replace(self, place=name, unread="")


def read_label(entry: Entry, context: ReadContext) -> Label:
    name, bracketed = split_heading(entry.figure.quantity)
    label = Label(entry, name, unit=bracketed if parse_unit(bracketed) else "")
    said = entry.said(context)
    if said is not None and said != "value":
        return _as_said(replace(label, is_said=True), said, context)
    if bracketed and not label.unit:
        if context.is_region(bracketed):
            label = replace(label, place=bracketed)
        elif without(bracketed, "averages", "extremes"):
            label = replace(label, unread=bracketed)
    series, place = _series_and_place(name, context)
    return _with_captions(replace(label, series=series, place=place or label.place), context)


def _as_said(label: Label, said: str, context: ReadContext) -> Label:
    if said == "region":
        return label.as_place()
    if not said:
        return replace(label, series=context.options.series or "")
    return replace(label, series=said if said == "ignore" else find_series(said).name)


def _with_captions(label: Label, context: ReadContext) -> Label:
    """Add what the words over a column say, as `Module price` does over `Low`, or `India`."""
    if label.entry.is_row:
        return label
    over = label.entry.figure.captions
    group = next(filter(None, (SERIES.get(slug(split_heading(each)[0])) for each in over)), None)
    if group and not label.series:
        if context.is_region(label.name):
            return replace(label, series=group.name, place=label.name)
        if not _core(label.name):
            label = replace(label, series=group.name)
    places = filter(context.is_region, filterfalse(parse_unit, over))
    return replace(label, place=label.place or next(places, ""))


def _core(name: str) -> list[str]:
    return without(name, "plain_prices", "extremes", "averages")


def _series_and_place(name: str, context: ReadContext) -> tuple[str, str]:
    """Read a name such as `Module price`, `China module price` or `Module price in India`."""
    if known := SERIES.get(slug(name)):
        return known.name, ""
    core = _core(name)
    for cut in range(len(core) + 1):
        for series, rest in ((core[:cut], core[cut:]), (core[cut:], core[:cut])):
            place = " ".join(rest).removeprefix("in ")
            if (known := SERIES.get("_".join(series))) and (not place or context.is_region(place)):
                return known.name, place.title()
    return "", ""
