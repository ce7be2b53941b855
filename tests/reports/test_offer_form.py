"""The report's form gives the answers of `pvcost quote`. The offers are made up."""

import json
import re

import pytest

import pvcost

pytestmark = pytest.mark.xdist_group("browser")


def fill(page, price, unit="USD/W", terms="fob", delivery="", **costs):
    form = page.locator("#offer-check")
    choices = {"terms": terms, "unit": unit[:3], "delivery": delivery}
    for name, value in choices.items():
        form.locator(f"[name={name}]").select_option(value)
    for name, value in {"price": price, **costs}.items():
        form.locator(f"[name={name}]").fill(str(value))
    return form.locator("output")


@pytest.mark.parametrize(
    "offer",
    [
        {"price": 0.11},
        {"price": 0.08, "delivery": "2028-10"},
        {"price": 0.112, "delivery": "2027-02"},
        {"price": 0.15, "unit": "EUR/W", "terms": "delivered", "freight": 0.012, "duty": 20}
        | {"delivery": "2027-06"},
        {"price": "0,70", "unit": "CNY/W", "terms": "domestic", "vat": 13, "delivery": "2027-03"},
    ],
    ids=str,
)
def test_the_form_says_what_the_command_does(page, bundled_home, offer):
    output, answer = fill(page, **offer), pvcost.quote(**offer, home=bundled_home)
    said = re.sub(r"; \S+ \S+ on the offer's terms", "", repr(answer))
    assert output.inner_text().replace("•", "").split() == said.split()
    exact = json.loads(output.get_attribute("data-exact"))
    assert exact == pytest.approx({name: getattr(answer, name) for name in exact})
    assert set(exact) == {"fob_usd_per_w", "chance_lower"}


@pytest.mark.parametrize(
    ("offer", "message"),
    [
        ({"price": 11}, "cents or in another currency"),
        ({"price": "<b>"}, "“<b>” is not a number"),
        ({"price": 0.12, "terms": "delivered", "freight": 0.01}, "Enter the duty"),
    ],
)
def test_the_form_refuses_what_the_command_does(page, offer, message):
    assert message in fill(page, **offer).inner_text()


def test_the_form_works_by_keyboard_on_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.locator("#offer-check [name=price]").focus()
    page.keyboard.type("0.13")
    for key in ("Enter", "Tab", "Tab", "ArrowDown", "Tab", "0", "Tab", "0"):
        page.keyboard.press(key)
    assert "0.130 USD/W free on board" in page.locator("#offer-check output").inner_text()
    for box in (each.bounding_box() for each in page.locator("#offer-check label:visible").all()):
        assert box["x"] >= 0
        assert box["x"] + box["width"] <= 360
