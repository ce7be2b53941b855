"""Where an offer stands, in figures and in a few sentences."""

from collections.abc import Iterator
from dataclasses import dataclass

from pvcost.display import Block, Readable
from pvcost.operations.quote.chances import COINS_SCORE, ChanceRecord
from reports.wording import above_or_below, chance, counted, period_name, price

_MOST_MONTHS_OLD = 3
_VERDICTS = {
    "better": "They did better.",
    "unsure": "So few of the tests are separate that the lead may be luck.",
    "no better": "They did no better.",
}


@dataclass(frozen=True, repr=False, kw_only=True)
class Quote(Readable):
    """An offer beside the market, from `quote`.

    Prices are in dollars a watt, free on board; or for a domestic offer, at home and net of VAT.
    """

    terms: str
    """`fob`, `delivered` or `domestic`."""
    fob_usd_per_w: float
    """The offer, without its freight, duty and VAT."""
    rate_period: str | None
    """The period of the exchange rate, if the offer is not in dollars."""
    spot_usd_per_w: float | None
    """The latest monthly price of the makers' modules on those terms, if there is one."""
    spot_on_offers_terms: str | None
    """That price in the offer's unit, and with its freight, duty and VAT."""
    spot_region: str | None
    """Its market."""
    spot_period: str | None
    """Its month."""
    months_old: int
    """The months from the older of `spot_period` and `cost_period` to today."""
    esp_usd_per_w: float | None
    """The sustainable price, if there are accounts to work it out from."""
    esp_low_90_usd_per_w: float | None
    """The lower end of its 90% band, if it has one."""
    esp_high_90_usd_per_w: float | None
    """The upper end."""
    cash_cost_usd_per_w: float | None
    """The cost of production alone."""
    cost_period: str | None
    """The month of both costs."""
    delivery: str | None = None
    """The month of delivery. Without one, the rest is None."""
    forecast_usd_per_w: float | None = None
    """The median forecast of the spot price in that month."""
    forecast_low_90_usd_per_w: float | None = None
    """The lower end of its 90% band."""
    forecast_high_90_usd_per_w: float | None = None
    """The upper end."""
    chance_lower: float | None = None
    """The chance that the spot price is then below the offer, from 0 to 1."""
    waiting_gain_at_low_usd_per_w: float | None = None
    """What buying then would save, at the band's lower end. A loss is negative."""
    waiting_gain_at_high_usd_per_w: float | None = None
    """The same at its upper end."""
    chance_record: ChanceRecord | None = None
    """How such chances did in the hindcasts; None if too few looked as far."""

    def _blocks(self) -> Iterator[Block]:
        yield "\n".join(self._standing())
        yield from self._warnings()
        if self.delivery:
            yield "\n".join(self._waiting(self.delivery))

    def _standing(self) -> Iterator[str]:
        basis = "at home, net of VAT" if self.terms == "domestic" else "free on board"
        rate = f", at the rate of {period_name(self.rate_period)}" if self.rate_period else ""
        is_plain = self.terms == "fob" and not self.rate_period
        yield f"The offer is {price(self.fob_usd_per_w)} USD/W {basis}{rate}. That is"
        if self.spot_usd_per_w and self.spot_period:
            own = "" if is_plain else f"; {self.spot_on_offers_terms} on the offer's terms"
            about = f"{self.spot_region}, {period_name(self.spot_period)}{own}"
            yield self._against("the spot price", self.spot_usd_per_w, about)
        if self.esp_usd_per_w and self.cash_cost_usd_per_w and self.cost_period:
            month, band = period_name(self.cost_period), ""
            if self.esp_low_90_usd_per_w:
                ends = price(self.esp_low_90_usd_per_w), price(self.esp_high_90_usd_per_w)
                band = f"; 90% band {ends[0]} to {ends[1]}"
            yield self._against("the sustainable price", self.esp_usd_per_w, month + band)
            yield self._against("cash cost", self.cash_cost_usd_per_w, month)

    def _against(self, name: str, value: float, about: str) -> str:
        return (
            f"  {above_or_below(self.fob_usd_per_w / value - 1)} {name} of {price(value)} ({about})"
        )

    def _warnings(self) -> Iterator[str]:
        if self.cash_cost_usd_per_w and self.fob_usd_per_w < self.cash_cost_usd_per_w:
            yield (
                "At this price a typical maker loses cash on each module. A supplier that does so "
                "for long may cut corners, or not last to honour its warranty: check its accounts, "
                "and ask whether the warranty is insured."
            )
        if not self.spot_usd_per_w:
            yield "No monthly price of the makers' modules is on record on these terms."
        if not self.esp_usd_per_w:
            yield "The last run has no sustainable price by month; its report says why."
        if self.months_old > _MOST_MONTHS_OLD:
            yield (
                f"These figures are {counted(self.months_old, 'month')} old. `pvcost status` lists "
                "what to load."
            )

    def _waiting(self, month: str) -> Iterator[str]:
        ends = price(self.forecast_low_90_usd_per_w), price(self.forecast_high_90_usd_per_w)
        yield (
            f"For {period_name(month)} the spot price is forecast at "
            f"{price(self.forecast_usd_per_w)} USD/W (90% band {ends[0]} to {ends[1]})."
        )
        yield f"  The chance that it is then below the offer is {chance(self.chance_lower)}."
        gains = self.waiting_gain_at_low_usd_per_w or 0, self.waiting_gain_at_high_usd_per_w or 0
        low, high = (f"{'gain' if gain >= 0 else 'lose'} {price(abs(gain))}" for gain in gains)
        yield f"  Waiting would {low} USD/W at the band's low end, and {high} at its high end."
        if not (record := self.chance_record):
            yield "  Too few hindcasts have looked as far to give such chances a record."
            return
        yield (
            f"  In {record.tests} hindcasts such chances had a Brier score of "
            f"{record.brier_score:.2f}, against a coin's {COINS_SCORE}."
        )
        yield f"  {_VERDICTS[record.verdict]}"
