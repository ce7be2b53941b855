import pytest

from pvcost.analyses.tables import Tables
from pvcost.models import ModelError


def test_columns_become_rows_that_share_the_other_values():
    tables = Tables("curves")
    tables.add_columns("prices", {"year": [1, 2], "price": [9, 8]}, model="line")
    assert tables["prices"] == [
        {"year": 1, "price": 9, "model": "line"},
        {"year": 2, "price": 8, "model": "line"},
    ]


def test_columns_of_unequal_length_are_refused():
    with pytest.raises(ValueError, match="shorter"):
        Tables("curves").add_columns("prices", {"year": [1, 2], "price": [9]})


def test_a_model_that_fails_becomes_an_omission():
    tables = Tables("curves")
    with tables.attempt("the line"):
        raise ModelError("too few years")
    omission = {"analysis": "curves", "subject": "the line", "reason": "too few years"}
    assert tables == {"omissions": [omission]}


def test_any_other_error_stops_the_run():
    with pytest.raises(ZeroDivisionError), Tables("curves").attempt("the line"):
        raise ZeroDivisionError
