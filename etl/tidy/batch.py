"""Tidy rows on their way to one raw table."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from etl.errors import Ask, InputError
from etl.parsing.periods import start_of
from warehouse.schema.privacy import PURCHASES_LAYOUT

Record = dict[str, Any]


@dataclass(frozen=True)
class Layout:
    name: str
    table: str
    key: tuple[str, ...]


MARKET = Layout("market", "raw.observations", ("series", "region", "period"))
FIRM_FIGURES = Layout("firm_figures", "raw.firm_figures", ("firm", "period", "item"))
FIRMS = Layout("firms", "raw.firms", ("firm",))
OUTSIDE_FIGURES = Layout(
    "outside_figures",
    "raw.outside_figures",
    ("subject", "measure", "made_in", "period", "definition", "source_id"),
)
SOURCES = Layout("sources", "raw.sources", ("source_id",))
PURCHASES = Layout(PURCHASES_LAYOUT, "raw.purchases", ("order_id",))


@dataclass(frozen=True)
class Batch:
    layout: Layout
    records: list[Record]
    sheet: str = ""
    """Where they were read."""

    @classmethod
    def of(cls, file_name: str, layout: Layout, records: Iterable[Record]) -> Self:
        """One record for each key. An exact repeat is dropped; a contradiction is refused."""
        by_key: dict[tuple[str, ...], Record] = {}
        for record in records:
            key = tuple(record[column] for column in layout.key)
            first = by_key.setdefault(key, record)
            if first is not record and not _agree(first, record):
                raise InputError(
                    file_name,
                    record["line"],
                    f"{' '.join(key)} is also on line {first['line']}, with another value. "
                    "Keep one of the two.",
                    *(Ask("rows", f"{each['line']}=ignore") for each in (first, record)),
                )
        return cls(layout, list(by_key.values()), file_name)

    @classmethod
    def merged(cls, file_name: str, batches: Iterable[Self]) -> list[Self]:
        """One batch for each layout that has any records."""
        by_layout: dict[Layout, dict[tuple[str, ...], tuple[Record, Self]]] = {}
        for batch in (batch for batch in batches if batch.records):
            known = by_layout.setdefault(batch.layout, {})
            for record in batch.records:
                key = tuple(record[column] for column in batch.layout.key)
                first, earlier = known.setdefault(key, (record, batch))
                if first is not record and not _agree(first, record):
                    raise InputError(
                        batch.sheet or file_name,
                        record["line"],
                        f"{' '.join(key)} is also in {earlier.sheet or file_name}, line "
                        f"{first['line']}, with another value. Keep one of the two.",
                        *(Ask("sheets", each.tab) for each in (earlier, batch) if each.tab),
                    )
        return [
            cls(layout, [record for record, _ in known.values()])
            for layout, known in by_layout.items()
        ]

    @property
    def tab(self) -> str:
        return self.sheet.partition(", sheet ")[2]

    @property
    def latest_period(self) -> str | None:
        periods = {record["period"] for record in self.records if "period" in record}
        return max(periods, key=lambda period: (start_of(period), period), default=None)


def _agree(one: Record, other: Record) -> bool:
    if "value" in one and one["standard_unit"] == other["standard_unit"]:
        amounts = (each["value"] * each["unit_factor"] for each in (one, other))
        others = ("price_year", "source_id")
        return math.isclose(*amounts) and all(one.get(name) == other.get(name) for name in others)
    return _content(one) == _content(other)


def _content(record: Record) -> Record:
    """Without where it stood, and how its period was spelled."""
    spelling = ("line", "period_end", "is_called_fiscal")
    return {name: value for name, value in record.items() if name not in spelling}
