"""A run's datasets as Parquet and CSV, described by a Frictionless data package."""

import json
import logging
from pathlib import Path
from typing import Any

import duckdb

from warehouse.errors import PvcostError
from warehouse.files.csv_text import inert_in_sql
from warehouse.files.integrity import sha256
from warehouse.history.runs import latest_run
from warehouse.home import DESCRIPTOR_NAME
from warehouse.queries import Connection, fetch_rows, quote_name, quote_path, quote_text
from warehouse.schema.catalog import Column, Table
from warehouse.schema.keys import key_fault
from warehouse.schema.privacy import PURCHASES_LAYOUT, UNNAMED_FILE

Resource = dict[str, Any]

_SOURCES = """
    select publisher || ': ' || title as title, source_id, quality,
        if(regexp_matches(url, '^https?://'), url, null) as path
    from mart.sources where figures > 0 order by source_id
"""


def write_tables(connection: Connection, tables: list[Table], folder: Path) -> list[Resource]:
    """Write each table in both forms, and return what the descriptor says of the files."""
    for form in ("csv", "parquet"):
        (folder / form).mkdir(parents=True, exist_ok=True)
    return [each for table in tables for each in _write(connection, table, folder)]


def write_descriptor(connection: Connection, resources: list[Resource], folder: Path) -> None:
    run = latest_run(connection)
    assert run
    inputs = f"""
        select if(layout = '{PURCHASES_LAYOUT}', '{UNNAMED_FILE}', used.file_name) as file_name,
            used.sha256
        from meta.run_inputs as used left join meta.loads using (load_id)
        where run_id = {run.run_id} order by 1, 2
    """
    descriptor = {
        "name": "pvcost",
        "title": "Solar module costs and prices",
        "description": "Money is nominal, unless its column has `real` in its name; `base_year` "
        "then gives the year. The figures keep their publishers' rights: credit the sources.",
        "created": f"{run.started_at.isoformat(timespec='seconds')}Z",
        "sources": [_filled(vars(row)) for row in fetch_rows(connection, _SOURCES)],
        "run": {
            "run_id": run.run_id,
            "pvcost_version": run.pvcost_version,
            "as_of": run.as_of and f"{run.as_of.isoformat()}Z",
            "seed": run.seed,
            "settings": json.loads(run.settings),
            "inputs": [vars(row) for row in fetch_rows(connection, inputs)],
        },
        "resources": resources,
    }
    (folder / DESCRIPTOR_NAME).write_text(json.dumps(descriptor, indent=1), encoding="utf-8")


def _write(connection: Connection, table: Table, folder: Path) -> list[Resource]:
    csv, parquet = (folder / form / f"{table.flat_name}.{form}" for form in ("csv", "parquet"))
    cells = ", ".join(
        inert_in_sql(name) if column.type == "VARCHAR" else name
        for column in table.columns
        if (name := quote_name(column.name))
    )
    # Parquet has no integers of this size, and would get floats. sum() gives them.
    typed = ", ".join(
        f"{name}::decimal(38) as {name}" if "HUGEINT" in column.type else name
        for column in table.columns
        if (name := quote_name(column.name))
    )
    stored = f"from read_parquet({quote_path(parquet)}, hive_partitioning = 0)"
    try:
        connection.execute(
            f"copy (select {typed} from ({table.query})) to {quote_text(str(parquet))};"
            f"copy (select {cells} {stored})"
            f" to {quote_text(str(csv))} (timestampformat '%Y-%m-%dT%H:%M:%S')"
        )
    except duckdb.Error as error:
        raise PvcostError(f"{table.name} could not be exported. {error}") from None
    fields = [_field(column) for column in table.columns]
    schema = _filled({"fields": fields, "primaryKey": _proven_key(connection, table, stored)})
    return [
        _resource(table, csv, name=table.flat_name, type="table", encoding="utf-8", schema=schema),
        # Parquet holds its own types, and as a plain file it validates without a Parquet plugin.
        _resource(table, parquet, name=f"{table.flat_name}_parquet", type="file"),
    ]


def _proven_key(connection: Connection, table: Table, rows: str) -> list[str]:
    """A key that odd data break is left out: the package stays valid, and the run goes on."""
    if table.key and (fault := key_fault(connection, rows, table.key)):
        logging.getLogger("pvcost").warning(
            f"{table.name} is exported without its key ({', '.join(table.key)}): {fault}."
        )
        return []
    return table.key


def _resource(table: Table, path: Path, **properties: Any) -> Resource:
    form = path.suffix[1:]
    return {
        **properties,
        "title": table.name,
        "description": table.description,
        "path": f"{form}/{path.name}",
        "format": form,
        "mediatype": "text/csv" if form == "csv" else "application/vnd.apache.parquet",
        "bytes": path.stat().st_size,
        "hash": f"sha256:{sha256(path)}",
    }


def _field(column: Column) -> dict[str, Any]:
    described = {"description": column.description, "unit": column.unit}
    return {"name": column.name, "type": column.kind, **_filled(described)}


def _filled(properties: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in properties.items() if value}
