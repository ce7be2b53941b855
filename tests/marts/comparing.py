"""Reading a mart, to compare it with numbers that were worked out apart from the SQL."""

from pytest import approx

from warehouse.queries import fetch_rows


def keyed(warehouse, relation, key, columns, where="true"):
    """The columns by key: a value for one column, a tuple for several. Flags are a set."""
    rows = fetch_rows(warehouse, f"from {relation} where {where}")
    found = {_pick(row, key): _pick(row, columns) for row in rows}
    assert rows, f"{relation} has no row where {where}"
    assert len(found) == len(rows), f"{relation} has several rows for one {key}"
    return found


def assert_rows(warehouse, relation, key, expected, where="true"):
    """There are just the expected keys, each with the columns that its dictionary gives."""
    rows = fetch_rows(warehouse, f"from {relation} where {where}")
    assert expected
    assert sorted(_pick(row, key) for row in rows) == sorted(expected)
    for row in rows:
        assert_row(row, **expected[_pick(row, key)])


def assert_row(row, **expected):
    assert expected
    assert {column: _value(row, column) for column in expected} == close(expected), row


def close(expected):
    """Like `approx`, to rounding error, for nested values of any type."""
    if isinstance(expected, dict):
        return {key: close(value) for key, value in expected.items()}
    if isinstance(expected, tuple):
        return tuple(map(close, expected))
    is_number = isinstance(expected, int | float) and not isinstance(expected, bool)
    return approx(expected, rel=1e-8, abs=1e-9) if is_number else expected


def _pick(row, columns):
    values = tuple(_value(row, column) for column in columns.split(", "))
    return values if len(values) > 1 else values[0]


def _value(row, column):
    value = getattr(row, column)
    return set(value.split(", ")) - {""} if column == "flags" else value
