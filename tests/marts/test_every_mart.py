"""A mart that is added needs a test of its numbers here."""

import ast
from pathlib import Path

from tests.support.files import REPOSITORY


def texts_in_tests():
    """Whole strings inside test functions: a comment or a longer name does not count."""
    return {
        node.value
        for path in Path(__file__).parent.glob("test_*.py")
        for function in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(function, ast.FunctionDef) and function.name.startswith("test_")
        for node in ast.walk(function)
        if isinstance(node, ast.Constant)
    }


def test_every_mart_is_named_by_a_test():
    marts = {f"mart.{path.stem}" for path in REPOSITORY.glob("sql/marts/*/*.sql")}
    assert marts
    untested = sorted(marts - texts_in_tests())
    assert not untested, f"Add a test in tests/marts that works out the numbers of {untested}."
