"""What a reader knows besides the file: the user's options and the names already in use."""

from dataclasses import dataclass, field

from etl.cells import slug
from etl.options import LoadOptions
from etl.vocabulary import REGION_ALIASES
from warehouse.queries import Connection

_FIRM_NAMES = """
    select name, firm from raw.firms where name is not null
    union all select firm, firm from raw.firms
    union all select distinct firm, firm from raw.firm_figures
"""


@dataclass
class ReadContext:
    options: LoadOptions = field(default_factory=LoadOptions)
    regions: dict[str, str] = field(default_factory=lambda: dict(REGION_ALIASES))
    firms: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    """What the user should know about how the file was read."""

    def learn_names(self, connection: Connection) -> None:
        for (region,) in connection.sql("select distinct region from raw.observations").fetchall():
            self.region(region)
        self.firms |= {
            name.casefold(): firm for name, firm in connection.sql(_FIRM_NAMES).fetchall()
        }

    def region(self, name: str) -> str:
        """The spelling already in use, so that `china` does not become a second region."""
        return self.regions.setdefault(slug(name) or name, name)

    def firm(self, name: str) -> str:
        """The firm's code, given that or its full name in any case."""
        return self.firms.setdefault(name.casefold(), name)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
