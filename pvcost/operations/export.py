"""Writing the latest run's datasets for other tools."""

import os
import shutil
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from etl.options import as_text, as_texts, if_given
from pvcost.arguments import as_database_url, as_output, writing_to
from pvcost.operations.query import connect
from pvcost.operations.run import run
from warehouse.errors import PvcostError
from warehouse.history.purchases import run_shares_purchases
from warehouse.home import DESCRIPTOR_NAME, Home, HomeLike
from warehouse.queries import Connection
from warehouse.schema.catalog import Table, datasets, find_table
from warehouse.schema.privacy import private_tables, purchase_relations

PathLike = str | os.PathLike[str] | None


def export(
    home: HomeLike = None,
    *,
    folder: PathLike = None,
    excel: PathLike = None,
    iamc: PathLike = None,
    database: str | None = None,
    schema: str | None = None,
    tables: Sequence[str] = (),
) -> dict[str, str]:
    """Write the latest run's datasets, in each form that is asked for.

    A run comes first if anything is new, so that marts and results belong together.

    Parameters
    ----------
    home
        The home folder. By default `$PVCOST_HOME`, then `./pvcost-data`.
    folder
        A folder to get a copy of the data package: CSV, Parquet and their descriptor.
    excel
        A workbook to write.
    iamc
        A file to write the forecasts to, in the IAMC format.
    database
        The SQLAlchemy URL of a database, or the name of an environment variable that holds it. The
        rows of each table there are replaced.
    schema
        The schema in `database`, made if it is missing. By default the database's own.
    tables
        Limits `excel` and `database` to these tables, named with or without their schema. By
        default the marts, the latest results, the custom views and `meta.runs`. Those that tell of
        your own purchases need the setting `publishing.purchases`.

    Returns
    -------
    written
        Where each form went: under `Datasets` always, and under `IAMC`, `Workbook` and `Database`
        if asked for. The URL is without its password.

    Raises
    ------
    PvcostError
        If a table is unknown or private, the database cannot be written, or `folder` holds another
        data package or is among pvcost's own exports.
    """
    folder = as_output("folder", folder)
    excel, iamc = as_output("excel", excel), as_output("iamc", iamc)
    database = if_given(as_database_url, "database", database)
    schema, tables = if_given(as_text, "schema", schema), as_texts("tables", tables)
    outcome = run(home)
    package = Home(outcome.home).export_of_run(outcome.run_id)
    with writing_to("folder"):
        written = {"Datasets": str(_copy(package, folder) if folder else outcome.datasets)}
    with connect(home) as connection:
        chosen = _chosen(connection, tables)
        if iamc:
            from warehouse.exports.iamc import write_iamc

            with writing_to("iamc"):
                write_iamc(connection, iamc)
            written["IAMC"] = str(iamc)
        if excel:
            from warehouse.exports.excel import write_excel

            with writing_to("excel"):
                write_excel(connection, chosen, excel)
            written["Workbook"] = str(excel)
        if database:
            from warehouse.exports.database import write_database

            written["Database"] = write_database(connection, chosen, database, schema)
    return written


def _chosen(connection: Connection, names: Sequence[str]) -> list[Table]:
    is_shared = run_shares_purchases(connection)
    named = {table.name: table for table in (find_table(connection, name) for name in names)}
    if not is_shared and (private := sorted(named.keys() & private_tables(connection))):
        raise PvcostError(
            f"{private[0]} tells of your own purchases, which are private. To export them, load "
            "some and set `purchases = true` under [publishing] in pvcost.toml."
        )
    return list(named.values()) or datasets(connection, with_purchases=is_shared)


def _copy(package: Path, folder: Path) -> Path:
    """The descriptor goes last, so that its checksums never vouch for half a copy."""
    if package.parent.parent.resolve() in (folder.resolve(), *folder.resolve().parents):
        raise PvcostError(f"{folder} is among pvcost's own exports. Choose another folder.")
    if (earlier := folder / DESCRIPTOR_NAME).exists():
        if b'"name": "pvcost"' not in earlier.read_bytes():
            raise PvcostError(f"{folder} holds another data package. Choose another folder.")
        earlier.unlink()
        # A view may have been removed since, and purchases made private again.
        stems = ["custom_*", *(name.replace(".", "_") for name in purchase_relations())]
        for stem, form in product(stems, ("csv", "parquet")):
            for path in (folder / form).glob(f"{stem}.{form}"):
                path.unlink()
    for form in ("csv", "parquet"):
        shutil.copytree(package / form, folder / form, dirs_exist_ok=True)
    shutil.copy(package / DESCRIPTOR_NAME, folder)
    return folder
