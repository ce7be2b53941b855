"""A new name that is nearly a known one is a question."""

from etl.errors import Ask, InputError
from etl.parsing.near_names import is_slip, near_firm_names
from etl.parsing.places import english_names, is_place
from etl.store.on_record import Arrival
from etl.tidy.batch import FIRM_FIGURES, FIRMS, MARKET

_DESCRIPTIONS = ("name", "cik", "stock_code", "parent", "technology")


def refuse_near_firms(arrival: Arrival) -> None:
    """Refuse a firm such as `Jinko`, unless the file describes it as a firm of its own."""
    known, described = arrival.on_record.firms, arrival.records(FIRMS)
    settled = {
        *known.values(),
        *(row["firm"] for row in described if any(map(row.get, _DESCRIPTIONS))),
    }
    lines = {row["firm"]: row["line"] for row in reversed(arrival.records(FIRM_FIGURES))}
    for firm, line in lines.items():
        if firm not in settled:
            near = [known[name] for name in near_firm_names(firm, known)]
            _ask_which(arrival, "firm", firm, line, near)


def refuse_near_regions(arrival: Arrival) -> None:
    """Refuse a region such as `Portgual`. A publisher's spellings are taken as they are."""
    if arrival.reading.publisher:
        return
    known = arrival.on_record.regions
    lines = {row["region"]: row["line"] for row in reversed(arrival.records(MARKET))}
    if arrival.reading.record_files and (given := arrival.context.options.region):
        lines[given] = None
    for region, line in lines.items():
        if region not in known and not is_place(region):
            near = [name for name in sorted({*known, *english_names()}) if is_slip(region, name)]
            _ask_which(arrival, "region", region, line, near)


def _ask_which(arrival: Arrival, kind: str, name: str, line: int | None, near: list[str]) -> None:
    if not near or arrival.context.name_given_for(name):
        return
    near = list(dict.fromkeys(near))
    # This is no ReadingsError: a name stays a question even if only one answer passes the guards.
    raise InputError(
        arrival.file_name,
        line,
        f"There is no {kind} {name!r} on record. Did you mean {' or '.join(near)}?",
        *(Ask("names", f"{name}={other}", hint=f"it is {other}") for other in near),
        Ask("names", f"{name}={name}", hint=f"it is a new {kind}"),
    )
