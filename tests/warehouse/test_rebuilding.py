"""A load makes anew only the tables that it touches. All figures here are made up."""

import pytest

from etl.store.loading import tables_of
from tests.support.files import firm_csv
from tests.support.warehouses import built, built_from, load_into
from warehouse.schema.build import in_dependency_order, rebuild, relations
from warehouse.settings import Settings

RECORDS = {"records": True, "series": "system_price", "region": "Chile", "unit": "USD/kW"}


def tables(connection):
    names = [each.name for each in relations() if each.kind == "table"]
    rows = {name: connection.sql(f"from {name}").fetchall() for name in names}
    # Sums may differ in their last bit with the order of the rows.
    return {
        name: sorted(
            str([f"{cell:.9g}" if isinstance(cell, float) else cell for cell in row])
            for row in each
        )
        for name, each in rows.items()
    }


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


def test_a_changed_setting_gives_a_whole_build():
    settings = Settings.model_validate({"money": {"base_year": 2020}})
    assert rebuild(built_from(), settings, {"raw.price_records"}) is None


def test_the_quick_search_for_what_a_file_reads_agrees_with_duckdbs_parser():
    parsed = in_dependency_order({each.name: each.file for each in relations()})
    assert {each.name: each.reads for each in parsed} == {
        each.name: each.reads for each in relations()
    }
