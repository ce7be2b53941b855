from datetime import date

import duckdb
import pytest

from reports.edition import Edition
from reports.rows import SpotPrice, Yearly
from warehouse.settings import Settings


@pytest.fixture
def edition():
    with duckdb.connect() as connection:
        yield Edition(connection, date(2026, 12, 24), Settings(), connection)


def test_a_missing_column_is_named_with_its_kind_of_row(edition):
    query = "select '2026-11' as period, 'China' as region, 'a' as source_id, null as terms"
    with pytest.raises(TypeError, match=r"SpotPrice lacks the columns \['start_date', 'value_usd'"):
        edition.rows(SpotPrice, query)


def test_a_row_keeps_its_other_columns_and_cannot_be_changed(edition):
    row = edition.row(Yearly, "select 2030 as year, 2025 as base_year, 'low' as scenario")
    assert (row.year, row.scenario) == (2030, "low")
    with pytest.raises(AttributeError, match="read-only"):
        row.year = 2031
