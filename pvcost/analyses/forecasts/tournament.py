"""Every model's hindcasts of each benchmark, and the league tables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pvcost.analyses.deployment import capacity_path
from pvcost.analyses.forecasts.leagues import add_scores, hindcast_columns, leagues_by_drivers
from pvcost.analyses.forecasts.silicon_forecasts import SILICON_CONTENDER
from pvcost.analyses.history import BENCHMARKS, LONG_BENCHMARK, long_history
from pvcost.analyses.knowledge import COST_AWARE, UNAIDED, Knowledge
from pvcost.analyses.tables import Tables
from pvcost.models import (
    Contender,
    Hindcast,
    PriceForecast,
    Series,
    all_contenders,
    hindcast,
    one_by_one,
    score,
)
from pvcost.models.core.inputs import require_count
from pvcost.models.hindcasting.contenders import FEWEST_OBSERVATIONS, FROM_LAST_PRICE
from warehouse.queries import Connection, Row, fetch_rows
from warehouse.settings import HEADLINE_SCENARIO, Settings

# Half a year of prices is an outcome too, if it is the latest.
_YEARS = """
    from mart.experience where region = ? and year >= ?
    qualify months_covered = 12 or (months_covered >= 6 and year = max(year) over ())
    order by year
"""
_NEED_NO_FUTURE = (UNAIDED, "moore", "no_change")


def analyse(
    connection: Connection, settings: Settings, regions: Sequence[str] = BENCHMARKS
) -> Tables:
    return prepare(connection, settings, regions)()


def prepare(
    connection: Connection, settings: Settings, regions: Sequence[str] = BENCHMARKS
) -> Callable[[], Tables]:
    """Read the inputs, and give the rest of the work, which another process can do."""
    tables, knowledge = Tables("hindcasts"), Knowledge.read(connection, settings, regions)
    histories = {}
    for region in regions:
        years = fetch_rows(connection, _YEARS, region, settings.forecast.first_year)
        with tables.attempt(f"hindcasts for {region}"):
            if region == LONG_BENCHMARK:
                history = long_history(connection, settings, settings.studies.drivers)
            else:
                path = capacity_path(connection, HEADLINE_SCENARIO)
                history = _short_history(knowledge, years, path)
            histories[region] = history, years
    return partial(_hold, tables, knowledge, histories)


def _hold(
    tables: Tables, knowledge: Knowledge, histories: dict[str, tuple[Series, list[Row]]]
) -> Tables:
    for region, (history, years) in histories.items():
        with tables.attempt(f"hindcasts for {region}"):
            if region == LONG_BENCHMARK:
                rivals = [*all_contenders(list(history.drivers)), *_silicon_contender(history)]
            else:
                rivals = [
                    _on_the_world_slope(knowledge, region, model) for model in FROM_LAST_PRICE
                ]
            ours = [_cost_aware(knowledge, region), _unaided(knowledge, region)]
            rows = _hindcast(region, history, ours + rivals)
            _add_hindcasts(tables, region, rows, history, years)
            _add_variant(tables, region, "as used", [row for row in rows if row.is_headline])
            for variant, changed in _variants(knowledge, region):
                varied = _hindcast(region, history, [_cost_aware(changed, region)])
                _add_variant(tables, region, variant, varied)
    return tables


def _add_variant(tables: Tables, region: str, variant: str, rows: list[Hindcast]) -> None:
    overall = vars(score(rows)[0])
    record = {name: overall[name] for name in ("forecasts", "mape", "coverage", "interval_score")}
    tables.add("forecast_variants", series=region, variant=variant, **record)


def _short_history(knowledge: Knowledge, years: list[Row], path: dict[int, float]) -> Series:
    """From when the World's was long enough to fit. `path` has the capacity of later years."""
    require_count(len(knowledge.world), FEWEST_OBSERVATIONS, "World prices")
    first = knowledge.world.time[FEWEST_OBSERVATIONS - 1]
    rows = [row for row in years if row.year >= first and row.year in path]
    return Series.of(
        [path[row.year] for row in rows],
        [row.price_real_usd_per_w for row in rows],
        time=[row.year for row in rows],
        continues=[row.continues for row in rows],
    )


def _hindcast(region: str, history: Series, contenders: list[Contender]) -> list[Hindcast]:
    fewest = FEWEST_OBSERVATIONS if region == LONG_BENCHMARK else 1
    return hindcast(history, contenders, fewest=fewest, headline=COST_AWARE)


def _cost_aware(knowledge: Knowledge, region: str) -> Contender:
    def forecast(past: Series, future: Series) -> PriceForecast:
        origin, given = int(past.time[-1]), dict(zip(future.time, future.experience, strict=True))
        path = dict(sorted({**knowledge.capacity, **given}.items()))
        quote = knowledge.benchmarks[region].latest(origin, known=origin)
        return knowledge.forecast(region, origin, quote, future.time, path)

    return one_by_one(COST_AWARE, forecast)


def _unaided(knowledge: Knowledge, region: str) -> Contender:
    def forecast(past: Series, future: Series) -> PriceForecast:
        origin = int(past.time[-1])
        quote = knowledge.benchmarks[region].latest(origin, known=origin)
        return knowledge.unaided(region, origin, quote, future.time)

    return one_by_one(UNAIDED, forecast)


def _on_the_world_slope(knowledge: Knowledge, region: str, model: str) -> Contender:
    benchmark = knowledge.benchmarks[region]

    def forecast(past: Series, future: Series) -> PriceForecast:
        origin = int(past.time[-1])
        world = knowledge.world.between(0, origin)
        net = benchmark.rival_forecast(model, world, origin, past.experience[-1], future)
        return benchmark.tax_known_in(origin).put_back(net, future.time)

    return one_by_one(model, forecast)


def _silicon_contender(history: Series) -> list[Contender]:
    return [SILICON_CONTENDER] if set(SILICON_CONTENDER.drivers) <= set(history.drivers) else []


def _variants(knowledge: Knowledge, region: str) -> Iterator[tuple[str, Knowledge]]:
    vary, benchmark = knowledge.with_prior, knowledge.benchmarks[region]
    yield "no silicon premium", replace(knowledge, silicon={})
    if region in knowledge.margin_regions:
        yield "no margin", replace(knowledge, margin_regions=[])
    else:
        yield "with the margin", replace(knowledge, margin_regions=[region])
    yield "elasticity fixed at 0.15", vary(elasticity=0.15, elasticity_sd=0)
    yield "elasticity fixed at 0.25", vary(elasticity_sd=0)
    yield "fade of 0.75", vary(fade=0.75)
    yield "fade estimated", vary(fade_sd=0.15)
    yield "usual silicon price over 10 years", vary(usual_years=10)
    if region != LONG_BENCHMARK:
        calm = replace(benchmark, history=None)
        yield "the World's volatility", knowledge.with_benchmark(region, calm)
    if benchmark.last_parts:
        yearly = replace(benchmark, last_parts={})
        yield "from the year's mean price", knowledge.with_benchmark(region, yearly)


def _add_hindcasts(
    tables: Tables, region: str, rows: list[Hindcast], history: Series, years: list[Row]
) -> None:
    months = {row.year: row.months_covered for row in years}
    joins = [row.year for row in years if row.is_join]

    def crosses(row: Hindcast) -> bool:
        return any(row.origin < year <= row.origin + row.horizon for year in joins)

    for row in rows:
        extras = {"actual_months": months[row.origin + row.horizon], "crosses_join": crosses(row)}
        tables.add("hindcasts", series=region, **hindcast_columns(row), **extras)
    leagues = leagues_by_drivers(
        [row for row in rows if row.model != UNAIDED], list(history.drivers)
    )
    if joins:
        leagues["within_sources"] = [row for row in leagues["protocol"] if not crosses(row)]
    leagues["unaided"] = [row for row in rows if row.model in _NEED_NO_FUTURE]
    leagues["silicon"] = [row for row in rows if row.model == SILICON_CONTENDER.model]
    add_scores(tables, region, leagues)
