"""Which files a refresh asks for."""

from etl.readers.publishers import PUBLISHERS
from etl.readers.publishers.publisher import Download
from warehouse.errors import PvcostError
from warehouse.queries import Connection
from warehouse.settings.sources import Sources

_FIRMS = "select firm, cik from mart.firms where cik is not null order by firm"


def planned_downloads(
    connection: Connection, sources: Sources, only: tuple[str, ...], notes: list[str]
) -> list[Download]:
    """Those of `only` these publishers, else of those in the settings."""
    firms = dict(connection.execute(_FIRMS).fetchall())
    by_key = {publisher.key: publisher for publisher in PUBLISHERS if publisher.key}
    downloads = []
    for key in dict.fromkeys(only or sources.refresh):
        if key not in by_key:
            raise PvcostError(f"There is no source {key!r}. There are: {', '.join(by_key)}.")
        wanted = list(by_key[key].downloads(sources, firms))
        if sources.contact or not any(download.needs_contact for download in wanted):
            downloads += wanted
        elif only:
            raise PvcostError(f"{key} requires a contact with each request. Set sources.contact.")
        else:
            notes.append(f"{key} was not asked: it requires sources.contact to be set.")
    return list(dict.fromkeys(downloads))
