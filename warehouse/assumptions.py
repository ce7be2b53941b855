"""Settings as a table, which is how they reach SQL."""

from warehouse.queries import Connection, quote_text
from warehouse.settings import Settings


def store_settings(connection: Connection, settings: Settings) -> None:
    """Replace `meta.settings`, which `staging.assumptions` unpacks."""
    connection.execute("delete from meta.settings")
    connection.execute(f"insert into meta.settings values ({quote_text(settings.assumptions())})")
