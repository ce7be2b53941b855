"""`pvcost forecast`, on simulated tables."""

import json

import numpy as np
import pytest
from pytest import approx

from pvcost.models import Series, fit_adaptive
from tests.support.commands import pvcost_command
from tests.support.files import write

VOLUMES = 2.0 ** np.arange(14)
PRICES = 100 * 0.8 ** np.arange(14) * np.random.default_rng(0).lognormal(0, 0.05, 14)
PAST = "".join(f"{2000 + at},{VOLUMES[at]},{PRICES[at]}\n" for at in range(14))
HEADER = "Year,Cumulative output,Price\n"


def forecast(folder, text, *options):
    return pvcost_command("forecast", write(folder, "t.csv", text), *options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (HEADER + PAST, ["--growth", "50%", "--years", 2]),
        (HEADER + PAST, ["--growth", "0.5", "--years", 2]),
        (HEADER + PAST + "2014,12288,\n2015,18432,\n", []),
        (HEADER + PAST + "2014,12288,\n", ["--growth", "50%", "--years", 2]),
        (f"{HEADER[:-1]},Plan\n{PAST}2014,,,12288\n2015,,,18432\n", ["--future", "plan"]),
    ],
)
def test_a_growth_rate_or_future_volumes_give_the_adaptive_forecast(tmp_path, text, options):
    result = json.loads(forecast(tmp_path, text, *options, "--format", "json").stdout)
    wanted = fit_adaptive(Series.of(VOLUMES, PRICES)).forecast(PRICES[-1], 8192, [12288, 18432])
    columns = ["median", "low_50", "high_50", "low_90", "high_90"]
    found = np.array([[row[name] for row in result["forecasts"]] for name in columns])
    assert found == approx(np.array([wanted.median, *wanted.band(0.5), *wanted.band(0.9)]))
    assert [row["year"] for row in result["forecasts"]] == [2014, 2015]


def test_the_track_record_is_that_of_the_hindcasts(tmp_path):
    options = "--growth", "20%", "--chart", tmp_path / "fan.svg"
    printed = forecast(tmp_path, HEADER + PAST, *options).stdout
    rows = json.loads(pvcost_command("hindcast", tmp_path / "t.csv", "--format", "json").stdout)
    held = [row["low_90"] <= row["actual"] <= row["high_90"] for row in rows if row["is_headline"]]
    assert f"In 10 hindcasts since 2009, the 90% band held {np.mean(held):.0%}" in printed
    assert "The forecast for 2023" in (tmp_path / "fan.svg").read_text(encoding="utf-8")


def test_a_short_history_has_a_forecast_and_a_reason_for_no_record(tmp_path):
    short = HEADER + "".join(PAST.splitlines(keepends=True)[:6])
    assert (
        "no track record: it needs at least 11"
        in forecast(tmp_path, short, "--growth", "9%").stdout
    )


@pytest.mark.parametrize(
    ("more", "options", "code", "words"),
    [
        ("", [], 1, "--growth 100% is that of the last 5"),
        ("", ["--growth", "20"], 2, "write 20% or 2000%"),
        ("", ["--growth", "fast"], 2, "such as 20%"),
        ("", ["--growth", "-5%"], 1, "from 0% to"),
        ("", ["--growth", "5%", "--years", 0], 1, "1 to 100"),
        ("2014,9000,\n", ["--years", 3], 1, "no volumes after 2014"),
        ("2014,100,\n", [], 1, "line 16: Cumulative volume falls"),
    ],
)
def test_what_cannot_be_forecast_says_why(tmp_path, more, options, code, words):
    result = forecast(tmp_path, HEADER + PAST + more, *options)
    assert (result.exit_code, words in result.stderr) == (code, True), result.stderr
