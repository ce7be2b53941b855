"""Taking a load back. Its rows stay in the raw layer, but no longer count."""

from warehouse.clock import utc_now
from warehouse.errors import PvcostError
from warehouse.queries import Connection, fetch_row


def withdraw_load(connection: Connection, load_id: int) -> str:
    """Return the name of the file that the load came from."""
    load = fetch_row(connection, "from meta.loads where load_id = ?", load_id)
    if load is None:
        raise PvcostError(f"There is no load {load_id}. `pvcost status` lists the last ones.")
    if load.origin == "bundled":
        raise PvcostError(f"Load {load_id} is bundled. Load your own figures to replace it.")
    if load.withdrawn_at:
        raise PvcostError(
            f"Load {load_id} was already withdrawn. Load its file again to restore it."
        )
    connection.execute(
        "update meta.loads set withdrawn_at = ? where load_id = ?", [utc_now(), load_id]
    )
    return str(load.file_name)
