"""Numbers and periods, however they are spelled."""

import calendar
import math
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etl.errors import CellError
from etl.parsing.numbers import infer_decimal_mark, parse_number
from etl.parsing.periods import parse_moment

YEARS = st.integers(1970, 2040)
STYLES = [(".", ","), (".", ""), (".", "'"), (",", "."), (",", ""), (",", "\u00a0")]
DRESSES = {"{}": 1, "${}": 1, "{} €": 1, "{}%": 1, "-{}": -1, "−{}": -1, "({})": -1, "$({})": -1}


def spelled(units, places, point, group):
    whole, fraction = divmod(units, 10**places)
    return f"{whole:,}".replace(",", group) + (f"{point}{fraction:0{places}}" if places else "")


AMOUNTS = st.tuples(st.integers(0, 10**12), st.integers(0, 5), st.sampled_from(STYLES))


@given(AMOUNTS, st.sampled_from(list(DRESSES)))
def test_a_number_comes_back_from_any_spelling(amount, dress):
    units, places, (point, group) = amount
    text = dress.format(spelled(units, places, point, group))
    mark = "point" if point == "." else "comma"
    assert parse_number(text, mark).value == DRESSES[dress] * units / 10**places


@given(AMOUNTS)
def test_with_no_mark_a_number_is_read_rightly_or_refused_as_ambiguous(amount):
    units, places, style = amount
    text = spelled(units, places, *style)
    try:
        outcome = parse_number(text, infer_decimal_mark([text], point_is_usual=False)).value
    except CellError as error:
        outcome = {ask.value for ask in error.asks} == {"point", "comma"} and text[-4] in ".,"
    assert outcome is True or outcome == units / 10**places


@given(st.text("0123456789.,eE-+()$% 'naif", max_size=12))
def test_any_text_is_a_finite_number_or_a_plain_refusal(text):
    with suppress(CellError):
        assert math.isfinite(parse_number(text, None).value)


@given(YEARS, st.sampled_from(["{}", "{}.0", "FY{}", "FY {}"]))
def test_years(year, form):
    assert parse_moment(form.format(year)) == str(year)


@given(
    YEARS,
    st.integers(1, 4),
    st.sampled_from(["{y}Q{q}", "{y} Q{q}", "{y}-q{q}", "Q{q} {y}", "Q{q}-{s}", "{q}Q{s}"]),
)
def test_quarters(year, quarter, form):
    year = year if "{s}" not in form else 2000 + year % 30
    text = form.format(y=year, q=quarter, s=f"{year % 100:02}")
    assert parse_moment(text) == f"{year}Q{quarter}"


@given(
    YEARS,
    st.integers(1, 12),
    st.sampled_from(["{y}-{m:02}", "{y}M{m:02}", "{short} {y}", "{long} {y}", "{m}/{y}"]),
)
def test_months(year, month, form):
    names = {"short": calendar.month_abbr[month], "long": calendar.month_name[month]}
    assert parse_moment(form.format(y=year, m=month, **names)) == f"{year}-{month:02}"


@given(st.dates(date(1970, 1, 1), date(2040, 1, 1)))
def test_dates(day):
    assert parse_moment(day.isoformat()) == day
    assert parse_moment(f"{day:%d.%m.%Y}", "dmy") == day
    assert parse_moment(f"{day:%m/%d/%Y}", "mdy") == day
    assert parse_moment(str((day - date(1899, 12, 30)).days)) == day


@pytest.mark.parametrize("text", ["2012Q5", "2012-14", "2012.5", "31/02/2012", "soon", "12"])
def test_what_is_no_period_is_refused(text):
    with pytest.raises(CellError):
        parse_moment(text)
