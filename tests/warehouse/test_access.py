"""What an analyst gets from `connect` and `engine`."""

import duckdb
import pandas as pd
import pytest
import sqlalchemy

import pvcost
from warehouse.queries import fetch_rows
from warehouse.schema.build import relations

PROMISED_COLUMNS = {
    "mart.observations": "series region period value unit price_year source_id",
    "mart.firm_costs": """firm period shipments_me_mw production_mw asp_usd_per_w flags
        core_cost_usd_per_w period_cost_usd_per_w capacity_cost_usd_per_w esp_usd_per_w""",
    "mart.asp_vs_esp": "period firms asp_usd_per_w core_cost_usd_per_w esp_usd_per_w",
    "results.hindcasts": """series model training_window origin horizon actual median low_90
        high_90 is_headline""",
}


@pytest.mark.parametrize("relation", PROMISED_COLUMNS)
def test_promised_columns(bundled, relation):
    assert set(PROMISED_COLUMNS[relation].split()) <= set(bundled.sql(f"from {relation}").columns)


def test_connect_makes_a_missing_warehouse_and_cannot_write(tmp_path):
    with pvcost.connect(tmp_path / "it's new") as connection:
        assert connection.cursor().sql("select count(*) from mart.firms").fetchone() == (11,)
        with pytest.raises(duckdb.Error, match="read-only"):
            connection.execute("delete from raw.observations")


def test_the_engine_reflects_and_reads_tables_and_views(bundled_home):
    engine = pvcost.engine(bundled_home)
    inspector = sqlalchemy.inspect(engine)
    names = inspector.get_table_names("mart") + inspector.get_view_names("mart")
    assert {"firm_costs", "asp_vs_esp", "firms"} <= set(names)
    metadata = sqlalchemy.MetaData()
    metadata.reflect(engine, schema="mart", views=True)
    assert "esp_usd_per_w" in metadata.tables["mart.firm_costs"].columns
    assert len(pd.read_sql_table("firm_costs", engine, schema="mart")) == 73
    assert len(pd.read_sql_table("runs", engine, schema="meta")) == 1


def test_the_engine_cannot_write(bundled_home):
    refusal = pytest.raises(sqlalchemy.exc.DBAPIError, match="read-only")
    with pvcost.engine(bundled_home).connect() as connection, refusal:
        connection.exec_driver_sql("delete from raw.observations")


def test_every_public_column_has_a_comment(bundled):
    columns = fetch_rows(
        bundled,
        "from duckdb_columns() where schema_name in ('meta', 'raw', 'mart', 'results')",
    )
    assert len(columns) > 200
    assert [f"{row.table_name}.{row.column_name}" for row in columns if not row.comment] == []


def test_each_relation_is_described_and_built_after_those_it_reads():
    names = [relation.name for relation in relations()]
    for position, relation in enumerate(relations()):
        assert relation.file.description
        assert not relation.reads & set(names[position:])
