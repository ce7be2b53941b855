"""A second process and the cache make a run quicker, and change no bit of it."""

import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial

import duckdb
import pytest

import pvcost
from pvcost.pipeline import fitting
from pvcost.pipeline.open_and_build import build_marts, open_draft
from pvcost.pipeline.reuse import Grounds, keep, recall
from reports.templating import fill
from tests.support.damaging import change
from tests.support.files import REPOSITORY, write
from warehouse.files.cache import Cache
from warehouse.home import Home
from warehouse.queries import fetch_value
from warehouse.schema.catalog import datasets
from warehouse.settings import Settings
from warehouse.worker import second_process


def results(home):
    """Every result of the latest run, in its order and to the last bit."""
    with pvcost.connect(home) as connection:
        names = [each.name for each in datasets(connection) if each.schema == "results"]
        return {
            name: repr(connection.sql(f"select * exclude (run_id) from {name}").fetchall())
            for name in names
        }


def charts(home):
    html = (home / "reports/runs/000001/report.html").read_text(encoding="utf-8")
    return [part.partition("</svg>")[0] for part in html.split("<svg")[1:]]


@pytest.mark.unread("pdf", "datasets")
def test_a_run_is_the_same_with_a_worker_from_the_cache_and_with_neither(
    bundled_home, tmp_path, monkeypatch
):
    """The bundled home was made on one core, with nothing in the cache that it needed."""
    monkeypatch.setattr(Home, "cache", tmp_path / "cache")
    monkeypatch.setenv("PVCOST_CORES", "2")
    pvcost.run(tmp_path / "two cores")
    monkeypatch.setenv("PVCOST_CORES", "1")
    for slow in ("pvcost.pipeline.reuse.Grounds.watch", "reports.charts.svg._as_svg"):
        monkeypatch.setattr(slow, None)
    pvcost.run(tmp_path / "cached")
    expected = results(bundled_home), charts(bundled_home)
    assert min(map(len, expected)) > 30
    for home in (tmp_path / "two cores", tmp_path / "cached"):
        assert (results(home), charts(home)) == expected


@pytest.mark.unread("pdf", "datasets", "sections")
def test_a_run_after_a_new_price_fits_what_it_moves_and_equals_one_with_no_cache(
    home, tmp_path, monkeypatch
):
    def run_with_a_simulated_price(home):
        figure = {"unit": "USD/W", "region": "China", "source": "simulated", "home": home}
        pvcost.enter("module_price", "2026-11", 0.11873, **figure)
        pvcost.run(home)
        return results(home)

    plain, fitted = shutil.copytree(home, tmp_path / "plain", symlinks=True), []
    with monkeypatch.context() as patch:
        patch.setattr("warehouse.schema.build.build", None)
        patch.setattr(fitting, "keep", lambda cache, name, *_: fitted.append(name))
        with_shortcuts = run_with_a_simulated_price(home)
    assert "monthly forecasts" in fitted
    assert not {"tournament of World", "margins as they were known", "breaks"} & set(fitted)
    monkeypatch.setattr("warehouse.files.cache.Cache.get", _only_charts(Cache.get))
    assert run_with_a_simulated_price(plain) == with_shortcuts


def marts(home):
    with pvcost.connect(home) as connection:
        names = [each.name for each in datasets(connection) if each.schema == "mart"]
        return {
            name: sorted(map(repr, connection.sql(f"from {name}").fetchall())) for name in names
        }


def test_the_marts_that_a_load_leaves_are_those_of_a_whole_build_to_the_last_bit(home):
    figure = {"source": "simulated", "force": True, "home": home}
    pvcost.enter("capex", 2024, 9000, unit="million CNY", firm="JKS", **figure)
    pvcost.enter("shipments_module", 2025, 80, unit="GW", firm="LONGI", **figure)
    after_the_loads = marts(home)
    pvcost.load(home=home)  # With no file, it builds everything.
    assert marts(home) == after_the_loads
    pvcost.withdraw(
        pvcost.sql("select max(load_id) from meta.loads", home=home).iat[0, 0], home=home
    )
    after_a_withdrawal = marts(home)
    pvcost.load(home=home)
    assert marts(home) == after_a_withdrawal != after_the_loads


def _only_charts(get):
    return lambda cache, group, key: get(cache, group, key) if group == "charts" else None


def industry_esp(home):
    """The sum of a mart's column, once the marts are ready for a run."""
    with open_draft(Home(home)) as (draft, settings):
        build_marts(draft.connection, settings, draft.changed_since_build)
        return fetch_value(draft.connection, "select sum(esp_usd_per_w) from mart.firm_costs")


def test_the_marts_are_built_again_after_anyone_else_has_written_to_the_warehouse(home):
    before = industry_esp(home)
    with duckdb.connect(home / "warehouse.duckdb") as session:
        assert fetch_value(session, "update mart.firm_costs set esp_usd_per_w = 1") > 0
    assert industry_esp(home) == before


def test_a_load_builds_again_a_mart_that_someone_has_dropped(home):
    before = industry_esp(home)
    change(home / "warehouse.duckdb", "drop table mart.firm_costs")
    figure = {"unit": "USD/W", "region": "India", "source": "simulated", "home": home}
    pvcost.enter("module_price", 2020, 0.3, **figure)
    after = pvcost.sql("select sum(esp_usd_per_w) from mart.firm_costs", home=home).iat[0, 0]
    assert after == pytest.approx(before)


def test_the_marts_are_built_again_for_other_settings(home):
    before = industry_esp(home)
    write(home, "pvcost.toml", "[esp]\ncost_of_capital = 0.2\n")
    assert industry_esp(home) > before


def test_a_template_is_compiled_once_until_it_is_edited(tmp_path, monkeypatch):
    cache = Cache(tmp_path / "cache")
    write(tmp_path, "note.html", "{{ 1 + 1 }}")
    assert fill("note.html", tmp_path, cache) == "2"
    with monkeypatch.context() as patch:
        patch.setattr("jinja2.Environment.compile", None)
        assert fill("note.html", tmp_path, cache) == "2"
    write(tmp_path, "note.html", "{{ 1 + 2 }}")
    assert fill("note.html", tmp_path, cache) == "3"


def test_a_result_is_used_again_only_while_all_that_it_read_is_the_same(tmp_path):
    def analyse(connection, settings):
        return {"sums": [{"sum": fetch_value(connection, "from prices") + settings.forecast.seed}]}

    cache, connection, grounds = Cache(tmp_path), duckdb.connect(), Grounds()
    connection.execute("create table prices as select 0.3::double")
    keep(cache, "sum", grounds, kept := grounds.watch(analyse, connection, Settings()))
    assert recall(cache, "sum", connection, Settings(esp={"tax_rate": 0.4})) == kept
    assert recall(cache, "sum", connection, Settings(forecast={"seed": 1})) is None
    connection.execute("create or replace table prices as select 0.1::double + 0.2::double")
    assert recall(cache, "sum", connection, Settings()) is None


def test_a_long_query_is_known_by_the_relations_that_it_names():
    connection, grounds = duckdb.connect(), Grounds()
    connection.execute("create schema mart; create table mart.prices as select 1 as price")
    query = f"select {' ' * 4000} sum(price) from mart.prices"
    assert (
        grounds.watch(lambda watched, _: fetch_value(watched, query), connection, Settings()) == 1
    )
    assert grounds.hold(connection, Settings())
    connection.execute("update mart.prices set price = 2")
    assert not grounds.hold(connection, Settings())


@pytest.mark.parametrize(
    ("column", "is_kept"), [("price / 3", True), ("date '2026-01-01' + price", False)]
)
def test_a_long_query_is_asked_once_while_its_relations_stand(tmp_path, column, is_kept):
    """JSON would give a date back as text, so such an answer is not kept."""
    query = f"select {' ' * 4000} {column}, random() from mart.prices"

    def answer():
        def read(watched, _):
            return watched.execute(query).fetchone()

        return Grounds().watch(read, connection, Settings(), Cache(tmp_path))

    connection = duckdb.connect()
    connection.execute("create schema mart; create table mart.prices as select 1 as price")
    first, second = answer(), answer()
    assert first[0] == second[0] == fetch_value(connection, query)
    assert (first == second) == is_kept
    connection.execute("update mart.prices set price = 2")
    assert answer()[0] == fetch_value(connection, query) != first[0]


def test_the_cache_keeps_the_latest_entries_and_no_damaged_one(tmp_path):
    cache = Cache(tmp_path)
    for age, key in enumerate("abc"):
        cache.put("group", key, [0.5], keep=2)
        (path,) = tmp_path.glob(f"group/*-{key}.json")
        os.utime(path, (age, age))
    assert (list(cache.keys("group")), cache.get("group", "c")) == (["c", "b"], [0.5])
    path.write_bytes(path.read_bytes().replace(b"0.5", b"0.6"))
    assert cache.get("group", "c") is None


@pytest.mark.parametrize(("cores", "is_own"), [("1", True), ("2", False)])
def test_a_worker_starts_only_if_it_has_a_core(monkeypatch, cores, is_own):
    monkeypatch.setenv("PVCOST_CORES", cores)
    with second_process() as worker:
        job = worker.start(os.getpid)
        if job.future:
            job.future.exception()  # Or the parent would take it back.
        assert (job.result() == os.getpid()) == is_own


def test_the_parent_does_what_the_worker_cannot(monkeypatch):
    monkeypatch.setenv("PVCOST_CORES", "2")
    with second_process() as worker:
        unpicklable, failing = worker.start(lambda: 7), worker.start(partial(int, "seven"))
        worker.start(partial(os._exit, 1))
        after_its_death = worker.start(partial(int, "7"))
        after_its_death.future.exception()
        assert (unpicklable.result(), after_its_death.result()) == (7, 7)
        with pytest.raises(ValueError, match="seven"):
            failing.result()


@pytest.mark.skipif(sys.platform != "linux", reason="It looks in /proc")
def test_a_busy_worker_dies_with_a_killed_parent():
    program = """if True:
        import functools, os, time, warehouse.worker
        with warehouse.worker.second_process() as worker:
            pid = worker.start(os.getpid).future.result()
            worker.start(functools.partial(time.sleep, 600))
            time.sleep(0.2)
            print(pid, flush=True)
            time.sleep(600)
    """
    command, environment = [sys.executable, "-c", program], os.environ | {"PVCOST_CORES": "2"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, env=environment, cwd=REPOSITORY
    ) as parent:
        program_file = f"/proc/{int(parent.stdout.readline())}/exe"
        assert os.path.exists(program_file)  # noqa: PTH110
        parent.send_signal(signal.SIGKILL)
    for _ in range(100):
        if not os.path.exists(program_file):  # noqa: PTH110
            return
        time.sleep(0.1)
    pytest.fail("The worker lives on.")
