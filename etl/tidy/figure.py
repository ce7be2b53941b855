"""One value as a file gives it."""

from dataclasses import dataclass

from etl.files.sheet import Line
from etl.options import Grain


@dataclass(frozen=True, slots=True)
class Figure:
    """One value and what the file says about it, all still text."""

    line: Line
    owner: str
    """The region or the firm."""
    quantity: str
    """The series or the item."""
    period: str
    value: str | float
    """A number only where a reader has worked it out."""
    unit: str = ""
    price_year: str = ""
    source_id: str = ""
    sign: int = 1
    grain: Grain | None = None
    """What a date stands for, where the publisher's format settles it."""
    months: int | None = None
    """How many months a flow covers, where its heading says."""
    captions: tuple[str, ...] = ()
    """The words that apply to it besides the table's titles, nearest first."""
    unread: str = ""
    """Words in its heading that stand where a unit would, and are none."""
    made_in: str = ""
    definition: str = ""
    """This and `made_in` are for outside figures."""
    is_named_by_user: bool = False
    """The user has said what its column or row holds, so its nearest caption cannot deny that."""

    @property
    def text(self) -> str:
        return self.value if isinstance(self.value, str) else "0"
