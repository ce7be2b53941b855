"""Following each command that a refusal prints, as a user would type it."""

import shlex
from copy import deepcopy
from dataclasses import fields, replace

import typer

from etl.errors import InputError, NoValuesError
from etl.options import LoadOptions
from etl.readers.asking import read_or_ask
from pvcost.cli.load import load

# What a user might write in each blank, unless its hint lists the choices.
BLANKS = {"YEAR": "2021", "PERIOD": "2026", "REGION": "Chile", "FIRM": "Alder", "NAME": "own"}
REPEATED = {"sheets": "sheet", "columns": "column", "rows": "row", "names": "name"}


def options_in(command, hints=()):
    """The options of a printed `pvcost load`, as its own parser reads them."""
    examples = dict(BLANKS)
    for blank, _, hint in (line.strip().partition(" is ") for line in hints):
        if "one of " in hint or "such as " in hint:
            examples[blank] = hint.replace("one of ", "such as ").split("such as ")[1].split(";")[0]
    arguments = []
    for word in shlex.split(command)[3:]:
        start, sign, blank = word.rpartition("=")
        arguments.append(start + sign + examples.get(blank, blank))
    (app := typer.Typer()).command()(load)
    given = typer.main.get_command(app).make_context("load", arguments).params
    names = (field.name for field in fields(LoadOptions))
    return LoadOptions(**{name: given[REPEATED.get(name, name)] for name in names})


def advised(message):
    """The options of each `Try:` line."""
    blocks = [block.splitlines() for block in message.split("\nTry: ")[1:]]
    return [options_in(command, hints) for command, *hints in blocks]


def read_and_follow_advice(path, context, read):
    """Read as the product does. If that is refused, each command advised must get further."""
    try:
        return read_or_ask(path, context, read)
    except InputError as error:
        refusal = error
    for options in advised(str(refusal)):
        try:
            read_or_ask(path, replace(deepcopy(context), options=options), read)
        except InputError as later:
            is_same = str(later).splitlines()[0] == str(refusal).splitlines()[0]
            if is_same or isinstance(later, NoValuesError):
                raise AssertionError(f"{refusal}\nled to\n{later}") from None
    raise refusal
