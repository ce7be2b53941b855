"""Printed numbers, kept exact and with their precision, and the proofs that compare them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

FEN = Decimal("0.01")
NUMBER = re.compile(r"(?P<minus>[-−–—])?(?P<digits>(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?)%?")


class UnprovedError(Exception):
    """A table fails a proof. The message is a clause that says which."""


@dataclass(frozen=True)
class Amount:
    """A number as printed."""

    value: Decimal
    step: Decimal
    """What one in its last digit is worth."""

    def times(self, factor: int) -> "Amount":
        return Amount(self.value * factor, self.step * abs(factor))


def parse_amount(text: str) -> Amount | None:
    """Read a whole number cell. A fragment with a short group of digits is no number."""
    is_bracketed = text.startswith("(") and text.endswith((")", ")%"))
    found = NUMBER.fullmatch(text[1:].replace(")", "", 1) if is_bracketed else text)
    if not found:
        return None
    digits = found["digits"].replace(",", "")
    step = Decimal(1).scaleb(-len(digits.partition(".")[2]))
    return Amount(-Decimal(digits) if is_bracketed or found["minus"] else Decimal(digits), step)


def total_of(parts: Iterable[Amount | None]) -> Amount:
    """Add amounts in yuan. Each that was rounded to more than a fen widens the sum's step."""
    given = [part for part in parts if part]
    step = min((part.step for part in given), default=FEN)
    value = sum((part.value for part in given), Decimal(0))
    return Amount(value, step * len(given) if step > FEN else step)


def agree(one: Amount | None, other: Amount | None) -> bool:
    """Say whether two amounts in yuan are the same but for rounding. To the fen, they are equal."""
    if one is None or other is None:
        return False
    return abs(one.value - other.value) <= (one.step + other.step) / 2 and (
        max(one.step, other.step) > FEN or one.value == other.value
    )


def sums_to(parts: Iterable[Amount | None], total: Amount | None) -> bool:
    """Say whether parts give their total. A blank total needs parts that are blank or cancel."""
    return agree(total_of(parts), total or Amount(Decimal(0), FEN))


def is_percentage(printed: Amount | None, part: Decimal, whole: Amount) -> bool:
    """Say whether a printed percentage is `part` of `whole`, given the rounding of each."""
    if printed is None or not whole.value:
        return False
    ratio = part / abs(whole.value)
    rounding = 100 * whole.step * (1 + abs(ratio)) / abs(whole.value)
    return abs(100 * ratio - printed.value) <= printed.step + rounding


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise UnprovedError(otherwise)
