"""An offer as its buyer states it, and the same in dollars on the market's terms."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from etl.errors import CellError
from etl.options import ArgumentError, as_choice, as_text, if_given
from pvcost.arguments import as_amount
from warehouse.errors import PvcostError
from warehouse.history.markets import MOST_TIMES_OFF, Rate

_LIKELY_TIMES_OFF = 1.7
# What each kind of price must be given with, and what else it may be.
_NEEDED = {"fob": (), "delivered": ("freight", "duty"), "domestic": ("vat",)}
_ALLOWED = _NEEDED | {"delivered": ("freight", "duty", "vat")}
_WHAT = {
    "freight": "in the offer's unit",
    "duty": "in percent",
    "vat": "the VAT that it holds, in percent",
}


def as_month(name: str, value: object) -> str:
    if found := re.fullmatch(
        r"(\d{4})[-/](0?[1-9]|1[0-2])([-/]\d\d?([ T].*)?)?", str(value).strip()
    ):
        return f"{found[1]}-{int(found[2]):02d}"
    raise ArgumentError.wanting(name, "a month, such as 2027-06", value)


@dataclass(frozen=True)
class Offer:
    price: float
    unit: str
    terms: str
    freight: float
    duty: float
    vat: float

    @classmethod
    def given(cls, price: object, unit: object, terms: object, **costs: object) -> Self:
        """Check the arguments, and ask for any cost that these terms hold."""
        terms = as_choice("terms", as_text("terms", terms).lower(), tuple(_NEEDED))
        amounts = {name: if_given(as_amount, name, value) for name, value in costs.items()}
        price, unit = as_amount("price", price), as_text("unit", unit).strip()
        if missing := [name for name in _NEEDED[terms] if amounts[name] is None]:
            wanted = " and ".join(f"--{name} ({_WHAT[name]})" for name in missing)
            raise PvcostError(f"A {terms} price needs {wanted}. Give 0 where there is none.")
        for name in (name for name in amounts if amounts[name] and name not in _ALLOWED[terms]):
            others = " or ".join(each for each in _ALLOWED if name in _ALLOWED[each])
            raise ArgumentError(name, f"it belongs to a price whose terms are {others}.")
        if 0 < (vat := amounts["vat"] or 0) < 1:
            raise ArgumentError("vat", f"it is in percent, so write {100 * vat:g}.")
        return cls(price, unit, terms, amounts["freight"] or 0, amounts["duty"] or 0, vat)

    @property
    def net_price(self) -> float:
        """The price in the offer's unit, without its VAT, duty and freight."""
        return self.price / self._markup - self.freight

    def with_costs(self, net_price: float) -> float:
        """Put the offer's freight, duty and VAT on another price in its unit."""
        return (net_price + self.freight) * self._markup

    @property
    def _markup(self) -> float:
        return (1 + self.duty / 100) * (1 + self.vat / 100)


def currency_and_scale(unit: str) -> tuple[str, float]:
    """Give a unit's currency, and what one of it is in that currency a watt."""
    if plain := re.fullmatch(r"(USD|EUR|CNY|INR)/Wp?", unit):
        return plain[1], 1
    from etl.parsing.units import convert_unit  # Its words take as long to load as a quote does.

    try:
        conversion = convert_unit(unit, "USD/W", "a module's price")
    except CellError as error:
        raise ArgumentError("unit", f'{error} For cents, write "USD cents/W".') from None
    return conversion.standard_unit[:3], conversion.factor


def require_plausible(
    offer: Offer, usd_per_w: float, usual: float, rates: Mapping[str, Rate], currency: str
) -> None:
    """Refuse a price that is far from the market's, and name the units that would fit it."""
    if offer.net_price <= 0:
        raise PvcostError(f"Nothing is left of {offer.price:g} {offer.unit} for the modules.")
    if 1 / MOST_TIMES_OFF <= usd_per_w / usual <= MOST_TIMES_OFF:
        return
    own = rates[currency].usd_per_unit
    units = {f"{currency} cents/W": own / 100, f"{currency}/kW": own / 1000}
    units |= {f"{code}/W": rate.usd_per_unit for code, rate in rates.items()}
    off = {unit: abs(math.log(offer.net_price * usd / usual)) for unit, usd in units.items()}
    fitting = sorted(
        (unit for unit in off if off[unit] < math.log(_LIKELY_TIMES_OFF)), key=off.__getitem__
    )
    advice = " or ".join(f'--unit "{unit}"' for unit in fitting[:3]) or "its unit with --unit"
    raise PvcostError(
        f"{offer.price:g} {offer.unit} is {usd_per_w / usual:.2g} times the market's "
        f"{usual:.3f} USD/W, so it must be in cents or in another currency. Give {advice}."
    )
