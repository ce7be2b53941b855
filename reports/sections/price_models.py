"""The appendix on other drivers, curves that flatten, and breaks."""

from reports.edition import Edition
from reports.rows import Record
from reports.sections.section import Section, grouped, omissions

_QUERIES = {
    "curves": """
        select fits.*, mape, validation.first_year as held_from, validation.last_year as held_to
        from results.curve_fits as fits
        left join results.validation on validation.model = fits.model and sample = 'training'
        order by sample desc, fits.model <> 'wright_ols', fits.model
    """,
    "comparisons": "from results.model_comparisons",
    "records": "from results.record_curves order by series, region, source_id, method desc",
    "variants": "from results.forecast_variants",
    "breaks": "from results.breaks",
    "proxies": """
        select series, min(period) as first, max(period) as last
        from mart.observations join mart.sources using (source_id)
        where region = 'World' and quality = 'estimate' and origin = 'bundled'
            and replace(series, 'public_rd', 'rd_stock') in (select term from results.factor_curves)
        group by all order by all
    """,
    "noise": "from results.noise_experiment order by randomness",
}
_FACTORS = """
    with scores as (
        -- Each model is shown in the main league; or if it is not there, in its largest.
        select * from results.hindcast_scores
        where series = 'World' and league like 'drivers%' and horizon is null
        qualify 1 = dense_rank()
            over (partition by model order by league <> 'drivers', forecasts desc)
    ),
    by_window as (
        pivot (select model, league, forecasts, training_window, mape from scores)
        on training_window in ('expanding', 'rolling_10', 'rolling_15', 'rolling_20')
        using first(mape)
    )
    select curves.*, by_window.* exclude (model),
        best.first_year as best_from, best.last_year as best_to
    from results.factor_curves as curves
    left join by_window using (model)
    left join (from results.estimation_periods where rank = 1) as best using (model)
    where term <> 'constant'
    order by league <> 'drivers', forecasts desc, expanding, model, term <> 'experience', term
"""


def section(edition: Edition) -> Section:
    context: dict[str, object] = {
        name: edition.rows(Record, query) for name, query in _QUERIES.items()
    }
    context["omitted"] = omissions(
        edition, "factor_curves", "curve_fits", "breaks", "record_curves"
    )
    factors = grouped(edition.rows(Record, _FACTORS), "model")
    return Section("price_models", "Other price models", context | {"factors": factors})
