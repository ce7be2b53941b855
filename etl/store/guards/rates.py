"""An exchange rate must be of its region's currency, and near the rate on record."""

from math import log

from etl.errors import Ask, InputError
from etl.parsing.places import currencies_of
from etl.store.on_record import OWN, Arrival, Point
from etl.tidy.batch import MARKET

# How many times apart two rates may be in one period, or in two; and for each year between them.
_IN_ONE_PERIOD, _IN_TWO_PERIODS, _EACH_YEAR = 1.25, 1.5, 2
# Near parity a true move can look like a rate upside down, so it must be at least this large.
_LEAST_FLIP_IN_ONE_PERIOD, _LEAST_FLIP = 0.06, 0.15
_LOTS = (1, 10, 100, 1000, 10_000)
_REGION_HEADINGS = ("region", "country")


def refuse_another_countrys_currency(arrival: Arrival) -> None:
    """Refuse a rate such as Australia's in yuan. A dollar country may quote any currency."""
    rates = _rates(arrival)
    foreign = [rate for rate in rates if not _may_quote(rate)]
    if not foreign:
        return
    rate = foreign[0]
    own = currencies_of(rate.owner)[-1]
    problem = f"{rate}, but the currency of {rate.owner} is {own}."
    if len({each.owner for each in rates}) > 1:
        rightful = {each.owner for each in rates} - {each.owner for each in foreign}
        asks = [
            Ask("where", f"{heading}={region}", hint=f"only the rates of {region} are meant")
            for region in sorted(rightful)[:1]
            for heading in _REGION_HEADINGS
        ]
        problem += " One unit cannot serve countries with different currencies."
    else:
        unit = rate.unit.replace(str(rate.currency), own)
        asks = [Ask("unit", unit, hint=f"the rates are of {own}")]
    raise InputError(arrival.file_name, rate.line, problem, *asks)


def refuse_rates_that_do_not_fit(arrival: Arrival) -> None:
    """Refuse a rate that is upside down, quoted for a lot such as 100, or otherwise far off."""
    on_record = arrival.on_record.rates
    rates = [rate for rate in _rates(arrival) if rate.currency in on_record]
    currencies = {rate.currency for rate in rates}
    evidence = {each: arrival.evidence(on_record[each].points) for each in currencies}
    for new in rates:
        timeline = evidence[new.currency]
        # A publisher's new month may be a devaluation, and a refresh has nobody to ask.
        near = timeline.nearest(new) if arrival.standing == OWN else timeline.during(new)
        if not near:
            continue
        # A user's earlier mistake must not vouch for the same one again.
        near = [each for each in near if each.standing < OWN] or near
        old = min(near, key=lambda each: _distance(new.usd_per_unit, each))
        if _is_upside_down(new, old) or not _fits(new.usd_per_unit, new, old):
            cause, ask = _cause(new, old)
            problem = f"{new}, against {old.amount} on record for {old.period}. {cause}"
            raise InputError(arrival.file_name, new.line, problem, ask)


def _rates(arrival: Arrival) -> list[Point]:
    rows = (row for row in arrival.records(MARKET) if row["series"] == "exchange_rate")
    return [Point.of(row, arrival.standing) for row in rows]


def _may_quote(rate: Point) -> bool:
    own = currencies_of(rate.owner)
    return not own or own[-1] == "USD" or rate.currency in own


def _distance(usd_per_unit: float, old: Point) -> float:
    return abs(log(usd_per_unit / old.usd_per_unit))


def _fits(usd_per_unit: float, new: Point, old: Point) -> bool:
    times = _IN_ONE_PERIOD if new.overlaps(old) else _IN_TWO_PERIODS
    return _distance(usd_per_unit, old) <= log(times) + log(_EACH_YEAR) * abs(new.years_after(old))


def _is_upside_down(new: Point, old: Point) -> bool:
    least = _LEAST_FLIP * (1 + abs(new.years_after(old)))
    if new.period == old.period:
        least = _LEAST_FLIP_IN_ONE_PERIOD
    as_given, flipped = _distance(new.usd_per_unit, old), _distance(1 / new.usd_per_unit, old)
    return as_given > max(least, 3 * flipped)


def _cause(new: Point, old: Point) -> tuple[str, Ask]:
    """Explain a rate by the simplest way of quoting that brings it near the one on record."""
    above, _, below = new.unit.partition("/")
    distances = {
        (top, lot, bottom): _distance(new.value / lot if top == "USD" else lot / new.value, old)
        for lot in _LOTS
        for top, bottom in ((above, below), (below, above))
    }
    near = [quote for quote, distance in distances.items() if distance < log(_IN_ONE_PERIOD)]
    if near and near[0][1] > 1:
        top, lot, bottom = near[0]
        quoted = f"{top} per {lot} {bottom}"
        ask = Ask("unit", f"{top}/{lot} {bottom}", hint=f"the rates are {quoted}")
        return f"It seems to be {quoted}.", ask
    if _is_upside_down(new, old):
        quoted = f"{below} per {above}"
        ask = Ask("unit", f"{below}/{above}", hint=f"the rates are {quoted}")
        return f"It is upside down: a unit is a fraction, so {quoted} is {ask.value}.", ask
    return "It may be another currency's rate.", Ask("force", True, hint="the rates are right")
