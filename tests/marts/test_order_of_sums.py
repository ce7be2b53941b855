"""A sum of floats must name its order. DuckDB's own varies with its plan, and the last bit too."""

import json
import re

import duckdb
from pytest import approx

from tests.support.warehouses import unbuilt
from warehouse.queries import fetch_value
from warehouse.schema.build import relations

ADDING = re.compile(r"(weighted_|w)?avg|f?sum|mean|product|corr|(regr|stddev|var|covar)(_\w+)?")
# Sorting millions of records would be slow, so this one rounds what it gives.
ROUNDED = {"mart.record_prices"}


def unordered_sums(node):
    if isinstance(node, dict):
        has_order = node.get("orders") or node.get("order_bys", {}).get("orders")
        if ADDING.fullmatch(node.get("function_name", "")) and not has_order:
            yield node["function_name"]
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from unordered_sums(child)


def test_every_sum_in_the_marts_has_an_order():
    parser = duckdb.connect()
    trees = {
        each.name: json.loads(
            fetch_value(parser, "select json_serialize_sql(?)", each.file.statement)
        )
        for each in relations()
    }
    assert {name for name, tree in trees.items() if any(unordered_sums(tree))} == ROUNDED


def test_a_weighted_mean_leaves_out_nulls_and_is_the_same_in_any_order():
    connection = unbuilt()
    rows = ["(0.1, 1)", "(0.2, 1)", "(0.3, 1)", "(null, 5)", "(9, null)"]

    def means(function):
        query = f"select {function}(x::double, weight) from (values {{}}) as rows (x, weight)"
        return {
            fetch_value(connection, query.format(", ".join(each))) for each in (rows, rows[::-1])
        }

    assert len(means("weighted_avg")) == 2
    assert list(means("weighted_mean")) == [approx(0.2)]
