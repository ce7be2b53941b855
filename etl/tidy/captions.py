"""Settling each figure's unit and price year from all the words around it, or asking."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from etl.context import ReadContext
from etl.errors import Ask, CellError
from etl.parsing.currencies import SHARED_SIGNS, is_dollar
from etl.parsing.phrases import CHANGE, Phrase, read_heading, read_phrase
from etl.parsing.table import Table
from etl.parsing.units import Unit, parse_unit, scale_of
from etl.tidy.figure import Figure
from etl.tidy.vocabulary import Quantity
from etl.words import pattern

_MONEY = ("money",)
ASK_FOR_PRICE_YEAR = Ask("price_year", 2020, "YEAR", "the year of the constant money")
_SCALE_NAMES = {
    100: "hundred",
    1000: "thousand",
    10**5: "lakh",
    10**6: "million",
    10**7: "crore",
    10**9: "billion",
}


def titles_of(table: Table, context: ReadContext, *, above_only: bool = False) -> list[str]:
    """Give the cells above and below the table, less any that the user has waved away."""
    return [
        cell
        for line in (*table.titles, *(() if above_only else table.footnotes))
        for cell in line.filled
        if context.meaning(cell, line=line.number) != "ignore"
    ]


def with_units(
    table: Table, figures: list[Figure], quantities: list[Quantity], context: ReadContext
) -> list[Figure]:
    titles = titles_of(table, context)
    waived = {cell for line in table.titles for cell in line.filled} - set(titles)
    settled: dict[object, tuple[str, str]] = {}
    completed = []
    for figure, quantity in zip(figures, quantities, strict=True):
        about = quantity.name, figure.unit, figure.captions, figure.unread, figure.price_year
        key = (*about, figure.is_named_by_user)
        if key not in settled:
            with table.at(figure.line):
                words = _words_around(table, figure, quantity, titles, waived, context)
                settled[key] = (unit := words.unit()), words.price_year(unit)
        unit, price_year = settled[key]
        is_same = (unit, price_year) == (figure.unit, figure.price_year)
        completed.append(figure if is_same else replace(figure, unit=unit, price_year=price_year))
    return completed


def _words_around(
    table: Table,
    figure: Figure,
    quantity: Quantity,
    titles: list[str],
    waived: set[str],
    context: ReadContext,
) -> "_Words":
    captions = [text for text in figure.captions if context.meaning(text) != "ignore"]
    captions = [text for text in captions if text not in waived]
    nearest = read_heading(captions[0]) if captions else None
    phrases = [*filter(None, [nearest]), *map(read_phrase, (*captions[1:], *titles))]
    label_of = {text: "columns" for text in table.header.cells if text in captions[:1]}
    label_of |= {text: "rows" for text in figure.line.cells if text in captions[:1]}
    return _Words(figure, quantity, phrases, nearest, label_of, context)


def ask_for_unit(quantity: Quantity) -> Ask:
    example = "USD million" if quantity.unit == "USD" else quantity.unit or "USD/W"
    return Ask("unit", example, "UNIT", f"such as {example}")


@dataclass(frozen=True)
class _Words:
    figure: Figure
    quantity: Quantity
    phrases: list[Phrase]
    """The phrases stand nearest first."""
    nearest: Phrase | None
    """The nearest phrase, if it is a caption of the figure's own and no title."""
    label_of: dict[str, str]
    """The heading or label of the figure maps to the option that says what it holds."""
    context: ReadContext

    @property
    def option(self) -> str:
        return self.context.options.unit or ""

    def unit(self) -> str:
        """Settle the figure's unit, which is empty if nothing gives one."""
        wanted = parse_unit(self.quantity.unit or "")
        if not wanted:
            text = self.figure.unit or self.figure.unread or self._of_kind(None)
            return self._with_the_stated_dollar(text)
        if wanted.dimensions != ("share",):
            self._refuse_changes()
        if self.figure.unread and not self.figure.is_named_by_user:
            self._mind_unread()
        if self.figure.unit:
            return self._with_the_stated_dollar(self._own_unit(wanted))
        text = self._sum_of_money() if wanted.dimensions == _MONEY else self._of_kind(wanted)
        return self._with_the_stated_dollar(text)

    def _with_the_stated_dollar(self, text: str) -> str:
        """A bare `$` is whichever dollar the words further off name."""
        unit, own = parse_unit(text), read_phrase(self.figure.unit)
        speaking = [each for each in (own, *self.phrases) if each.currencies]
        is_bare = unit and unit.currencies == ("USD",) and speaking
        if is_bare and speaking[0].currencies == {"$"} and (code := self._dollar_in(speaking[1:])):
            return re.sub(r"(?i)USD|\$|dollars?", f"{code} ", text).replace("  ", " ")
        return text

    def _dollar_in(self, phrases: list[Phrase]) -> str | None:
        for phrase in phrases:
            named = phrase.currencies - {"$"}
            if "USD" in named:
                break
            dollars = set(filter(is_dollar, named))
            is_converted = pattern("money.converted").search(phrase.text.lower())
            if len(named) == len(dollars) == 1 and not is_converted:
                return min(named)
            if (dollars or (named and parse_unit(phrase.text))) and "USD" not in self.option:
                raise self._unclear(phrase)
        return None

    def _own_unit(self, wanted: Unit) -> str:
        """Give the figure's own unit, unless the words around it state another scale."""
        own, said = self.figure.unit, parse_unit(self.figure.unit)
        if said and wanted.dimensions == _MONEY:
            if said.scale == 1 and (scaled := self._scaled()):
                raise self._conflict(scaled[0], own)
        elif said and self.nearest:
            scales = {unit.scale for unit in _units_like(self.nearest, said)}
            if self.nearest.unclear_scale or scales - {said.scale}:
                raise self._conflict(self.nearest, own)
        return own

    def _scaled(self) -> list[Phrase]:
        return [each for each in self.phrases if each.scales or each.unclear_scale]

    def _refuse_changes(self) -> None:
        if self.figure.unit and self.quantity.unit != "index":
            return
        vouched = self.nearest.text if self.nearest and self.figure.is_named_by_user else None
        for phrase in self.phrases:
            if phrase.text != vouched and (found := CHANGE.search(phrase.text.lower())):
                raise CellError(
                    f"{phrase.text!r} speaks of a change ({found[0]}), and {self.quantity.name} is "
                    "a level. Load the levels instead.",
                    *self._naming(phrase, "these are levels") or self._waiving(phrase),
                )

    def _mind_unread(self) -> None:
        """Words in brackets may be a unit that is not known, and then --unit is no answer."""
        text, phrase = self.figure.unread, read_phrase(self.figure.unread)
        is_scale = phrase.scales and not phrase.unclear_scale and "/" not in text
        if is_scale or set(phrase.units) & set(re.split(r"[,;]\s*", text)):
            return
        problem = f"{text!r} is not a unit of {self.quantity.name}."
        if any((phrase.units, re.search(r"[/%]|\bper\b", text), scale_of(text))):
            asks = self._naming(self.nearest, f"{text!r} is no unit") if self.nearest else []
            raise CellError(f"{problem} Use one like {self.quantity.unit}.", *asks)
        if not self.option:
            raise CellError(problem, ask_for_unit(self.quantity))

    def _of_kind(self, wanted: Unit | None) -> str:
        """Find the nearest unit of the figure's own kind."""
        for phrase in self.phrases:
            fitting = _units_like(phrase, wanted)
            if len(fitting) == 1 and not self._is_unclear(phrase, wanted):
                return self._with_the_options_dollar(min(fitting.values()), phrase)
            if fitting and wanted and not self.option:
                raise self._unclear(phrase)
        if wanted and (given := parse_unit(self.option)):
            self._refuse_other_currency(given)
            self._refuse_bare_scale(given, wanted)
        return self.option

    def _is_unclear(self, phrase: Phrase, wanted: Unit | None) -> bool:
        if wanted and wanted.dimensions == ("money", "mass") and self._scaled():
            return True
        return bool(phrase.unclear_scale or (phrase.unclear_currency and phrase.currencies))

    def _refuse_bare_scale(self, given: Unit, wanted: Unit) -> None:
        bare = [each for each in self._scaled() if not each.units]
        if bare and given.scale == wanted.scale and len(given.dimensions) == 2:
            raise self._conflict(bare[0])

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
        given = parse_unit(self.option)
        if given and given.dimensions != _MONEY:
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
                return self._answered(chosen, phrase)
        return chosen

    def _answered(self, chosen: str | None, unclear: Phrase) -> str:
        if not chosen:
            raise self._unclear(unclear)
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

    def _naming(self, phrase: Phrase, hint: str) -> list[Ask]:
        """Offer to say what the figure's own heading or label holds."""
        option = self.label_of.get(phrase.text)
        return [Ask(option, f"{phrase.text}={self.quantity.name}", hint=hint)] if option else []

    def _waiving(self, phrase: Phrase) -> list[Ask]:
        """Offer to ignore a phrase, unless that would drop the figures under it."""
        ask = Ask("rows", f"{phrase.text}=ignore", hint="those words do not apply")
        return [] if phrase.text in self.label_of else [ask]

    def _unclear(self, phrase: Phrase) -> CellError:
        problem = f"The unit of {self.quantity.name} is not clear from {phrase.text!r}."
        return CellError(problem, ask_for_unit(self.quantity), *self._waiving(phrase))

    def _conflict(self, phrase: Phrase, unit: str = "") -> CellError:
        return CellError(
            f"{phrase.text!r} does not agree with the unit, {unit or self.option}. Put its "
            "currency and scale in the unit.",
            *self._waiving(phrase),
        )

    def price_year(self, unit_text: str) -> str:
        """Real prices that were taken for nominal would be deflated a second time."""
        unit = parse_unit(unit_text)
        if self.figure.price_year or not unit or len(unit.currencies) != 1 or unit.price_year:
            return self.figure.price_year
        phrase = next((each for each in self.phrases if each.is_constant), None)
        return self._year_of_constant_money(phrase, unit_text) if phrase else ""

    def _year_of_constant_money(self, phrase: Phrase, unit_text: str) -> str:
        option, nominal = self.context.options.price_year, pattern("money.nominal")
        is_clear = len(phrase.price_years) == 1 and not nominal.search(phrase.text.lower())
        if is_clear and option in (None, *phrase.price_years):
            year = min(phrase.price_years)
            self.context.note(f"Money is read as constant, of {year}, since the file says so.")
            return str(year)
        if option:
            return ""
        if nominal.search(unit_text.lower()):
            return "nominal"
        problem = f"{phrase.text!r} speaks of constant money, and leaves its year open."
        raise CellError(problem, ASK_FOR_PRICE_YEAR, *self._waiving(phrase))


def _units_like(phrase: Phrase, wanted: Unit | None) -> dict[Unit, str]:
    """Give a phrase's units that have the wanted dimensions, each with its text."""
    return {
        unit: text
        for text in phrase.units
        if (unit := parse_unit(text)) and (not wanted or unit.dimensions == wanted.dimensions)
    }
