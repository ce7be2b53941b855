"""Python takes what the command line takes, and names the argument that is wrong.

The prices here are made up.
"""

import inspect
import sqlite3
from contextlib import closing
from dataclasses import fields
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pvcost
from pvcost import LoadOptions, PvcostError
from pvcost.arguments import as_moment
from tests.support.commands import pvcost_command

CURVE = pd.DataFrame(
    {
        "year": range(2005, 2013),
        "price": 0.8 ** np.arange(8) * np.random.default_rng(1).lognormal(0, 0.03, 8),
        "cumulative": 2.0 ** np.arange(8),
    }
)
NEEDED = {"table": CURVE, "growth": 0.2, "query": "select 1", "firm": "TSL", "period": 2012}
NEEDED |= {"name": "revenue", "value": 5, "unit": "USD", "source": "made up", "price": 0.11}
FUNCTIONS = [name for name in pvcost.__all__ if name.islower()]


@pytest.mark.parametrize(
    ("growth", "fraction"),
    [
        ("20%", 0.2),
        (" 20,5 % ", 0.205),
        ("0.2", 0.2),
        ("150%", 1.5),
        (1.5, 1.5),
        (0, 0),
        (np.float32(0.25), 0.25),
        (np.int64(1), 1),
        (Decimal("0.2"), 0.2),
    ],
)
def test_growth_is_a_fraction_or_text(growth, fraction):
    (row,) = pvcost.forecast(CURVE, growth, years=1).to_dict()["forecasts"]
    assert row["experience"] == pytest.approx(128 * (1 + fraction))


@pytest.mark.parametrize("years", ["5", " 5 ", 5.0, np.int8(5), np.float64(5)])
def test_a_whole_number_may_be_text_or_numpys(years):
    assert len(pvcost.forecast(CURVE, 0.2, years=years).to_dict()["forecasts"]) == 5


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("growth", ["fast", "20", "20%%", "nan", np.nan, "-5%", 20, [0.2], np.ones(2)]),
        ("years", ["five", 2.5, "0", 101, np.inf, True]),
        ("accumulate", ["perhaps"]),
    ],
)
def test_a_value_that_cannot_be_meant_is_refused_by_name(name, values):
    for value in values:
        with pytest.raises(PvcostError, match=f"^{name}: "):
            pvcost.forecast(CURVE, **{"growth": 0.2, name: value})


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_argument_of_every_function_names_itself_when_wrong(function, bundled_home):
    call = getattr(pvcost, function)
    parameters = inspect.signature(call).parameters
    right = {name: NEEDED[name] for name in NEEDED.keys() & parameters.keys()}
    right |= {"home": bundled_home} if "home" in parameters else {}
    for name, parameter in parameters.items():
        is_starred = parameter.kind is parameter.VAR_POSITIONAL
        starred, named = ([object()], {}) if is_starred else ([], {name: object()})
        with pytest.raises(PvcostError, match=rf"^{name}: |is not a {name}|Unable to transform"):
            call(*starred, **right | named)


@pytest.mark.parametrize("name", [field.name for field in fields(LoadOptions)])
def test_every_load_option_names_itself_when_wrong(name):
    with pytest.raises(PvcostError, match=f"^{name}: "):
        LoadOptions(**{name: object()})


@pytest.mark.parametrize("wrong", [{"year_end": 13}, {"price_year": "20"}, {"decimal": ","}])
def test_load_options_have_the_limits_of_their_flags(wrong):
    with pytest.raises(PvcostError, match=f"^{next(iter(wrong))}: "):
        LoadOptions(**wrong)


def test_load_options_are_the_same_however_they_are_written():
    loose = LoadOptions(
        price_year="2020",
        year_end=np.int64(3),
        firm=601012,
        records=np.True_,
        year_to_date="no",
        sheets=2,
        columns="Spot=module_price",
        rows=["3=ignore"],
        where={"Year": 2020},
    )
    plain = LoadOptions(
        price_year=2020,
        year_end=3,
        firm="601012",
        records=True,
        year_to_date=False,
        sheets=("2",),
        columns=("Spot=module_price",),
        rows=("3=ignore",),
        where=("Year=2020",),
    )
    assert loose.as_json() == plain.as_json()
    assert (loose.sheets, loose.where, loose.year_to_date) == (("2",), ("Year=2020",), False)


def test_a_moment_is_a_date_a_time_or_their_text():
    for day in ("2026-01-31", date(2026, 1, 31), np.datetime64("2026-01-31"), 20260131):
        assert as_moment("as_of", day) == datetime(2026, 1, 31, 23, 59, 59, 999999)
    tokyo = pd.Timestamp("2026-01-31 21:00", tz="Asia/Tokyo")
    for noon in (tokyo, datetime(2026, 1, 31, 12), np.datetime64("2026-01-31T12:00", "ns")):
        assert as_moment("as_of", noon) == datetime(2026, 1, 31, 12)


def test_the_command_names_the_flag_and_python_the_argument(home):
    assert "--as-of: 'soon'" in pvcost_command("run", "--as-of", "soon", "--home", home).stderr
    with pytest.raises(PvcostError, match=r"^home: .* is a file"):
        pvcost.connect(home / "warehouse.duckdb")


def test_a_load_and_its_withdrawal_take_text_and_numpys_numbers(home, tmp_path, monkeypatch):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "spot.csv").write_text("period,value\n2020,0.25\n")
    said = {"series": "module_price", "region": "Chile", "unit": "USD/W"}
    (load,) = pvcost.load("~/spot.csv", home=home, price_year=np.int64(2020), **said).loads
    query = "select price_year from mart.observations where region = ?"
    assert pvcost.sql(query, "Chile", home=str(home)).price_year.tolist() == [2020]
    assert pvcost.withdraw(str(load.load_id), home=home) == ["spot.csv"]
    assert pvcost.explain(np.str_("TSL"), np.float64(2012), home).period == "2012"


def test_an_export_takes_one_table_and_the_name_of_a_variable(home, tmp_path, monkeypatch):
    monkeypatch.setenv("COSTS_URL", f"sqlite:///{tmp_path / 'costs.db'}")
    pvcost.export(home, database="COSTS_URL", tables="mart.firms")
    with closing(sqlite3.connect(tmp_path / "costs.db")) as database:
        names = [name for (name,) in database.execute("select name from sqlite_master")]
    assert [name for name in names if "firm" in name] == ["mart_firms"]
    for name, file in {"excel": "a.xlsx", "iamc": "a.csv", "folder": "a"}.items():
        with pytest.raises(PvcostError, match=f"^{name}: "):
            pvcost.export(home, tables="firms", **{name: Path(tmp_path, "costs.db", file)})
