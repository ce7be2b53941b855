"""An order's price, volume, freight and rates, each in its standard unit."""

import re
from dataclasses import dataclass

from etl.errors import Ask, CellError
from etl.files.sheet import Line, NumberCell
from etl.options import DecimalMark, LoadOptions
from etl.parsing.cells import is_missing
from etl.parsing.numbers import Number, is_number, parse_number
from etl.parsing.units import Unit, convert_unit, parse_unit
from etl.readers.purchases.columns import Column
from etl.tidy.batch import Record

_PER_WATT = ("money", "power")
_WITH_UNIT = re.compile(r"(.*\d)\s*(\D+)")


def split_amount(text: str) -> tuple[str, str]:
    """Part a cell such as `22 MWp` or `€0.12/W` into its number and its unit."""
    found = None if is_number(text) else _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found and is_number(found[1]) else (text, "")


@dataclass(frozen=True)
class OrderLine:
    """One line of an order book, with all that is needed to read its cells."""

    line: Line
    columns: dict[str, Column]
    mark: DecimalMark | None
    options: LoadOptions

    def text(self, field: str) -> str:
        """Give a field's cell, or empty text if it is missing."""
        cell = self.line.cell(self.columns[field].index) if field in self.columns else ""
        return "" if is_missing(cell) else cell

    def amounts(self) -> Record:
        price, volume = self._positive("price"), self._positive("volume")
        unit, volume_unit = self._price_unit(price), self._volume_unit()
        per_watt = convert_unit(unit, "USD/W", "a module's price")
        return {
            "price": price.value,
            "unit": unit,
            "currency": per_watt.standard_unit[:3],
            "unit_factor": per_watt.factor,
            "volume": volume.value,
            "volume_unit": volume_unit,
            "volume_mw": volume.value * convert_unit(volume_unit, "MW", "volume").factor,
            **self._freight(unit, price.value * per_watt.factor),
            "duty_percent": self._percent("duty", self.options.duty),
            "vat_percent": self._percent("vat", None),
        }

    def _number(self, field: str) -> Number:
        return parse_number(split_amount(self.text(field))[0], self.mark)

    def _positive(self, field: str) -> Number:
        number = self._number(field) if self.text(field) else None
        if number is None or number.value <= 0:
            problem = f"An order needs a {field} above zero. Correct it, or leave the line out."
            raise CellError(problem, Ask("rows", f"{self.line.number}=ignore"))
        return number

    def _stated_units(self, field: str, *unit_fields: str) -> list[str]:
        """List what the cell, its line and its heading say of the unit, the nearest first."""
        own = split_amount(self.text(field))[1]
        return list(filter(None, [own, *map(self.text, unit_fields), self.columns[field].unit]))

    def _volume_unit(self) -> str:
        stated = self._stated_units("volume", "volume_unit", "unit")
        if fitting := [each for each in stated if _dimensions(each) == ("power",)]:
            return fitting[0]
        handle = self.columns["volume"].handle
        problem = f"The volume under {handle!r} must be in W, kW, MW or GW, and does not say which."
        ask = Ask("columns", f"{handle}=MW", f"{handle}=POWER", "one of MW; kW; W; GW")
        raise CellError(problem, *([] if self.columns["volume"].unit else [ask]))

    def _price_unit(self, price: Number) -> str:
        """Put the unit together from the cell, the currency column, the heading and `--unit`."""
        signs = filter(None, [self.text("currency"), price.symbol])
        currencies = [each for each in signs if each not in ("$", "¥")]
        stated = [*self._stated_units("price", "unit"), self.options.unit or ""]
        currencies += [each for each in stated if _dimensions(each) == ("money",)]
        for text in filter(None, stated):
            if unit := _per_watt(text, [*currencies, price.symbol or ""]):
                return _in_currency(unit, currencies, is_default=text == self.options.unit)
        ask = Ask("unit", "USD/W", "UNIT", "the price's unit, such as USD/W; EUR/kW; US cents/W")
        problem = "The price does not say its currency, or whether it is for a W or a kW."
        raise CellError(problem, *([] if self.options.unit else [ask]))

    def _freight(self, price_unit: str, price_per_w: float) -> Record:
        """Freight is in the price's unit, unless it has its own."""
        amount, unit = self.options.freight, price_unit
        if self.text("freight"):
            number = self._number("freight")
            amount = number.value
            stated = next(iter(self._stated_units("freight")), price_unit)
            unit = _per_watt(stated, [number.symbol or price_unit.partition("/")[0]]) or stated
        if amount is None:
            return {"freight_per_w": None, "freight_currency": None}
        per_watt = convert_unit(unit, "USD/W", "freight")
        is_comparable = (
            per_watt.standard_unit == convert_unit(price_unit, "USD/W", "").standard_unit
        )
        if amount < 0 or (is_comparable and amount * per_watt.factor >= price_per_w):
            raise CellError(f"Freight of {amount:g} {unit} must be from 0 to less than the price.")
        return {
            "freight_per_w": amount * per_watt.factor,
            "freight_currency": per_watt.standard_unit[:3],
        }

    def _percent(self, field: str, default: float | None) -> float | None:
        if not self.text(field):
            return default
        column, number = self.columns[field], self._number(field)
        unit = number.symbol or column.unit or "percent"
        value = number.value * convert_unit(unit, "percent", field).factor
        may_be_fraction = isinstance(self.text(field), NumberCell) or not column.unit
        if 0 < value == number.value < 1 and may_be_fraction and not number.symbol:
            problem = f"The {field} {value:g} could be a fraction. If it is not, write {value:g}%."
            raise CellError(problem, Ask("columns", f"{column.handle}={field} (fraction)"))
        if value < 0:
            raise CellError(f"The {field} cannot be negative.")
        return value


def _parsed(text: str) -> Unit | None:
    return parse_unit(text) if text else None


def _dimensions(text: str) -> tuple[str, ...]:
    return unit.dimensions if (unit := _parsed(text)) else ()


def _per_watt(text: str, currencies: list[str]) -> str | None:
    """Complete a unit such as `per W` or `cents/W` with a currency, if it lacks one."""
    spellings = [text, *(f"{each} {text}" for each in currencies if each)]
    return next((each for each in spellings if _dimensions(each) == _PER_WATT), None)


def _in_currency(unit: str, currencies: list[str], *, is_default: bool) -> str:
    """Hold a unit against the currency that the line names. That outranks `--unit` alone."""
    if not currencies:
        return unit
    given, named = _parsed(unit), _parsed(currencies[0])
    if named is None or named.dimensions != ("money",):
        raise CellError(f"{currencies[0]!r} is not a currency. Write its code, such as EUR.")
    assert given
    if named.currencies == given.currencies:
        return unit
    other = next((each for each in _spellings(named) if _scale(each) == given.scale), None)
    if not (is_default and other):
        raise CellError(f"The price is in {unit}, but its line says {currencies[0]}. Correct one.")
    return other


def _spellings(money: Unit) -> list[str]:
    return [f"{money.currencies[0]}{rest}" for rest in ("/W", "/kW", " cents/W")]


def _scale(text: str) -> object:
    return unit.scale if (unit := _parsed(text)) else None
