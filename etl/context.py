"""What a reader knows besides the file: the user's options and the names already in use."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from etl.files.opening import Document, open_document
from etl.options import LoadOptions
from etl.parsing.cells import slug
from etl.parsing.places import is_place, same_place, without_marks, without_members
from warehouse.clock import utc_today
from warehouse.queries import Connection

_LIVE = "semi join (from meta.loads where withdrawn_at is null) using (load_id)"
_REGIONS = f"select distinct region from raw.observations {_LIVE}"
_CIKS = (
    f"select cik, arg_max(firm, load_id) from raw.firms {_LIVE} where cik is not null group by cik"
)
_FISCAL_FIRMS = f"""
    select firm from raw.firms {_LIVE} where fiscal_year_end <> 12
    union select firm from raw.firm_figures {_LIVE}
    where period_grain(period) = 'year' and month(month_end_near(period_end)) <> 12
"""
# Of two firms with one code, that which was given it by the higher-ranking load.
_LISTED_FIRMS = """
    with described as (
        select *, (standing(origin, publisher_file), load_id) as rank
        from raw.firms join meta.loads using (load_id)
        where withdrawn_at is null
    )
    select arg_max(stock_code, rank), firm, arg_max(name, rank), arg_max(product_label, rank)
    from described
    group by firm having count(stock_code) > 0
    order by max(rank) filter (where stock_code is not null)
"""
_SOURCES = f"select source_id from raw.sources {_LIVE}"
_FIRM_NAMES = f"""
    select name, firm from raw.firms {_LIVE} where name is not null
    union all select firm, firm from raw.firms {_LIVE}
    union all select distinct firm, firm from raw.firm_figures {_LIVE}
"""
# With or without its exchange: 601012, 601012.SH, 601012 CH, SH601012, SHA:601012.
_STOCK_CODE = re.compile(
    r"(?i)(?:(?:s[hz]\w{0,2}|sse)\W{0,2})?(\d{6})(?:[. ](?:s[hsz]|ch|xsh[eg]))?"
)


@dataclass(frozen=True)
class ListedFirm:
    firm: str
    name: str | None
    product_label: str | None


@dataclass
class ReadContext:
    options: LoadOptions = field(default_factory=LoadOptions)
    regions: dict[str, str] = field(default_factory=dict)
    """The spellings in use, by their plain form."""
    firms: dict[str, str] = field(default_factory=dict)
    firms_by_cik: dict[str, str] = field(default_factory=dict)
    listed_firms: dict[str, ListedFirm] = field(default_factory=dict)
    """By stock code."""
    described_sources: set[str] = field(default_factory=set)
    metadata: Any = None
    """A description of the columns that came with the file."""
    fiscal_firms: set[str] = field(default_factory=set)
    """Those whose year is known not to be the calendar's."""
    notes: list[str] = field(default_factory=list)
    """What the user should know about how the file was read."""
    understood: list[str] = field(default_factory=list)
    """What each table was taken to be, for a refusal to show."""
    column_roles: list[str] = field(default_factory=list)
    """What each column was taken to be, for a dry run to show."""
    left_out: list[str] = field(default_factory=list)
    """Those of the notes that name what was not read."""
    sheets_read: set[str] = field(default_factory=set)
    answers_used: set[str] = field(default_factory=set)
    """Of `columns`, `rows` and `where`: one that matches nothing is a mistake."""
    progress: Callable[[str], None] = lambda _: None
    today: date = field(default_factory=utc_today)
    """The day after which a period is an outlook."""

    def learn_names(self, connection: Connection) -> None:
        self.regions |= {slug(name): name for (name,) in connection.sql(_REGIONS).fetchall()}
        self.fiscal_firms = {firm for (firm,) in connection.sql(_FISCAL_FIRMS).fetchall()}
        self.firms_by_cik = dict(connection.sql(_CIKS).fetchall())
        listed = connection.sql(_LISTED_FIRMS).fetchall()
        self.listed_firms = {code: ListedFirm(*firm) for code, *firm in listed}
        self.described_sources = {source for (source,) in connection.sql(_SOURCES).fetchall()}
        self.firms |= {
            _firm_key(name): firm for name, firm in connection.sql(_FIRM_NAMES).fetchall()
        }

    def region(self, name: str) -> str:
        """The spelling already in use, so that `PR China` does not become a second region."""
        name = without_marks(self.name_given_for(name) or name)
        key = slug(name) or name
        if key not in self.regions:
            in_use = same_place(name, self.regions.values())
            self.regions[key] = in_use or unicodedata.normalize("NFKC", without_members(name))
        return self.regions[key]

    def is_region(self, name: str) -> bool:
        name = self.name_given_for(name) or name
        return slug(name) in self.regions or is_place(name)

    def name_given_for(self, name: str) -> str | None:
        """Give the firm or region that the user has said a name stands for, if any."""
        for answer in self.options.names:
            said, other = split_answer(answer)
            if other and _firm_key(said) == _firm_key(name):
                self.answers_used.add(answer)
                return other
        return None

    def meaning(
        self, text: str, *, column: int | None = None, line: int | None = None
    ) -> str | None:
        """What the user has said of a heading or a label. Empty if it was only picked."""
        for answers, place in ((self.options.columns, column), (self.options.rows, line)):
            for answer in answers:
                name, meaning = split_answer(answer, text)
                if name == str(place) or (text and (slug(name) or name) == (slug(text) or text)):
                    self.answers_used.add(answer)
                    return meaning
        return None

    @contextmanager
    def assuming(self, **options: Any) -> Iterator[None]:
        """What a publisher's format says, where the user has not."""
        before = self.options
        unset = {name: value for name, value in options.items() if getattr(before, name) is None}
        self.options = replace(before, **unset)
        try:
            yield
        finally:
            self.options = before

    def leave_out(self, why: str, names: Iterable[object]) -> None:
        if listed := "; ".join(dict.fromkeys(map(str, names))):
            self.left_out.append(f"Left out, {why}: {listed}.")
            self.note(self.left_out[-1])

    def firm(self, name: str) -> str:
        """Give the firm's code, from that or its full name in any case."""
        said = self.name_given_for(name)
        firm = self._known_firm(said or name) or self.firms.setdefault(
            _firm_key(said or name), said or name
        )
        code = _STOCK_CODE.fullmatch(firm)
        listed = self.listed_firms.get(code[1]) if code else None
        if listed and listed.firm != firm and not said:
            self.note(
                f"{firm} is stored as a firm of its own. It is the stock code of {listed.firm}: "
                f'--name "{name}={listed.firm}" would join the two.'
            )
        return firm

    def subject(self, name: str) -> str:
        """A known firm, else a region."""
        return self._known_firm(self.name_given_for(name) or name) or self.region(name)

    def _known_firm(self, name: str) -> str | None:
        code = _STOCK_CODE.fullmatch(name)
        return self.firms.get(_firm_key(name)) or (self.firms.get(code[1]) if code else None)

    def open(self, path: Path) -> Document:
        return open_document(path, self.options.encoding, self.notes)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def split_answer(answer: str, heading: str = "") -> tuple[str, str]:
    """`HEADING=MEANING`. A heading on its own may have the sign in it, as `2015=100` has."""
    name, sign, meaning = answer.rpartition("=")
    if not sign or slug(answer) == slug(heading):
        return answer, ""
    return name.strip(), meaning.strip()


def _firm_key(name: str) -> str:
    """`Acme Ltd.` is `ACME Ltd`, also when it is typed in full-width letters."""
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".")
