"""Ways in which a warehouse file comes to grief."""

import duckdb

_HEADER_BYTES = 4096


def overwrite(path, start, content):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(content)


def corrupt_table(path, table):
    """Change bytes in each block of a table's data. The file still opens."""
    with duckdb.connect(path, read_only=True) as connection:
        query = f"select distinct block_id from pragma_storage_info('{table}') where block_id >= 0"
        blocks = connection.sql(query).fetchall()
        (block_bytes,) = connection.sql("select block_size from pragma_database_size()").fetchone()
    assert blocks
    for (block,) in blocks:
        overwrite(path, 3 * _HEADER_BYTES + block * block_bytes + 100, b"bit rot")


def change(path, statements):
    with duckdb.connect(path) as connection:
        connection.execute(statements)


def _another_database(path):
    path.unlink()
    change(path, "create table shopping as select 'tea' as item")


DAMAGES = {
    "truncated": lambda path: path.write_bytes(path.read_bytes()[: path.stat().st_size // 2]),
    "zero bytes": lambda path: path.write_bytes(b""),
    "zeroed header": lambda path: overwrite(path, 0, bytes(_HEADER_BYTES)),
    "corrupt blocks": lambda path: corrupt_table(path, "raw.observations"),
    "dropped table": lambda path: change(path, "drop table raw.observations"),
    "text": lambda path: path.write_text("my notes"),
    "another database": _another_database,
}
