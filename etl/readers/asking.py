"""Adding to a refusal what was understood, and the command that would work."""

import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from etl.context import ReadContext
from etl.errors import Ask, InputError
from etl.options import LoadOptions, given_options

_MOST_ASKS, _TABLES_SHOWN = 10, 5
_FLAGS = {"sheets": "sheet", "columns": "column", "rows": "row", "names": "name"}


@contextmanager
def naming_what_is_missing(
    path: Path, context: ReadContext, read: Callable[[ReadContext], object]
) -> Iterator[None]:
    """Read on with a trial answer to each question, so that the user hears them all at once."""
    before = deepcopy(context)
    try:
        yield
    except InputError as error:
        asks: list[Ask] = []
        options, last = context.options, error
        while last.asks and last.asks[0] not in asks and len(asks) < _MOST_ASKS:
            asks.append(last.asks[0])
            options = _answered(options, last.asks[0])
            try:
                read(replace(deepcopy(before), options=options))
                break
            except InputError as later:
                last = later
        lines = [f"Understood: {table}" for table in context.understood[:_TABLES_SHOWN]]
        if asks:
            lines.append(f"Try: {_command(path, context.options, asks)}")
            lines += [f"  {_blank_word(ask)} is {ask.hint}" for ask in asks if ask.blank]
        error.args = ("\n".join([str(error), *lines]),)
        raise


def _answered(options: LoadOptions, ask: Ask) -> LoadOptions:
    before = getattr(options, ask.option)
    value: Any = (*before, ask.value) if isinstance(before, tuple) else ask.value
    return replace(options, **{ask.option: value})


def _blank_word(ask: Ask) -> str:
    parts = (ask.blank or "").rsplit("=", 1)
    return parts[0] if parts[0] == "HEADING" else parts[-1]


def _command(path: Path, options: LoadOptions, asks: list[Ask]) -> str:
    # A blank such as YEAR is no valid option, so the answers are gathered as plain values.
    answers = given_options(options)
    for ask in asks:
        is_repeated = isinstance(getattr(options, ask.option), tuple)
        value = ask.blank or ask.value
        answers[ask.option] = (*answers.get(ask.option, ()), value) if is_repeated else value
    parts = [load_command(path)]
    for name in (each.name for each in fields(options) if each.name in answers):
        value = answers[name]
        flag = _FLAGS.get(name, name).replace("_", "-")
        if isinstance(value, bool):
            parts.append(f"--{flag}" if value else f"--no-{flag}")
        else:
            values = value if isinstance(value, tuple) else (value,)
            parts += [f"--{flag} {quoted(str(each))}" for each in values]
    return " ".join(parts)


def load_command(path: Path, home: Path | None = None) -> str:
    """Begin the command that loads a file. With `home`, it works from any folder."""
    command = f"pvcost load {quoted(str(path))}"
    return f"{command} --home {quoted(str(home))}" if home else command


def with_file_moved(reason: str, was: Path, now: Path, home: Path) -> str:
    """Make the command in a refusal name the place that its file has gone to."""
    return reason.replace(f"Try: {load_command(was)}", f"Try: {load_command(now, home)}")


def quoted(text: str) -> str:
    """So that no shell takes a heading for a command."""
    if re.fullmatch(r"[\w./=:+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'[$`"!]', text) else f'"{text}"'
