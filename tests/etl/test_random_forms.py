"""Known figures, written in random mixes of real forms, come back the same or are refused."""

import random
from datetime import date

import pytest

from etl.errors import InputError
from tests.support.reading import delimited, records, workbook

YEARS = (2021, 2022, 2023)
YEAR_FORMS = ("{}", "FY{}", "{}A", "{}年", "{}-12-31", "Dec. 31, {}", "31/12/{}", "Dec-{}", "{}.0")
QUARTER_FORMS = ("{year}Q{quarter}", "Q{quarter} {year}", "{quarter}Q{year}", "{end}")
LABELS = {
    "revenue": ("Revenue", "Net revenues", "TotalRevenue", "Sales, net", "营业收入"),
    "cogs": ("COGS", "Cost of revenues", "CostOfRevenue", "Less: cost of sales", "营业成本"),
    "inventory": ("Inventory", "Inventories, net", "存货"),
}
SUMS = {
    **{"USD": ("USD", 1), "$ in thousands": ("USD", 1e3), "EUR m": ("EUR", 1e6)},
    **{"RMB'000": ("CNY", 1e3), "100 million yuan": ("CNY", 1e8), "万元": ("CNY", 1e4)},
    **{"ten thousand yuan": ("CNY", 1e4), "INR crore": ("INR", 1e7), "HK$ million": ("HKD", 1e6)},
    **{"millions of Canadian dollars": ("CAD", 1e6), "myriads of yen": ("JPY", 1e4)},
}
PRICES = {
    **{"USD/W": ("USD/W", 1, None), "US cents per watt": ("USD/W", 0.01, None)},
    **{"2020 $/kW": ("USD/W", 1e-3, 2020), "constant 2015 EUR/Wp": ("EUR/W", 1, 2015)},
    **{
        "元/瓦": ("CNY/W", 1, None),
        "A$/W": ("AUD/W", 1, None),
        "million USD/MW": ("USD/W", 1, None),
    },
}


def laid_out(pick, labels, periods, values, unit, options):
    """Rows of cells, with the unit in a title, the corner, each label, a column or an option."""
    place, titles, corner = (
        pick(["title", "corner", "label", "column", "option"]),
        [],
        pick(["", "Item"]),
    )
    if place == "title":
        titles = [[pick(["Unit: {}", "({})", "Simulated figures, in {}"]).format(unit)]]
    elif place == "corner":
        corner = unit
    elif place == "label":
        labels = [pick(["{} ({})", "{}, {}"]).format(label, unit) for label in labels]
    elif place == "option":
        options["unit"] = unit
    rows = [[corner, *periods], *([label, *row] for label, row in zip(labels, values, strict=True))]
    if place == "column":
        rows = [[row[0], unit if at else "Unit", *row[1:]] for at, row in enumerate(rows)]
    rows.append(["Headcount", *("" if cell == "Unit" else 5 for cell in rows[0][1:])])
    heading, cell = pick([("TTM", 7), ("2024E", 7), ("Notes", "as filed"), ("", "")])
    rows = [[*row, cell if at else heading] for at, row in enumerate(rows)]
    if pick([True, False]):
        rows = [list(row) for row in zip(*rows, strict=True)]
    return [
        *pick([[], [["Simulated"], []]]),
        *titles,
        *rows,
        *pick([[], [["Source: a simulation"]]]),
    ]


def saved(pick, rows):
    form = pick(["csv", "german", "tabs", "gb18030", "xlsx"])
    if form == "xlsx":
        return workbook(About=[["Read me"]], Data=rows)
    if form == "german":
        rows = [
            [str(c).replace(".", ",") if isinstance(c, float) else c for c in row] for row in rows
        ]
    text = delimited(rows, {"german": ";", "tabs": "\t"}.get(form, ","))
    return text.encode("gb18030" if form == "gb18030" else "utf-8")


def accounts(chance):
    pick, unit, options = chance.choice, chance.choice(list(SUMS)), {"firm": "A"}
    currency, scale = SUMS[unit]
    is_chinese, is_quarterly = pick([True, False, False]), pick([True, False])
    labels = [names[-1] if is_chinese else pick(names[:-1]) for names in LABELS.values()]
    names = (
        [f"{year}Q{at}" for year in YEARS[:2] for at in (1, 2, 3, 4)]
        if is_quarterly
        else list(map(str, YEARS))
    )
    truth = {item: [chance.randrange(8000, 12000) / 100 for _ in names] for item in LABELS}
    form, shown = pick(QUARTER_FORMS if is_quarterly else YEAR_FORMS), dict(truth)
    if is_quarterly:
        parts = [(int(name[:4]), int(name[5])) for name in names]
        ends = [date(year, 3 * at, 31 if at in (1, 4) else 30) for year, at in parts]
        periods = [
            form.format(year=y, quarter=q, end=end) for (y, q), end in zip(parts, ends, strict=True)
        ]
        if (is_chinese and form == "{end}") or pick([True, False]):
            options["year_to_date"] = pick([True, True, None])
            for item in ("revenue", "cogs"):
                shown[item] = [round(sum(truth[item][at - at % 4 : at + 1]), 2) for at in range(8)]
    else:
        periods = [form.format(name) for name in names]
    if pick([True, False]):
        shown["cogs"] = [-value for value in shown["cogs"]]
    expected = {
        ("A", name, item): (currency, None, value * scale)
        for item, values in truth.items()
        for name, value in zip(names, values, strict=True)
    }
    for year in YEARS[:2] if "year_to_date" in options else ():
        for item in ("revenue", "cogs"):
            whole = sum(expected["A", f"{year}Q{at}", item][2] for at in (1, 2, 3, 4))
            expected["A", str(year), item] = currency, None, whole
    return laid_out(pick, labels, periods, shown.values(), unit, options), options, expected


def prices(chance):
    pick, unit, options = chance.choice, chance.choice(list(PRICES)), {"region": "PR China"}
    standard, scale, price_year = PRICES[unit]
    truth, form = [chance.randrange(10, 99) / 100 for _ in YEARS], pick(YEAR_FORMS[:-2])
    labels = pick(
        [["Module price"], ["Module price low", "Average module price"], ["High", "Average"]]
    )
    options |= {"series": "module_price"} if "High" in labels else {}
    values = [[9.5] * len(YEARS), truth][-len(labels) :]
    expected = {
        ("module_price", "China", str(year)): (standard, price_year, value * scale)
        for year, value in zip(YEARS, truth, strict=True)
    }
    return laid_out(pick, labels, map(form.format, YEARS), values, unit, options), options, expected


@pytest.mark.parametrize("simulate", [accounts, prices])
def test_the_same_figures_come_back_or_none(simulate):
    tries, refused = 300, []
    for seed in range(tries):
        rows, options, expected = simulate(chance := random.Random(seed))
        try:
            read = records(saved(chance.choice, rows), **options)
        except InputError as error:
            refused.append(error)
            continue
        found = {
            key: (
                row["standard_unit"],
                row.get("price_year"),
                pytest.approx(row["value"] * row["unit_factor"]),
            )
            for key, row in read.items()
        }
        assert found == expected, (seed, rows, options)
    assert len(refused) < tries / 5, refused[:20]
