"""Settings as a table, which is how they reach SQL."""

import json

from warehouse.queries import Connection, fetch_value
from warehouse.settings import Settings


def store_settings(connection: Connection, settings: Settings) -> None:
    """Replace `meta.settings`, which `staging.assumptions` unpacks."""
    connection.execute("delete from meta.settings")
    connection.execute("insert into meta.settings values (?)", [settings.model_dump_json()])


def built_with(connection: Connection, settings: Settings) -> bool:
    """Whether the marts rest on these settings."""
    stored = fetch_value(connection, "select settings from meta.settings")
    return stored is not None and json.loads(stored) == settings.model_dump(mode="json")
