"""Taking files in: all or none of those that a user names, or each on its own from the inbox."""

from dataclasses import replace
from pathlib import Path

from etl.options import LoadOptions, as_flag, as_text, as_whole, given_options, if_given
from etl.readers.recognising import table_of
from etl.sources.originals import archive_original
from etl.store.loading import load_file, tables_of, tables_of_ids
from etl.store.withdrawing import withdraw_load
from pvcost.arguments import as_home, as_options
from pvcost.operations.frames import Source, as_files
from pvcost.pipeline.load_files import options_for, take_in
from pvcost.pipeline.open_and_build import build_and_check, open_draft, progress
from pvcost.pipeline.outcomes import Intake
from warehouse.errors import PvcostError
from warehouse.home import Home, HomeLike
from warehouse.settings.loading import matches
from warehouse.settings.saving import save_file_options

_LOAD_IDS = (0, 2**31 - 1)


def load(
    *files: Source,
    home: HomeLike = None,
    options: LoadOptions | None = None,
    dry_run: bool = False,
    remember: str | None = None,
    series: str | None = None,
    region: str | None = None,
    firm: str | None = None,
    unit: str | None = None,
    price_year: int | str | None = None,
    source: str | None = None,
) -> Intake:
    """Load all of the files or none. The marts show them at once; the models at the next run.

    Parameters
    ----------
    *files
        CSV, Excel or Parquet tables, a publisher's files, or the PDF reports of firms listed in
        Shanghai or Shenzhen, all recognised by their content; or DataFrames in the same layouts.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.
    options
        What the files do not say themselves. It applies to each of them.
    dry_run
        Say what would be loaded, and change nothing.
    remember
        A pattern of file names, such as `spot_*.csv`. Once the files have loaded, the options are
        saved in the settings for all whose names match, in the inbox too.
    series
        As in `options`, and in its place: the series, such as `module_price`.
    region
        Likewise, the region.
    firm
        Likewise, the firm.
    unit
        Likewise, the unit, such as `USD/W`.
    price_year
        Likewise, the year of constant money.
    source
        Likewise, the name of the source.

    Returns
    -------
    intake
        What each file added and revised, and the checks' new warnings.

    Raises
    ------
    PvcostError
        If a file is refused, the data fail a check, or another process keeps the warehouse busy.
        Nothing is loaded then.
    """
    said = {
        "series": series,
        "region": region,
        "firm": firm,
        "unit": unit,
        "price_year": price_year,
        "source": source,
    }
    given = {name: value for name, value in said.items() if value is not None}
    options = replace(as_options(options), **given)  # type: ignore[arg-type]
    dry_run, remember = as_flag("dry_run", dry_run), if_given(as_text, "remember", remember)
    with as_files(files) as paths:
        tables = list(dict.fromkeys(map(table_of, paths)))
        return _load(tables, as_home(home), options, dry_run, remember)


def _load(
    paths: list[Path],
    folder: Home,
    options: LoadOptions | None,
    dry_run: bool,
    remember: str | None,
) -> Intake:
    intake = Intake(is_dry_run=dry_run)
    if remember and not all(matches(path.name, remember) for path in paths):
        raise PvcostError(f"The pattern {remember!r} does not match the name of each file.")
    with open_draft(folder, paths) as (draft, settings):
        for path in paths:
            progress(f"Reading {path.name}")
            chosen = options_for(path, settings, options)
            intake.loads.append(load_file(draft.connection, path, chosen, progress=progress))
        changed = tables_of(draft.connection, intake.loads) if draft.came_built and paths else None
        intake.warnings = build_and_check(draft.connection, settings, changed)
        if not dry_run:
            for path, loaded in zip(paths, intake.loads, strict=True):
                archive_original(path, loaded.sha256, folder.archive)
            draft.publish(is_built=True)
            if remember and paths:
                save_file_options(folder.settings, remember, given_options(chosen))
    return intake


def withdraw(*load_ids: int | str, home: HomeLike = None) -> list[str]:
    """Take loads back, all or none, so that the figures they replaced count again.

    Parameters
    ----------
    *load_ids
        From `LoadResult.load_id` or `meta.loads`.
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.

    Returns
    -------
    names
        The name of each load's file.

    Raises
    ------
    PvcostError
        If a load is unknown, bundled or already withdrawn, or what is left fails a check.
    """
    numbers = [as_whole("load_ids", load_id, _LOAD_IDS) for load_id in load_ids]
    with open_draft(as_home(home)) as (draft, settings):
        names = [withdraw_load(draft.connection, load_id) for load_id in numbers]
        changed = tables_of_ids(draft.connection, numbers) if draft.came_built and numbers else None
        build_and_check(draft.connection, settings, changed)
        draft.publish(is_built=True)
    return names


def load_inbox(home: HomeLike = None) -> Intake:
    """Load each file that waits in the inbox. One that is refused is set aside with its reason."""
    folder = as_home(home)
    with open_draft(folder) as (draft, settings):
        warnings = build_and_check(draft.connection, settings, draft.changed_since_build)
        intake = take_in(draft.connection, settings, folder, warnings)
        draft.publish(is_built=True)
        intake.tidy_inbox()
    return intake
