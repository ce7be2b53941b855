"""What a label of market figures says: a series, a place, a unit, or none of them."""

from dataclasses import dataclass, field, replace

from etl.context import ReadContext
from etl.parsing.cells import slug
from etl.parsing.headings import split_heading
from etl.parsing.units import parse_unit
from etl.readers.layouts.entries import Entry
from etl.readers.layouts.vocabulary import without
from etl.tidy.vocabulary import SERIES, find_series


@dataclass(frozen=True, eq=False)
class Label:
    """A row's or a column's label. Two columns with one heading are two labels."""

    entry: Entry = field(repr=False)
    """The first value under it."""
    name: str
    series: str = ""
    """A known series, or what the user said."""
    place: str = ""
    unit: str = ""
    unread: str = ""
    """Words that stand where a unit would, and are none."""
    is_said: bool = False

    @property
    def text(self) -> str:
        return self.entry.figure.quantity


def read_label(entry: Entry, context: ReadContext) -> Label:
    name, bracketed = split_heading(entry.figure.quantity)
    label = Label(entry, name, unit=bracketed if parse_unit(bracketed) else "")
    said = entry.said(context)
    if said == "region":
        return replace(label, place=name if label.unit else label.text, is_said=True)
    if said is not None and said != "value":
        series = said if said in ("", "ignore") else find_series(said).name
        return replace(label, series=series or context.options.series or "", is_said=True)
    if bracketed and not label.unit and context.is_region(bracketed):
        label = replace(label, place=bracketed)
    elif not label.unit and without(bracketed, "averages", "extremes"):
        label = replace(label, unread=bracketed)
    series, place = _series_and_place(name, context)
    return _with_captions(replace(label, series=series, place=place or label.place), context)


def _with_captions(label: Label, context: ReadContext) -> Label:
    """Add what the words over a column say, as `Module price` does over `Low`, or `India`."""
    over = [] if label.entry.is_row else label.entry.figure.captions
    places = [each for each in over if not parse_unit(each) and context.is_region(each)]
    groups = [known for each in over if (known := SERIES.get(slug(split_heading(each)[0])))]
    if groups and not label.series and context.is_region(label.name):
        return replace(label, series=groups[0].name, place=label.name)
    if groups and not label.series and not _core(label.name):
        label = replace(label, series=groups[0].name)
    return replace(label, place=label.place or next(iter(places), ""))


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
