"""Tidy rows on their way to one raw table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

from etl.errors import InputError
from etl.parsing.periods import start_of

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


@dataclass(frozen=True)
class Batch:
    layout: Layout
    records: list[Record]

    @classmethod
    def of(cls, file_name: str, layout: Layout, records: Iterable[Record]) -> Self:
        """One record for each key. An exact repeat is dropped; a contradiction is refused."""
        by_key: dict[tuple[str, ...], Record] = {}
        for record in records:
            key = tuple(record[column] for column in layout.key)
            first = by_key.setdefault(key, record)
            if first is not record and _content(first) != _content(record):
                raise InputError(
                    file_name,
                    record["line"],
                    f"{' '.join(key)} is also on line {first['line']}, with another value. "
                    "Keep one of the two.",
                )
        return cls(layout, list(by_key.values()))

    @classmethod
    def merged(cls, file_name: str, batches: Iterable[Self]) -> list[Self]:
        """One batch for each layout that has any records."""
        by_layout: dict[Layout, list[Record]] = {}
        for batch in batches:
            if batch.records:
                by_layout.setdefault(batch.layout, []).extend(batch.records)
        return [cls.of(file_name, layout, records) for layout, records in by_layout.items()]

    @property
    def latest_period(self) -> str | None:
        periods = {record["period"] for record in self.records if "period" in record}
        return max(periods, key=lambda period: (start_of(period), period), default=None)


def _content(record: Record) -> Record:
    """Without where it stood, and how its period was spelled."""
    spelling = ("line", "period_end", "is_called_fiscal")
    return {name: value for name, value in record.items() if name not in spelling}
