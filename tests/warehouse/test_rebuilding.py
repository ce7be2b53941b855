"""A load or a setting makes anew only the tables that it moves. All figures here are made up."""

import duckdb
import pytest

from etl.store.loading import tables_of
from tests.support.files import firm_csv
from tests.support.warehouses import built, built_from, load_into, unbuilt
from warehouse.schema.build import _hash_of_rows, build, in_dependency_order, rebuild, relations
from warehouse.schema.catalog import all_tables
from warehouse.settings import Settings

RECORDS = {"records": True, "series": "system_price", "region": "Chile", "unit": "USD/kW"}


def tables(connection):
    names = [each.name for each in relations() if each.kind == "table"]
    return {name: sorted(map(repr, connection.sql(f"from {name}").fetchall())) for name in names}


def identities(connection):
    """A table that is made anew gets another number."""
    query = "select schema_name || '.' || table_name, table_oid from duckdb_tables()"
    return dict(connection.sql(query).fetchall())


@pytest.mark.parametrize(
    ("text", "options", "untouched"),
    [
        ("Year,Module price (USD/W)\n2024,0.17\n", {"region": "China"}, "staging.firm_figures"),
        (firm_csv("JKS,2024,cogs,12000,million USD,"), {}, "mart.deflators"),
        ("date,price\n2024-01-05,900\n2024-02-05,800\n", RECORDS, "mart.firm_costs"),
    ],
    ids=["market", "firm", "records"],
)
def test_a_partial_build_gives_what_a_whole_one_does(text, options, untouched):
    connection = built_from()
    before = tables(connection)
    loaded = load_into(connection, text, **options)
    touched = rebuild(connection, Settings(), tables_of(connection, [loaded]))
    partial = tables(connection)
    assert untouched not in touched
    assert before != partial == tables(built(connection))


@pytest.mark.parametrize(
    ("settings", "moved", "kept"),
    [
        ({"money": {"base_year": 2020}}, "mart.firm_costs", "mart.firm_accounts"),
        ({"esp": {"cost_of_capital": 0.08}}, "mart.asp_vs_esp", "mart.deflators"),
        ({"report": {"currency": "EUR"}}, "mart.due_dates", "mart.prices"),
    ],
    ids=["base year", "cost of capital", "currency"],
)
def test_a_changed_setting_gives_what_a_whole_build_does(settings, moved, kept):
    connection = built_from()
    before = identities(connection)
    assert rebuild(connection, Settings.model_validate(settings), set()) is None
    after, partial = identities(connection), tables(connection)
    assert (after[moved] != before[moved], after[kept]) == (True, before[kept])
    assert partial == tables(built(connection, **settings))


def test_a_table_is_left_alone_if_its_inputs_came_out_as_they_were(monkeypatch):
    connection, asked = built_from(), []
    loaded = load_into(connection, "Month,Module price (USD/W)\n2026-11,0.117\n", region="China")
    monkeypatch.setattr(
        "warehouse.schema.build._hash_of_rows",
        lambda *arguments: asked.append(arguments[1]) or _hash_of_rows(*arguments),
    )
    assert "mart.firm_costs" in rebuild(connection, Settings(), tables_of(connection, [loaded]))
    assert ("mart.prices" in asked, "mart.firm_costs" in asked) == (True, False)


def test_a_table_that_is_made_anew_keeps_its_descriptions():
    connection = unbuilt(bundled=True)
    build(connection, Settings())
    described = all_tables(connection)
    rebuild(connection, Settings(money={"base_year": 2020}), set())
    assert all_tables(connection) == described


def test_no_table_stores_the_rank_of_a_load(bundled):
    stored = "from duckdb_columns() semi join duckdb_tables() using (table_oid)"
    assert not bundled.sql(f"{stored} where column_name = 'precedence'").fetchall()


def test_rows_that_differ_in_the_last_bit_alone_are_different():
    connection = duckdb.connect()
    rows = ("0.3::double", "0.1::double + 0.2::double", "'NULL'", "null")
    assert len({_hash_of_rows(connection, f"(select {each} as cell)") for each in rows}) == 4


def test_the_quick_search_for_what_a_file_reads_agrees_with_duckdbs_parser():
    parsed = in_dependency_order({each.name: each.file for each in relations()})
    assert {each.name: each.reads for each in parsed} == {
        each.name: each.reads for each in relations()
    }
