"""What a periodic report states, once each table has passed its own proof."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Stated:
    """One consolidated figure, in yuan. A cost or a loss is positive."""

    item: str
    """Its name in the vocabulary of firm items."""
    yuan: float
    year: int
    months: int
    """A flow runs from the year's start for this many months; a balance stands at their end."""
    page: int


@dataclass(frozen=True, kw_only=True)
class ProductRow:
    """One product's revenue and cost of sales, in yuan, over the report's months of a year."""

    label: str
    revenue: float
    cost: float | None
    year: int
    page: int


@dataclass(frozen=True, kw_only=True)
class VolumeRow:
    """One product's volumes made (生产量) and sold (销售量), over the report's months of a year."""

    label: str
    unit: str
    """As printed, such as MW, GW, 兆瓦 or 万吨."""
    made: float | None
    sold: float | None
    year: int
    page: int


@dataclass(frozen=True, kw_only=True)
class ShipmentSentence:
    """A sentence that gives the modules shipped or sold. It has no proof, so it is only quoted."""

    text: str
    megawatts: float
    page: int


@dataclass(frozen=True, kw_only=True)
class Filing:
    """One annual, half-year or quarterly report. Figures of earlier years are its comparatives."""

    stock_code: str
    name: str
    year: int
    months: int
    """3, 6, 9 or 12."""
    figures: tuple[Stated, ...]
    third_quarter_revenue: Stated | None = None
    """The revenue of July to September alone, from a third-quarter report's key figures."""
    products: tuple[ProductRow, ...] = ()
    volumes: tuple[VolumeRow, ...] = ()
    shipment_sentences: tuple[ShipmentSentence, ...] = ()
    left_out: tuple[str, ...] = ()
    """One whole sentence for each table that failed its proof or was not found, with its page."""
