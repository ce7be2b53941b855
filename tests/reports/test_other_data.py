"""Every sentence stays true when the data change. What these tests load is simulated."""

import re

import pytest
from pypdf import PdfReader

import pvcost
from tests.support.files import accounts, bundled_series, firm_csv, market_csv, write
from tests.support.report_text import html, pdf_pages
from tests.support.simulated_panel import BUNDLED_FIRMS

pytestmark = pytest.mark.unread("datasets")


def report_on(home, figures, excluded=BUNDLED_FIRMS, currency="USD"):
    write(
        home,
        "pvcost.toml",
        f"esp.excluded_firms = {list(excluded)}\nreport.currency = '{currency}'",
    )
    if figures:
        simulated = write(home.parent, "simulated.csv", figures)
        pvcost.load(simulated, home=home, options=pvcost.LoadOptions(force=True))
    outcome = pvcost.run(home)
    assert not outcome.intake.refusals
    pages = pdf_pages(home)
    assert not re.search(r"\b(None|nan|inf)\b", " ".join(pages))
    assert pages[1].startswith("Contents")
    return pages[0], " ".join(pages)


def test_prices_that_rise(home):
    capacity = bundled_series("cumulative_capacity", "World")
    prices = {
        year: (1.5 + year % 3 / 13) * capacity[str(year)] ** 0.04 for year in range(1975, 2026)
    }
    lines = [f"module_price,World,{year},{price},USD/W,2024," for year, price in prices.items()]
    front, everything = report_on(home, market_csv(*lines), excluded=[])
    assert "the world price rose 3% per doubling" in front
    assert "raised the world price by 3%" in everything
    assert "cut the world price" not in everything


def test_one_firm_that_sells_above_its_rising_costs(home):
    lines = [
        line
        for step, year in enumerate(range(2021, 2026))
        for line in accounts(
            "Solo",
            year,
            revenue=400 + 90 * step,
            cogs=200 + 40 * step,
            rd=5,
            sga=9,
            depreciation=8,
            inventory=20,
            shipments_module=1000,
        )
    ]
    front, everything = report_on(home, firm_csv(*lines))
    assert re.search(r"In 2025, one maker sold 1,000 MW at 0.760 USD/W, \d+% above", front)
    assert "It is Solo" in everything
    assert "fell short in none of" in everything
    assert "rests on one maker" in front
    assert "the price rose by" in everything
    assert "cut core cost" not in everything


def test_thirty_firms(home):
    books = {"rd": 5, "sga": 9, "depreciation": 8, "inventory": 20}
    lines = [
        line
        for size in range(1, 31)
        for year in (2023, 2024, 2025)
        for line in accounts(
            f"Maker {size}",
            year,
            revenue=(130 + size % 7 * 5) * size,
            cogs=(95 + size % 5 * 6 + 2025 - year) * size,
            **{item: amount * size for item, amount in books.items()},
            shipments_module=1000 * size,
        )
    ]
    front, everything = report_on(home, firm_csv(*lines))
    assert "In 2025, 30 makers sold 465 GW" in front
    assert "the least of 30 makers" in everything


def test_a_few_small_firms_with_newer_quarters_do_not_pass_for_the_industry(home):
    books = {"cogs": 100, "rd": 5, "sga": 9, "depreciation": 8, "inventory": 20}
    lines = [
        line
        for size in (1, 2, 3)
        for quarter in ("2026Q2", "2026Q3")
        for line in accounts(
            f"Small {size}", quarter, **books, revenue=170 + 9 * size, shipments_module=1000
        )
    ]
    front, _ = report_on(home, firm_csv(*lines), excluded=[], currency="CNY")
    assert "rests on 3,000 MW sold in 2026 Q3. In 2025, makers with 366 GW sold 18% below" in front


def test_no_firms(home):
    front, everything = report_on(home, None)
    assert "This cannot be said" in front
    assert "fell 23%" in front
    assert "No maker that counts has complete accounts" in front
    assert "maker sold" not in everything
    assert "The ESP rests on" not in html(home)


def test_unusual_settings_and_a_small_newcomer(home):
    books = {"revenue": 8, "cogs": 6, "rd": 0, "sga": 1, "depreciation": 0.4, "inventory": 1}
    lines = accounts("Tiny", 2024, inventory=1) + accounts(
        "Tiny", 2025, **books, shipments_module=25
    )
    write(home / "inbox", "firm.csv", firm_csv(*lines))
    write(home / "inbox", "price.csv", market_csv("module_price,World,2025,0.1,USD/W,,broker"))
    settings = f"""
        forecast.years_ahead = 30
        scenarios.deployment.{"long_name_" * 5} = {{ additions_gw = 700 }}
        studies.training_years = [1996, 2025]
        studies.validation_years = [2026, 2028]
    """
    write(home, "pvcost.toml", settings)
    pvcost.run(home)
    front, contents, *_ = pdf_pages(home)
    assert "In 2025, seven makers sold" in front
    assert "The ESP projected for 2055 is new" in contents
    assert "a step between sources, in 2025" in front
    assert "Contents" in contents
    # A table that is too wide makes the renderer scale every page down.
    scales = set()
    page = PdfReader(home / "reports/latest/report.pdf").pages[1]
    page.extract_text(visitor_text=lambda text, _, matrix, *__: scales.add(round(matrix[0], 1)))
    assert 9.6 in scales
