"""Storing one figure. It goes in as a table of one row, so it is checked and archived like any."""

import csv
import tempfile
from dataclasses import replace
from pathlib import Path

from etl.errors import CellError, InputError
from etl.options import ArgumentError, LoadOptions, as_text, if_given
from etl.parsing.cells import is_missing
from etl.tidy.vocabulary import find_item, find_series
from pvcost.operations.explain.finding import find_firm
from pvcost.operations.load import load
from pvcost.operations.query import reading
from pvcost.pipeline.outcomes import Intake
from warehouse.errors import PvcostError
from warehouse.home import HomeLike

_FILE_NAME = "entered.csv"


def enter(
    name: str,
    period: str | int,
    value: float | str,
    *,
    unit: str,
    source: str,
    firm: str | None = None,
    region: str | None = None,
    home: HomeLike = None,
    dry_run: bool = False,
    force: bool = False,
) -> Intake:
    """Store one figure with its source. It ranks with your own tables, and can be withdrawn.

    Parameters
    ----------
    name
        A firm's item, such as `shipments_module`, or a series, such as `module_price`.
    period
        Such as `2026`, `2026H1`, `2026Q3`, `2026Q1-Q3` for nine months, or `2026-11`.
    value
        The figure, in `unit`. Text has a decimal point.
    unit
        Such as `GW`, `million CNY` or `USD/W`.
    source
        Where it was read, such as a report and its page. It becomes the figure's `source_id`.
    firm
        For an item: the code, name or stock code of a firm on record.
    region
        For a series: its region.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.
    dry_run
        Say what would be stored, and change nothing.
    force
        Store it even if it does not fit the figures on record, or its region is nearly a known one.

    Returns
    -------
    intake
        What was added or revised, and the checks' new warnings.

    Raises
    ------
    PvcostError
        If the figure is refused, or fails a check. Nothing is stored then.
    """
    given = {"name": name, "period": period, "value": value, "unit": unit, "source": source}
    texts = {argument: as_text(argument, each).strip() for argument, each in given.items()}
    for argument, text in texts.items():
        if is_missing(text):
            raise ArgumentError(argument, f"{text!r} says that it is missing.")
    row = _subject(texts.pop("name"), firm, region, home) | texts
    options = LoadOptions(decimal="point", force=force)
    if options.force and "region" in row:
        options = replace(options, names=(f"{row['region']}={row['region']}",))
    with tempfile.TemporaryDirectory(prefix="pvcost-") as folder:
        path = Path(folder, _FILE_NAME)
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([row, row.values()])
        try:
            return load(path, home=home, options=options, dry_run=dry_run)
        except InputError as error:
            can_force = any(ask.option in ("force", "names") for ask in error.asks)
            remedy = " If it is right as it is, pass --force." if can_force else ""
            raise PvcostError(f"The figure was not stored. {error.problem}{remedy}") from None


def _subject(name: str, firm: str | None, region: str | None, home: HomeLike) -> dict[str, str]:
    """The cells that say whose figure it is, and of what."""
    firm, region = if_given(as_text, "firm", firm), if_given(as_text, "region", region)
    if (firm is None) == (region is None):
        raise ArgumentError("firm", "give either a firm or a region.")
    try:
        if firm is None:
            return {"series": find_series(name).name, "region": str(region)}
        return {"firm": _firm_on_record(firm, home), "item": find_item(name).name}
    except CellError as error:
        raise PvcostError(str(error)) from None


def _firm_on_record(given: str, home: HomeLike) -> str:
    """One figure cannot make a firm, so an unknown name is a slip."""
    with reading(home) as connection:
        return find_firm(connection, given)[0]
