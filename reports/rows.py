"""The type of a query's rows, and the kinds of row that both sections and charts read."""

from datetime import date
from functools import cache
from typing import Any, NoReturn, dataclass_transform, get_type_hints


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Record:
    """A row that cannot be changed. A subclass declares the columns that Python reads.

    The row keeps its other columns for the templates, which fail on a name that it lacks.
    """

    def __init__(self, **columns: Any) -> None:
        kind: type = type(self)
        if missing := _declared(kind) - columns.keys():
            raise TypeError(f"{kind.__name__} lacks the columns {sorted(missing)}.")
        vars(self).update(columns)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__}.{name} cannot be set: rows are read-only.")


@cache
def _declared(kind: type) -> set[str]:
    return set(get_type_hints(kind))


class Yearly(Record):
    """A year's prices, in the money of a base year."""

    year: int
    base_year: int


class Benchmark(Yearly):
    """A row of `mart.experience`."""

    region: str
    source_id: str
    capacity_source_id: str
    price_real_usd_per_w: float


class Forecast(Yearly):
    """A row of `results.forecasts`."""

    series: str
    scenario: str
    origin: int
    origin_months: int
    horizon: int
    origin_period: str | None
    learning_rate: float
    cumulative_capacity_mw: float
    origin_price_real_usd_per_w: float
    median_real_usd_per_w: float
    low_50_real_usd_per_w: float
    high_50_real_usd_per_w: float
    low_90_real_usd_per_w: float
    high_90_real_usd_per_w: float


class MaterialFloor(Yearly):
    """A row of `results.material_floors`."""

    period: str
    bill_real_usd_per_w: float


class Accounts(Record):
    """The price and the costs of a period's sales."""

    period: str
    grain: str
    start_date: date
    end_date: date
    base_year: int | None
    shipments_me_mw: float
    asp_usd_per_w: float
    esp_usd_per_w: float


class FirmAccounts(Accounts):
    """A row of `mart.firm_costs`, with the firm's name."""

    name: str
    period_name: str
    in_industry: bool


class TestedAccounts(Accounts):
    """A row of `mart.asp_vs_esp`, with the test of its gap."""

    firms: int
    fiscal_firms: int
    is_headline: bool
    is_early_reading: bool
    verdict: str
    gap: float
    significance_level: float
    esp_real_usd_per_w: float | None
    gap_low: float | None
    gap_high: float | None


class Monthly(Record):
    """A month's figures."""

    period: str
    start_date: date


class SpotPrice(Monthly):
    """A row of `mart.prices`."""

    region: str
    source_id: str
    terms: str | None
    value_usd: float


class MonthlyCost(Monthly):
    """A row of `results.monthly_costs`."""

    accounts_period: str
    flags: str
    spot_region: str | None
    esp_export_usd_per_w: float
    esp_export_low_90_usd_per_w: float | None
    esp_export_high_90_usd_per_w: float | None
    export_tax: float | None
    spot_usd_per_w: float | None
    spot_move_usd_per_w: float | None
    gap: float | None


class MonthlyForecast(Monthly):
    """A row of `results.monthly_forecasts`, with its months from the report's."""

    series: str
    region: str
    origin_period: str
    horizon_months: int
    months_ahead: int
    is_leading: bool
    median: float
    low_90: float
    high_90: float


class LearningRate(Record):
    """A fitted curve of prices or of costs."""

    n: int
    slope: float
    learning_rate: float
    learning_rate_low_95: float
    learning_rate_high_95: float
    progress_ratio: float
    progress_ratio_se: float


class ExperienceCurve(LearningRate):
    """A row of `results.experience_curves`."""

    series: str
    method: str
    first_year: int
    last_year: int
    base_year: int
    intercept: float


class Coverage(Record):
    """How often a band held, with the 90% interval of that share."""

    coverage: float | None
    coverage_low_90: float
    coverage_high_90: float
