"""Bringing back, from their datasets, the runs and results that the old file did not give."""

from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from itertools import groupby

from pvcost.operations.restore.datasets import KeptRun
from pvcost.operations.restore.old_file import ROWS_DO_NOT_FIT, OldFile
from pvcost.operations.restore.outcome import Restoration
from warehouse.history.load_record import RecordedLoad
from warehouse.queries import Connection, fetch_value, insert_records
from warehouse.schema.build import relations
from warehouse.schema.migrations import result_tables
from warehouse.schema.privacy import UNNAMED_FILE

# A descriptor gives its run's start to the second.
_ROUNDING = timedelta(seconds=1)


def restore_runs(
    connection: Connection,
    kept: dict[int, KeptRun],
    loads: list[RecordedLoad],
    old: OldFile,
    outcome: Restoration,
) -> None:
    copied = _runs_in(connection, "meta.runs")
    with_inputs = _runs_in(connection, "meta.run_inputs")
    outcome.runs = sorted(copied | kept.keys())
    for run_id, run in kept.items():
        inputs = _inputs_of(run, loads)
        if run_id not in with_inputs:
            insert_records(connection, "meta.run_inputs", inputs, run_id=run_id)
        if run_id not in copied:
            row = run.row | {
                "last_load_id": max((each["load_id"] or 0 for each in inputs), default=0),
                "previous_run_id": run_id - 1 if run_id - 1 in outcome.runs else None,
            }
            insert_records(connection, "meta.runs", [row])

    gaps: dict[str, set[int]] = {}
    for table in result_tables():
        gaps[table] = _fill(connection, table, kept)
        if table in old.unreadable:
            gaps[table] |= copied - kept.keys()
        if gaps[table]:
            outcome.losses.append(f"{table} lacks the results of run(s) {spans(gaps[table])}.")
    for table in (*gaps, "meta.run_inputs"):
        connection.execute(
            f"delete from {table} where run_id not in (select run_id from meta.runs)"
        )

    latest = max(outcome.runs, default=0)
    if latest not in copied or not old.can_read("meta.reported_figures"):
        _restore_reported_figures(connection, kept.get(latest))
    if any(latest in runs for runs in gaps.values()):
        ask_for_new_fit(connection)


def ask_for_new_fit(connection: Connection) -> None:
    """Unlink the latest run from its inputs, so that it no longer passes for current."""
    connection.execute(
        "delete from meta.run_inputs where run_id = (select max(run_id) from meta.runs)"
    )


def spans(numbers: Iterable[int]) -> str:
    """Write numbers as `1 to 52, 60`."""
    groups = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in group] for _, group in groups)
    return ", ".join(f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _runs_in(connection: Connection, table: str) -> set[int]:
    return set(fetch_value(connection, f"select list(distinct run_id) from {table}") or [])


def _inputs_of(run: KeptRun, loads: list[RecordedLoad]) -> list[dict[str, int | str | None]]:
    """Find each input's load: the first of its name and hash that was not withdrawn by then."""
    start = run.row["started_at"] + _ROUNDING
    left, inputs = Counter(run.inputs), []
    for load in loads:
        named = load.file_name, load.sha256
        key = named if left[named] else (UNNAMED_FILE, load.sha256)
        if left[key] and not (load.withdrawn_at and load.withdrawn_at < start):
            left[key] -= 1
            inputs.append((load.load_id, *named))
    own_files = [(None, *key) for key in left.elements()]
    columns = "load_id", "file_name", "sha256"
    return [dict(zip(columns, each, strict=True)) for each in (*inputs, *own_files)]


def _fill(connection: Connection, table: str, kept: dict[int, KeptRun]) -> set[int]:
    """Add the kept runs that a table lacks, and give those whose file could not be used."""
    name, present, failed = table.removesuffix("_by_run"), _runs_in(connection, table), set()
    # A dataset may have a key that its view works out, and lack columns that came later.
    stored = f"columns(lambda name: name in {connection.table(table).columns})"
    for run_id, run in kept.items():
        if run_id in present or name not in run.files:
            continue
        if not (rows := run.rows_of(name)):
            failed.add(run_id)
            continue
        try:
            connection.execute(f"insert into {table} by name select {stored} from {rows}")
        except ROWS_DO_NOT_FIT:
            failed.add(run_id)
    return failed


def _restore_reported_figures(connection: Connection, run: KeptRun | None) -> None:
    """Put back the figures as the latest run saw them, from which the next tells what is new."""
    connection.execute("delete from meta.reported_figures")
    (figures,) = (each for each in relations() if each.name == "staging.figures")
    query = figures.file.statement
    for name in figures.reads:  # Each has a public twin, with the same rows.
        if not (rows := run and run.rows_of(name.replace("staging.", "mart."))):
            return
        query = query.replace(name, rows)
    connection.execute(f"insert into meta.reported_figures by name from ({query})")
