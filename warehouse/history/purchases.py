"""What a home and its runs have to do with a user's own purchases."""

import json

from warehouse.history.load_record import read_record
from warehouse.home import DESCRIPTOR_NAME, Home
from warehouse.queries import Connection, fetch_value
from warehouse.schema.privacy import PURCHASES_LAYOUT, UNNAMED_FILE
from warehouse.settings import Settings, read_settings

SHARING = "publishing.purchases"
"""The setting. It stands among a run's inputs while it is on, so that a change makes a new run."""


def is_sharing(connection: Connection, home: Home) -> bool:
    """Say whether there are purchases, and the settings put them in the datasets."""
    has_any = fetch_value(connection, "select count(*) from raw.purchases")
    return bool(has_any) and read_settings(home.settings).publishing.purchases


def run_shares_purchases(connection: Connection) -> bool:
    """Say whether that was so for the latest run."""
    query = f"""
        select count(*) from meta.run_inputs
        where run_id = (select max(run_id) from meta.runs)
            and load_id is null and file_name = '{SHARING}'
    """
    return bool(fetch_value(connection, query))


def deals_in_purchases(home: Home, settings: Settings) -> bool:
    """Say whether purchases have ever been loaded, or the settings expect some."""
    return (
        any(options.purchases for options in settings.loading.files.values())
        or any("--purchases" in job.arguments for job in settings.schedule.jobs.values())
        or any(load.layout == PURCHASES_LAYOUT for load in read_record(home).loads)
    )


def report_may_hold_purchases(home: Home, run_id: int) -> bool:
    """Say whether a run rested on purchases. If its datasets cannot tell, it may have."""
    try:
        descriptor = json.loads((home.export_of_run(run_id) / DESCRIPTOR_NAME).read_bytes())
        return any(each["file_name"] == UNNAMED_FILE for each in descriptor["run"]["inputs"])
    except (OSError, ValueError, KeyError):
        return True
