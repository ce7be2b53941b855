"""Sources side by side, new releases and rebased indexes. All figures here are made up."""

import pytest

from etl.errors import InputError
from tests.support.files import firm_csv, market_csv
from tests.support.warehouses import built_from, flags, load_into, one, unbuilt

EMBER = "Date,Commodity type,Commodity price,Price unit\n2024-01-01,Panels,0.5,USD/W\n"
OWN = market_csv("module_price,China,2024-01,0.4,USD/W,,broker")
KEY = {"series": "module_price", "region": "China", "period": "2024-01"}


def index(levels):
    return market_csv(*(f"cpi,United States,{at},{level},index,,x" for at, level in levels.items()))


def test_an_own_table_outranks_a_later_download_and_both_stay():
    warehouse = built_from(OWN, EMBER)
    assert one(warehouse, "mart.observations", **KEY).value == 0.4
    assert one(warehouse, "mart.source_values", source_rank=2, **KEY).value == 0.5


def test_the_settings_can_put_another_source_first():
    warehouse = built_from(OWN, EMBER, sources={"precedence": ["ember"]})
    assert one(warehouse, "mart.observations", **KEY).source_id == "ember"


def test_the_same_price_from_a_user_is_no_change_of_source():
    before = built_from()
    price = one(before, "mart.observations", series="module_price", region="World", period="2010")
    line = f"module_price,World,2010,{price.value},USD/W,{price.price_year},"
    query = "select region, year, continues from mart.experience order by all"
    assert built_from(market_csv(line)).sql(query).fetchall() == before.sql(query).fetchall()


def test_a_rebased_index_is_linked_so_that_inflation_stays():
    old, new = {2019: 200, 2020: 210, 2021: 220}, {2020: 105, 2021: 110, 2022: 121}
    warehouse = built_from(index(old), index(new), bundled=False)
    levels = warehouse.sql("select value from mart.observations order by period").fetchall()
    assert [level for (level,) in levels] == pytest.approx([200, 210, 220, 242])


def test_an_index_on_another_base_with_no_overlap_is_refused():
    warehouse = unbuilt()
    load_into(warehouse, index({2019: 200, 2020: 210}))
    with pytest.raises(InputError, match="another base"):
        load_into(warehouse, index({2021: 100, 2022: 104}))


def test_a_release_in_newer_dollars_puts_no_step_into_a_flat_series():
    def release(years, value, price_year):
        return market_csv(
            *(f"module_price,Utopia,{year},{value},USD/W,{price_year},pub" for year in years)
        )

    # The publisher's deflator rose 14% between the releases; the US CPI rose 12.4%.
    warehouse = built_from(
        release(range(2010, 2020), 1, 2021), release(range(2015, 2023), 1.14, 2023)
    )
    query = "select value_real_usd from mart.prices where region = 'Utopia'"
    prices = [price for (price,) in warehouse.sql(query).fetchall()]
    assert prices == pytest.approx([prices[0]] * 13)


def test_october_2025_is_filled_and_a_year_in_progress_is_not_a_year():
    published = {1: 317.671, 2: 319.082, 3: 319.799, 4: 320.795, 5: 321.465, 6: 322.561}  # BLS.
    published |= {7: 323.048, 8: 323.976, 9: 324.8, 11: 324.122, 12: 324.054}
    months = {f"2025-{month:02}": level for month, level in published.items()}
    price = market_csv("module_price,World,2025-10,0.1,USD/W,,x")
    warehouse = built_from(index(months | {"2026-01": 330, "2026-02": 331}), price, bundled=False)

    year = one(warehouse, "mart.deflators", period="2025")
    assert (year.base_year, round(year.index_value, 3)) == (2025, 321.943)
    october = one(warehouse, "mart.prices", period="2025-10")
    assert october.value_real_usd == pytest.approx(0.1 * 321.943 / 324.088, rel=1e-5)
    assert "deflator_filled" in flags(october)


@pytest.mark.parametrize("spelling", ["csiq", "CSIQ.", "ＣＳＩＱ", "Canadian Solar"])
def test_another_spelling_of_a_firm_is_the_same_firm(spelling):
    warehouse = built_from(firm_csv(f"{spelling},2012,rd,1,million USD,"))
    assert one(warehouse, "mart.firm_figures", firm="CSIQ", period="2012", item="rd").value == 1e6
