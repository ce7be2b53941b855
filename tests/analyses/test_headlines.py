"""The headline results, and what changed in them and in the data since the run before."""

from pvcost.analyses import changes
from tests.analyses.study import assert_rows, records, warehouse_of
from warehouse.settings import Settings


def test_headlines_repeat_the_central_results_with_their_units(study):
    def rows(topic, subject, period, value, unit="USD/W", base_year=None):
        labels = {"topic": topic, "subject": subject, "period": period}
        return records(labels | {"value": value, "unit": unit, "base_year": base_year})

    industry, firms = study.frame("mart.asp_vs_esp"), study.frame("mart.firm_costs")
    lines = study.frame("results.experience_curves", method="ols_logs")
    cost = study.frame("results.cost_curves", is_headline=True)
    prices = study.frame("results.forecasts", model="cost_aware", scenario="central")
    esp = study.frame("results.esp_projections", scenario="central")
    real = {"base_year": study.base_year}
    topics = [
        rows("esp", "industry", industry.period, industry.esp_usd_per_w),
        rows("asp", "industry", industry.period, industry.asp_usd_per_w),
        rows("firm_esp", firms.firm, firms.period, firms.esp_usd_per_w),
        rows("learning_rate", lines.series, None, lines.learning_rate, "fraction"),
        rows("learning_rate", "core cost", None, cost.learning_rate, "fraction"),
        rows("forecast", prices.series, prices.year.map(str), prices.median_real_usd_per_w, **real),
        rows("esp_projection", "industry", esp.year.map(str), esp.esp_real_usd_per_w, **real),
    ]
    assert all(topics)
    expected = [row for topic in topics for row in topic]
    assert_rows(study.results("headlines"), expected, "topic, subject, period")


def simulated_runs(previous_run_id):
    figure, headline = "subject, period, value, unit", "topic, subject, period, value, unit"
    return warehouse_of(
        meta__runs=("run_id, previous_run_id", [(2, 1), (3, previous_run_id)]),
        mart__deflators=("period, to_real", [("2019", 1.25), ("2020", 1.1)]),
        meta__reported_figures=(
            figure,
            [
                ("same", "2020", 1.0, "MW"),
                ("rounded", "2020", 1.0, "MW"),
                ("revised", "2020", 1.0, "MW"),
                ("withdrawn", "2020", 2.0, "MW"),
                ("restated", "2020", 3.0, "EUR/W"),
            ],
        ),
        staging__figures=(
            figure,
            [
                ("same", "2020", 1.0, "MW"),
                ("rounded", "2020", 1 + 1e-12, "MW"),
                ("revised", "2020", 1.000001, "MW"),
                ("same", "2021", 4.0, "MW"),
                ("restated", "2020", 3.0, "USD/W"),
            ],
        ),
        results__headlines_by_run=(
            f"run_id, {headline}, base_year",
            [
                (1, "esp", "industry", "2020", 9.0, "USD/W", None),
                (2, "esp", "industry", "2020", 0.3, "USD/W", None),
                (2, "learning_rate", "World", None, 0.2, "fraction", None),
                (2, "learning_rate", "China", None, 0.3, "fraction", None),
                (2, "forecast", "World", "2030", 0.08, "USD/W", 2019),
                (2, "forecast", "China", "2030", 0.04, "USD/W", 2019),
            ],
        ),
        results__headlines=(
            headline,
            [
                ("esp", "industry", "2020", 0.3, "USD/W"),
                ("learning_rate", "World", None, 0.22, "fraction"),
                ("learning_rate", "China", None, 0.3, "fraction"),
                ("forecast", "World", "2030", 0.1, "USD/W"),
                ("forecast", "China", "2030", 0.04, "USD/W"),
            ],
        ),
    )


def test_changes_are_what_came_went_or_moved_in_todays_dollars():
    rows = [
        ("data", "revised", "2020", 1.0, 1.000001, "MW"),
        ("data", "withdrawn", "2020", 2.0, None, "MW"),
        ("data", "same", "2021", None, 4.0, "MW"),
        ("data", "restated", "2020", 3.0, 3.0, "USD/W, was EUR/W"),
        ("learning_rate", "World", None, 0.2, 0.22, "fraction"),
        ("forecast", "China", "2030", 0.05, 0.04, "USD/W"),
    ]
    names = "topic", "subject", "period", "previous_value", "value", "unit"
    expected = [dict(zip(names, row, strict=True)) for row in rows]
    found = changes.analyse(simulated_runs(previous_run_id=2), Settings())["changes"]
    assert_rows(found, expected, "topic, subject, period", rel=1e-9)


def test_a_first_run_has_no_changes():
    assert changes.analyse(simulated_runs(previous_run_id=None), Settings()) == {}
