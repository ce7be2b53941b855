"""What a simulated user does to a home, through the public API alone, so any release can do it."""

import shutil
from pathlib import Path

import duckdb

import pvcost

INPUTS = Path(__file__).with_name("inputs")


def use(home, *, first_run=True):
    """Their firm, prices, settings, view, template and table; a withdrawn load; and two runs."""
    shutil.copytree(INPUTS, home, ignore=shutil.ignore_patterns("*.csv"))
    maker = INPUTS / "simulated_maker.csv"
    loads = pvcost.load(maker, INPUTS / "simulated_mistake.csv", home=home).loads
    with duckdb.connect(home / "warehouse.duckdb") as connection:
        connection.execute("create schema mine; create table mine.notes as select 42 as answer")
    if first_run:
        pvcost.run(home)
    pvcost.withdraw(loads[1].load_id, home=home)
    shutil.copy(INPUTS / "simulated_prices.csv", home / "inbox")
    pvcost.run(home)
