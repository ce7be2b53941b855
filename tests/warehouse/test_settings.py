import re

import pytest

from tests.support.files import write
from warehouse.errors import SettingsError
from warehouse.settings import Settings, read_settings
from warehouse.settings.template import settings_template


def read(folder, text):
    return read_settings(write(folder, "pvcost.toml", text))


def test_the_template_changes_nothing_until_it_is_edited(tmp_path):
    assert read(tmp_path, settings_template()) == Settings()


def test_every_line_of_the_template_is_valid_once_uncommented(tmp_path):
    settings = read(tmp_path, re.sub(r"(?m)^# ", "", settings_template()))
    assert settings.money.base_year == 2024
    assert settings.esp.cost_of_capital == 0.13


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[esp]\ntax_rat = 0.2", "Did you mean esp.tax_rate"),
        ("[esp]\ntax_rate = 15", "esp.tax_rate = 15: Input should be less than 1"),
        ("[esp]\ntax_rate = nan", "esp.tax_rate"),
        ("[esp\n", "not valid TOML"),
        (b"# \xe9", "not UTF-8"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, message):
    with pytest.raises(SettingsError, match=message):
        read(tmp_path, text)


def test_a_target_price_that_is_given_twice_counts_once():
    settings = Settings.model_validate({"forecast": {"target_prices": [0.1, 0.05, 0.1]}})
    assert settings.forecast.target_prices == [0.1, 0.05]
