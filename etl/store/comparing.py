"""What a batch would add to, or revise in, the rows that are stored."""

from dataclasses import dataclass

from etl.tidy.batch import FIRM_FIGURES, MARKET, PURCHASES, Layout
from warehouse.queries import Connection, fetch_rows

_EXAMPLES = 12
_ROUNDING = 1e-4
_IS_OUTDATED = "incoming.reported_to < stored.reported_to"


@dataclass(frozen=True)
class Change:
    """One figure that a load added or revised."""

    figure: str
    """Its key, such as its series, region and period."""
    was: float | None
    """The value before; None if the figure is new, or the row holds no number."""
    now: float | None
    """The value loaded, in `unit`; None if the row holds no number."""
    unit: str | None
    """The standard unit that the value was converted to."""


@dataclass(frozen=True)
class Changes:
    added: int
    revised: int
    differs: bool
    """Whether anything at all does, a source's name included."""
    examples: list[Change]
    """Revisions first, then the latest additions."""


def current_rows(layout: Layout, standing: int) -> str:
    """A subquery for the rows that a load of this standing would replace."""
    key, newest = ", ".join(layout.key), "load_id"
    if layout is FIRM_FIGURES:
        # As in staging.stated_figures: the later of a firm's reports wins, whenever it was loaded.
        reports = f"partition by {key}, reported_to is null"
        newest = f"if(reported_to is null, load_id, max(load_id) over ({reports})), reported_to"
    return f"""(
        select * exclude (rank) from (
            select stored.*, (standing(origin, publisher_file), {newest}, load_id) as rank
            from {layout.table} as stored
            join meta.loads using (load_id)
            where withdrawn_at is null and standing(origin, publisher_file) <= {standing}
        )
        qualify row_number() over (partition by {key} order by rank desc) = 1
    )"""


def restatements(connection: Connection, standing: int) -> list[str]:
    """Notes on where the report in `incoming` and what is stored differ by more than rounding."""
    rows = fetch_rows(
        connection,
        f"""
        with pairs as (
            select period, item, coalesce({_IS_OUTDATED}, false) as is_outdated,
                incoming.value * incoming.unit_factor as read,
                stored.value * stored.unit_factor as kept,
                if(is_outdated, kept / nullif(read, 0), read / nullif(kept, 0)) - 1 as change
            from incoming
            join {current_rows(FIRM_FIGURES, standing)} as stored
                using (firm, period, item, standard_unit)
        )
        select period, is_outdated,
            string_agg(format('{{}} {{:+.2f}}%', item, 100 * change), ', ' order by item) as changes
        from pairs
        where abs(change) > {_ROUNDING}
        group by all order by all
        """,
    )
    return [
        f"A later report restated {row.period}, and its figures stay: {row.changes}."
        if row.is_outdated
        else f"It restates {row.period}, and revises what was on record: {row.changes}."
        for row in rows
    ]


def compare(connection: Connection, layout: Layout, standing: int, columns: list[str]) -> Changes:
    """Compare the table `incoming` with what is stored."""
    content = [name for name in columns if name not in (*layout.key, "line")]
    differs = " or ".join(f"incoming.{name} is distinct from stored.{name}" for name in content)
    was, now, unit, is_revised = "null", "null", "null", differs
    if layout in (MARKET, FIRM_FIGURES):
        was, now = (f"{side}.value * {side}.unit_factor" for side in ("stored", "incoming"))
        unit, is_revised = (
            "incoming.standard_unit",
            f"abs(was - now) > 1e-9 * abs(now) or stored.standard_unit <> {unit}",
        )
    if layout is PURCHASES:
        was, now = (f"{side}.price * {side}.unit_factor" for side in ("stored", "incoming"))
        unit = "incoming.currency || '/W'"
    if layout is MARKET:
        is_revised += " or stored.price_year is distinct from incoming.price_year"
    if "reported_to" in columns:
        is_current = f"not coalesce({_IS_OUTDATED}, false)"
        is_revised, differs = (f"({each}) and {is_current}" for each in (is_revised, differs))
    rows = fetch_rows(
        connection,
        f"""
        with compared as (
            select concat_ws(' ', {", ".join(layout.key)}) as figure, {was} as was, {now} as now,
                {unit} as shown_unit, stored.load_id is null as is_new,
                not is_new and coalesce({is_revised}, false) as is_revised,
                is_new or {differs} as differs,
                {"period" if "period" in layout.key else "null"} as moment
            from incoming
            left join {current_rows(layout, standing)} as stored using ({", ".join(layout.key)})
        )
        select *, count_if(is_new) over () as added, count_if(is_revised) over () as revised,
            bool_or(differs) over () as any_differs
        from compared
        order by is_revised desc, is_new desc, moment desc, figure
        limit {_EXAMPLES}
        """,
    )
    examples = [
        Change(row.figure, row.was, row.now, row.shown_unit)
        for row in rows
        if row.is_new or row.is_revised
    ]
    return Changes(rows[0].added, rows[0].revised, rows[0].any_differs, examples)
