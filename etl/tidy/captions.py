"""Settling each figure's unit and price year from all the words around it, or asking."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from etl.context import ReadContext
from etl.errors import Ask, CellError
from etl.parsing.currencies import SHARED_SIGNS, is_dollar
from etl.parsing.phrases import CHANGE, Phrase, read_phrase
from etl.parsing.table import Table
from etl.parsing.units import Unit, parse_unit, scale_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import Quantity

_MONEY = ("money",)
_CONVERTED = re.compile(r"(?i)convert|translat|exchange|\bfrom\b")
_SCALE_NAMES = {
    100: "hundred",
    1000: "thousand",
    10**5: "lakh",
    10**6: "million",
    10**7: "crore",
    10**9: "billion",
}


def titles_of(table: Table, context: ReadContext, *, above_only: bool = False) -> list[str]:
    """The cells above and below the table, less any that the user has waved away."""
    return [
        cell
        for line in (*table.titles, *(() if above_only else table.footnotes))
        for cell in line.filled
        if context.meaning(cell, line=line.number) != "ignore"
    ]


def with_units(
    table: Table, figures: list[Figure], quantities: list[Quantity], context: ReadContext
) -> list[Figure]:
    titles = tuple(titles_of(table, context))
    settled: dict[object, tuple[str, str]] = {}
    completed = []
    for figure, quantity in zip(figures, quantities, strict=True):
        key = quantity.name, figure.unit, figure.captions, figure.unread, figure.price_year
        if key not in settled:
            with table.at(figure.line):
                phrases = [read_phrase(text) for text in (*figure.captions, *titles)]
                words = _Words(figure, quantity, phrases, context)
                settled[key] = (unit := words.unit()), words.price_year(unit)
        unit, price_year = settled[key]
        is_same = (unit, price_year) == (figure.unit, figure.price_year)
        completed.append(figure if is_same else replace(figure, unit=unit, price_year=price_year))
    return completed


def ask_for_unit(quantity: Quantity) -> Ask:
    example = "USD million" if quantity.unit == "USD" else quantity.unit or "USD/W"
    return Ask("unit", example, "UNIT", f"such as {example}")


@dataclass(frozen=True)
class _Words:
    figure: Figure
    quantity: Quantity
    phrases: list[Phrase]
    """Nearest first."""
    context: ReadContext

    @property
    def option(self) -> str:
        return self.context.options.unit or ""

    def unit(self) -> str:
        """Empty if nothing gives one."""
        return self._with_the_stated_dollar(self._nearest_unit())

    def _with_the_stated_dollar(self, text: str) -> str:
        """A bare `$` is whichever dollar the words further off name."""
        unit, own = parse_unit(text), read_phrase(self.figure.unit)
        speaking = [each for each in (own, *self.phrases) if each.currencies]
        if not (unit and unit.currencies == ("USD",) and speaking[1:]):
            return text
        for phrase in speaking[1:] if speaking[0].currencies == {"$"} else ():
            named = phrase.currencies - {"$"}
            if "USD" in named:
                break
            dollars = {code for code in named if is_dollar(code)}
            if len(named) == len(dollars) == 1 and not _CONVERTED.search(phrase.text):
                return re.sub(r"(?i)USD|\$|dollars?", f"{min(named)} ", text).replace("  ", " ")
            if (dollars or (named and parse_unit(phrase.text))) and "USD" not in self.option:
                raise self._unclear(phrase)
        return text

    def _nearest_unit(self) -> str:
        wanted = parse_unit(self.quantity.unit or "")
        if wanted and wanted.dimensions != ("share",):
            self._refuse_changes()
        if wanted and self.figure.unread:
            self._mind_unread()
        if wanted and wanted.dimensions == _MONEY:
            return self._sum_of_money()
        if own := self.figure.unit:
            heading, said = self.phrases[0] if self.figure.captions else None, parse_unit(own)
            if wanted and heading and said:
                alike = (unit for unit in map(parse_unit, heading.units) if unit)
                scales = {unit.scale for unit in alike if unit.dimensions == said.dimensions}
                if heading.unclear_scale or scales - {said.scale}:
                    raise self._conflict(heading, own)
            return own
        if not wanted and self.figure.unread:
            return self.figure.unread
        return self._of_kind(wanted)

    def _refuse_changes(self) -> None:
        if self.figure.unit and self.quantity.unit != "index":
            return
        for phrase in self.phrases:
            if found := CHANGE.search(phrase.text.lower()):
                raise CellError(
                    f"{phrase.text!r} speaks of a change ({found[0]}), and {self.quantity.name} is "
                    "a level. Load the levels instead. If these are levels, pass "
                    f'--row "{phrase.text}=ignore".'
                )

    def _mind_unread(self) -> None:
        """Words in brackets may be a unit that is not known, and then --unit is no answer."""
        text, phrase = self.figure.unread, read_phrase(self.figure.unread)
        if phrase.scales and not phrase.unclear_scale and "/" not in text:
            return
        is_whole = any(unit in re.split(r"[,;]\s*", text) for unit in phrase.units)
        if not is_whole and (phrase.units or re.search(r"[/%]|\bper\b", text) or scale_of(text)):
            raise CellError(
                f"{text!r} is not a unit of {self.quantity.name}. Use one like "
                f"{self.quantity.unit}.",
                Ask("columns", f"{self.figure.captions[0]}={self.quantity.name}"),
            )
        if not (is_whole or self.option):
            problem = f"{text!r} is not a unit of {self.quantity.name}. Pass --unit."
            raise CellError(problem, ask_for_unit(self.quantity))

    def _of_kind(self, wanted: Unit | None) -> str:
        """The nearest unit of the figure's own kind."""
        scaled = [each for each in self.phrases if each.scales or each.unclear_scale]
        for phrase in self.phrases:
            fitting = {
                unit: text
                for text in phrase.units
                if (unit := parse_unit(text))
                and (not wanted or unit.dimensions == wanted.dimensions)
            }
            is_unclear = phrase.unclear_scale or (phrase.unclear_currency and phrase.currencies)
            if wanted and wanted.dimensions == ("money", "mass") and scaled:
                is_unclear = scaled[0].text
            if len(fitting) == 1 and not is_unclear:
                return self._with_the_options_dollar(min(fitting.values()), phrase)
            if fitting and wanted and not self.option:
                raise self._unclear(phrase)
        if given := wanted and parse_unit(self.option):
            self._refuse_other_currency(given)
            is_plain = wanted and given.scale == wanted.scale and len(given.dimensions) == 2
            if is_plain and (bare := [each for each in scaled if not each.units]):
                raise self._conflict(bare[0])
        return self.option

    def _with_the_options_dollar(self, text: str, phrase: Phrase) -> str:
        """A bare `$` is whichever dollar the user says."""
        given, said = parse_unit(self.option), parse_unit(text)
        if not (given and said and phrase.currencies == {"$"}):
            return text
        is_dollar = set(given.currencies) & {*SHARED_SIGNS["$"]} - {"USD"}
        return self.option if is_dollar and given.scale == said.scale else text

    def _refuse_other_currency(self, given: Unit) -> None:
        for phrase in self.phrases if len(given.currencies) == 1 else ():
            named = {code for each in phrase.currencies for code in SHARED_SIGNS.get(each, [each])}
            if named and given.currencies[0] not in named:
                raise self._conflict(phrase)
            if named:
                return

    def _sum_of_money(self) -> str:
        """The currency and the scale may each come from other words."""
        if own := self.figure.unit:
            said = parse_unit(own)
            for phrase in self.phrases if said and said.scale == 1 else ():
                if phrase.scales or phrase.unclear_scale:
                    raise self._conflict(phrase, own)
            return own
        given = parse_unit(self.option)
        if self.option and not (given and given.dimensions == _MONEY):
            given = None
        currency, scale = self._currency(given), self._scale(given)
        if currency is None:
            return self.option
        if given and (given.currencies[0], given.scale) == (currency, scale):
            return self.option
        return currency if scale == 1 else f"{_SCALE_NAMES.get(int(scale), scale)} {currency}"

    def _currency(self, given: Unit | None) -> str | None:
        chosen = given.currencies[0] if given else None
        for phrase in self.phrases:
            named = phrase.currencies - {"$"} or phrase.currencies
            if named == {"$"} and not phrase.unclear_currency:
                return chosen if chosen in SHARED_SIGNS["$"] else "USD"
            if len(named) == 1 and phrase.unclear_currency in ("", "$"):
                return min(named)
            if named or phrase.unclear_currency:
                if not chosen:
                    raise self._unclear(phrase)
                break
        return chosen

    def _scale(self, given: Unit | None) -> Fraction:
        chosen = given.scale if given else Fraction(1)
        for phrase in self.phrases:
            if phrase.unclear_scale or len(phrase.scales) > 1:
                if chosen == 1:
                    raise self._unclear(phrase)
                break
            if phrase.scales:
                if chosen not in (1, *phrase.scales) and not phrase.currencies:
                    raise self._conflict(phrase)
                return min(phrase.scales)
        return chosen

    def _unclear(self, phrase: Phrase) -> CellError:
        return CellError(
            f"The unit of {self.quantity.name} is not clear from {phrase.text!r}. Pass --unit, "
            "with "
            f'any scale; or if those words do not apply, --row "{phrase.text}=ignore".',
            ask_for_unit(self.quantity),
        )

    def _conflict(self, phrase: Phrase, unit: str = "") -> CellError:
        return CellError(
            f"{phrase.text!r} does not agree with the unit, {unit or self.option}. Put its "
            "currency "
            f'and scale in the unit; or if it does not apply, pass --row "{phrase.text}=ignore".'
        )

    def price_year(self, unit_text: str) -> str:
        """Real prices that were taken for nominal would be deflated a second time."""
        unit, option = parse_unit(unit_text), self.context.options.price_year
        if self.figure.price_year or not unit or len(unit.currencies) != 1 or unit.price_year:
            return self.figure.price_year
        for phrase in (each for each in self.phrases if each.is_constant):
            is_mixed = re.search(r"nominal|current (?!assets|liabil)", phrase.text.lower())
            if (
                len(phrase.price_years) == 1
                and not is_mixed
                and option in (None, *phrase.price_years)
            ):
                year = min(phrase.price_years)
                self.context.note(f"Money is read as constant, of {year}, since the file says so.")
                return str(year)
            if option:
                break
            if re.search(r"(?i)\b(nominal|current)\b", unit_text):
                return "nominal"
            raise CellError(
                f"{phrase.text!r} speaks of constant money. Pass --price-year; or if the money is "
                f'nominal, --row "{phrase.text}=ignore".',
                Ask("price_year", 2020, "YEAR", "the year of the constant money"),
            )
        return ""
