"""Numbers, periods and lists as they stand in a sentence."""

import math
import re
from collections.abc import Sequence
from datetime import date

from reports.rows import Coverage, Forecast, LearningRate

_SMALL_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_BENCHMARK_NAMES = {"World": "World benchmark", "China": "Chinese spot price"}
_ITEM_NAMES = {
    "cogs": "cost of goods sold",
    "rd": "R&D",
    "sga": "SG&A",
    "shipments_module": "module shipments",
    "shipments_polysilicon": "polysilicon shipments",
    "production_polysilicon": "polysilicon production",
    "non_module_revenue_share": "modules' share of revenue",
    "exchange_rate": "exchange rate",
    "experience": "capacity",
    "polysilicon_price": "polysilicon",
    "silver_price": "silver",
    "plant_size": "plant size",
    "rd_stock": "R&D stock",
    "input_price": "polysilicon price",
    "market_structure": "market structure",
    "domestic_experience": "domestic experience",
    "global_experience": "global experience",
    "rd_mean": "R&D",
    "green_vote": "green vote",
    "gdp": "GDP",
    "reference_price": "reference price",
    **dict.fromkeys(["return_margin", "return_ratio"], "return"),
    **dict.fromkeys(["pull_margin", "pull_ratio"], "policy pull"),
    "cost_aware": "learning, silicon and margin",
    "cost_aware_unaided": "learning, silicon and margin",
    "silicon_use": "silicon per watt",
    "silver_use": "silver per watt",
    "module_price": "module price",
    "module_domestic_price": "home module price",
    "cell_price": "cell price",
    "wafer_price": "wafer price",
    "system_price": "system price",
    "wright_ols": "Wright in logs",
    "wright_adaptive": "Wright, adaptive bands",
    "wright_differences": "Wright in differences",
    "wright_levels": "Wright in levels",
    "moore": "Moore",
    "no_change": "no change",
    "gompertz": "Gompertz",
    "floor_cost": "floor cost",
    "ols_logs": "least squares in logs",
    "differences": "year-to-year changes",
    "levels": "least squares in levels",
    "levels_weighted": "weighted, in levels",
}
MISSING = "–"


def price(value: float | None) -> str:
    """Three decimals below one dollar, where the third still matters."""
    if value is None:
        return MISSING
    return number(value, 3 if abs(value) < 1 else 2)


def per_watt(currency: str, base_year: int | None = None) -> str:
    """Name the unit of a price, after the base year if it is real."""
    return f"{base_year or ''} {currency}/W".strip()


def rough_price(value: float) -> str:
    """Two significant digits, for forecasts, whose bands are far wider than a third."""
    return f"{value:,.{max(0, 1 - math.floor(math.log10(value)))}f}"


def price_range(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return MISSING
    return f"{rough_price(low)} to {rough_price(high)}"


def p_value(value: float | None, equals: str = "") -> str:
    if value is None:
        return MISSING
    return "< 0.001" if value < 0.001 else f"{equals}{value:.3f}"


def learning_cells(curve: LearningRate) -> list[str]:
    """Progress ratio, learning rate and its interval, for a table."""
    return [
        f"{curve.progress_ratio:.3f} ± {curve.progress_ratio_se:.3f}",
        percent(curve.learning_rate, 1),
        f"{percent(curve.learning_rate_low_95)} to {percent(curve.learning_rate_high_95)}",
    ]


def number(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    if value is None:
        return MISSING
    rounded = round(value, decimals) + 0.0  # Adding zero turns −0 into 0.
    return _minus(f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}")


def figure(value: float | None) -> str:
    """A value of any size, with enough digits to show a revision."""
    if value is None:
        return MISSING
    return number(value) if abs(value) >= 1e5 else _minus(f"{value:,.6g}")


def percent(fraction: float | None, decimals: int = 0, signed: bool = False) -> str:
    return MISSING if fraction is None else number(100 * fraction, decimals, signed) + "%"


def percent_range(first: float, last: float) -> str:
    return f"{percent(first, signed=True)} to {percent(last, signed=True)}"


def likely_share(record: Coverage) -> str:
    """The 90% interval of the share of tests in which a band held."""
    return f"{number(100 * record.coverage_low_90)}–{percent(record.coverage_high_90)}"


def share_held(record: Coverage) -> str:
    if record.coverage is None:
        return MISSING
    return f"{percent(record.coverage)} ({likely_share(record)})"


def rate(fraction: float) -> str:
    """A rate with its decimal, if it has one: 4%, 11.5%."""
    return percent(fraction, 1).replace(".0%", "%")


def log_change(change: float) -> str:
    return "over +900%" if change > math.log(10) else percent(math.expm1(change), signed=True)


def chance(probability: float | None) -> str:
    """Never 0% or 100%, which no band can promise."""
    if probability is not None and not 0.01 <= probability <= 0.99:
        return "under 1%" if probability < 0.01 else "over 99%"
    return percent(probability)


def above_or_below(gap: float) -> str:
    """`7% below`, `2% above`, or `level with`."""
    if abs(gap) < 0.005:
        return "level with"
    return f"{percent(abs(gap))} {'above' if gap > 0 else 'below'}"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    word = _SMALL_NUMBERS[count] if count < len(_SMALL_NUMBERS) else f"{count:,}"
    return f"{word} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Sequence[object], most: int = 6) -> str:
    names = [str(item) for item in items]
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def span(first: object, last: object) -> str:
    return str(first) if first == last else f"{first}–{last}"


def period_name(period: str) -> str:
    if "-" in period:
        return date.fromisoformat(f"{period}-01").strftime("%B %Y")
    return re.sub("(?=[QH])", " ", period)


def grain_name(grain: str) -> str:
    return "half-year" if grain == "half" else grain


def day_name(day: date | str) -> str:
    day = date.fromisoformat(day) if isinstance(day, str) else day
    return f"{day.day} {day:%B %Y}"


def benchmark_name(region: str) -> str:
    return _BENCHMARK_NAMES.get(region, f"{region} price")


def origin_name(forecast: Forecast) -> str:
    months = forecast.origin_months
    if forecast.origin_period not in (None, str(forecast.origin)):
        return period_name(forecast.origin_period)
    return (
        str(forecast.origin) if months == 12 else f"{counted(months, 'month')} of {forecast.origin}"
    )


def in_words(items: str) -> str:
    """`rd, shipments_module` as `R&D, module shipments`."""
    spaced = re.sub(r"(?<=\w)\+(?=\w)", " + ", items)
    return re.sub(r"\w+", lambda word: _ITEM_NAMES.get(word[0], word[0].replace("_", " ")), spaced)


def model_name(model: str, training_window: str = "expanding") -> str:
    years = training_window.partition("_")[2]
    return sentence_case(in_words(model)) + (f", last {years} years" if years else "")


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def _minus(text: str) -> str:
    return text.replace("-", "−")
