"""The raw rows of loads that have no original in the archive, such as the bundled figures.

An upgrade replaces the bundled files, so without these no earlier day could be restored.
"""

from pathlib import Path

from warehouse.files.integrity import flush_to_disk, sha256
from warehouse.history.load_record import RecordedLoad
from warehouse.home import Home
from warehouse.queries import Connection, fetch_value, quote_text
from warehouse.schema.migrations import latest_format, tables_of_format


def raw_tables() -> list[str]:
    return [name for name in tables_of_format(latest_format()) if name.startswith("raw.")]


def has_original(home: Home, load: RecordedLoad) -> bool:
    """Say whether the archive has a file under the load's hash, without reading it."""
    files = (home.archive / load.sha256).glob("*")
    return load.origin == "user" and any(path.is_file() for path in files)


def needs_rows_kept(home: Home, load: RecordedLoad) -> bool:
    if load.kept_rows is None:
        return not has_original(home, load)
    return not all(file_of_rows(home, digest).is_file() for digest in load.kept_rows.values())


def keep_rows(connection: Connection, load_id: int, home: Home) -> dict[str, str]:
    """Write a load's rows of each raw table, and give the files' hashes by table."""
    home.kept_rows.mkdir(parents=True, exist_ok=True)
    pending, digests = home.scratch / "kept_rows.parquet", {}
    for table in raw_tables():
        rows = f"from {table} where load_id = {load_id}"
        if fetch_value(connection, f"copy ({rows}) to {quote_text(str(pending))}"):
            flush_to_disk(pending)
            digests[table] = sha256(pending)
            pending.replace(file_of_rows(home, digests[table]))
    return digests


def file_of_rows(home: Home, digest: str) -> Path:
    return home.kept_rows / f"{digest}.parquet"
