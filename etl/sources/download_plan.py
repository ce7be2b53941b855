"""Which files a refresh asks for."""

from etl.readers.publishers import PUBLISHERS
from etl.readers.publishers.publisher import Download
from etl.sources import cninfo
from warehouse.errors import PvcostError
from warehouse.queries import Connection
from warehouse.settings.sources import Sources

_FIRMS = "select firm, cik from mart.firms where cik is not null order by firm"
_LISTED_FIRMS = """
    select min(firm), stock_code from mart.firms where stock_code is not null
    group by stock_code order by all
"""


def planned_downloads(
    connection: Connection, sources: Sources, only: tuple[str, ...], notes: list[str]
) -> list[Download]:
    """Those of `only` these publishers, else of those in the settings."""
    firms = dict(connection.execute(_FIRMS).fetchall())
    by_key = {publisher.key: publisher for publisher in PUBLISHERS if publisher.key}
    downloads: list[Download] = []
    for key in dict.fromkeys(only or sources.refresh):
        if key == cninfo.KEY:
            listed = connection.execute(_LISTED_FIRMS).fetchall()
            downloads += [cninfo.listing_of(firm, code, sources) for firm, code in listed]
            continue
        if key not in by_key:
            known = ", ".join([*by_key, cninfo.KEY])
            raise PvcostError(f"There is no source {key!r}. There are: {known}.")
        wanted = list(by_key[key].downloads(sources, firms))
        if sources.contact or not any(download.needs_contact for download in wanted):
            downloads += wanted
        elif only:
            raise PvcostError(f"{key} requires a contact with each request. Set sources.contact.")
        else:
            notes.append(f"{key} was not asked: it requires sources.contact to be set.")
    return list(dict.fromkeys(downloads))
