"""What a reader knows besides the file: the user's options and the names already in use."""

import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from etl.files.opening import Document, open_document
from etl.options import LoadOptions
from etl.parsing.cells import slug
from warehouse.queries import Connection

_REGION_ALIASES = {
    **dict.fromkeys(["world", "global", "worldwide"], "World"),
    **dict.fromkeys(["united_states", "us", "u_s", "usa"], "United States"),
}
_LIVE = "semi join (from meta.loads where withdrawn_at is null) using (load_id)"
_REGIONS = f"select distinct region from raw.observations {_LIVE}"
_CIKS = (
    f"select cik, arg_max(firm, load_id) from raw.firms {_LIVE} where cik is not null group by cik"
)
_SOURCES = f"select source_id from raw.sources {_LIVE}"
_FIRM_NAMES = f"""
    select name, firm from raw.firms {_LIVE} where name is not null
    union all select firm, firm from raw.firms {_LIVE}
    union all select distinct firm, firm from raw.firm_figures {_LIVE}
"""


@dataclass
class ReadContext:
    options: LoadOptions = field(default_factory=LoadOptions)
    regions: dict[str, str] = field(default_factory=lambda: dict(_REGION_ALIASES))
    firms: dict[str, str] = field(default_factory=dict)
    firms_by_cik: dict[str, str] = field(default_factory=dict)
    described_sources: set[str] = field(default_factory=set)
    metadata: Any = None
    """A description of the columns that came with the file."""
    notes: list[str] = field(default_factory=list)
    """What the user should know about how the file was read."""

    def learn_names(self, connection: Connection) -> None:
        for (region,) in connection.sql(_REGIONS).fetchall():
            self.region(region)
        self.firms_by_cik = dict(connection.sql(_CIKS).fetchall())
        self.described_sources = {source for (source,) in connection.sql(_SOURCES).fetchall()}
        self.firms |= {
            _firm_key(name): firm for name, firm in connection.sql(_FIRM_NAMES).fetchall()
        }

    def region(self, name: str) -> str:
        """The spelling already in use, so that `china` does not become a second region."""
        return self.regions.setdefault(slug(name) or name, unicodedata.normalize("NFKC", name))

    def firm(self, name: str) -> str:
        """The firm's code, given that or its full name in any case."""
        return self.firms.setdefault(_firm_key(name), name)

    def subject(self, name: str) -> str:
        """A known firm, else a region."""
        return self.firms.get(_firm_key(name)) or self.region(name)

    def open(self, path: Path) -> Document:
        return open_document(path, self.options.encoding, self.notes)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def _firm_key(name: str) -> str:
    """`Acme Ltd.` is `ACME Ltd`, also when it is typed in full-width letters."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")
