"""Reading a file until one reading is left, or asking with advice that has been tried."""

import re
import shlex
from collections.abc import Callable, Collection, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, TypeVar, cast

from etl.context import ReadContext
from etl.errors import Ask, InputError, NoValuesError, ReadingsError
from etl.options import LoadOptions, given_options
from etl.readers.reading import Reading

_MOST_ASKS, _TABLES_SHOWN, _FIGURES_SHOWN = 8, 5, 3
_MOST_CHOICES, _MOST_CHOICES_IF_LARGE, _LARGE_BYTES = 8, 2, 2_000_000
_FLAGS = {"sheets": "sheet", "columns": "column", "rows": "row", "names": "name"}
_ALL_OPTIONS = tuple(each.name for each in fields(LoadOptions))
Result = TypeVar("Result")


@dataclass(frozen=True)
class _Trial:
    """What comes of reading the file with some options."""

    context: ReadContext
    result: object
    """What was read, or the `InputError` that refused it."""


@dataclass(frozen=True)
class Advice:
    """Options that get further than a refusal, and where they lead."""

    asks: tuple[Ask, ...]
    result: object
    """What was read, or the `InputError` that refused it."""

    @property
    def has_blanks(self) -> bool:
        return any(ask.blank for ask in self.asks)


def read_or_ask(
    path: Path,
    context: ReadContext,
    read: Callable[[ReadContext], Result],
    command: str = "",
    options: Collection[str] = _ALL_OPTIONS,
) -> Result:
    """Read a file, or raise its refusal with each command that would get further.

    The command is `pvcost load`, unless another is given with the options that it takes.
    """
    is_large = path.is_file() and path.stat().st_size > _LARGE_BYTES
    reader = _Reader(context, read, options, _MOST_CHOICES_IF_LARGE if is_large else _MOST_CHOICES)
    trial = reader.trial(())
    if not isinstance(error := trial.result, InputError):
        vars(context).update(vars(trial.context))
        return cast(Result, trial.result)
    lines = [f"Understood: {table}" for table in trial.context.understood[:_TABLES_SHOWN]]
    for advice in reader.advice(error):
        lines += _in_words(advice, command or load_command(path), context.options)
    error.args = ("\n".join([str(error), *lines]),)
    raise error


@dataclass(frozen=True)
class _Reader:
    """A file's reader, to be run in memory with further options."""

    context: ReadContext
    read: Callable[[ReadContext], object]
    options: Collection[str]
    most_choices: int

    def trial(self, asks: Sequence[Ask]) -> _Trial:
        context = replace(deepcopy(self.context), options=answered(self.context.options, asks))
        try:
            return _Trial(context, self.read(context))
        except InputError as error:
            error.asks = tuple(ask for ask in error.asks if ask.option in self.options)
            settled = self._only_reading(asks, error) if isinstance(error, ReadingsError) else None
            return settled or _Trial(context, error)

    def _only_reading(self, asks: Sequence[Ask], error: ReadingsError) -> _Trial | None:
        """Settle a question if one reading fits, or all that fit give the same figures."""
        if len(error.asks) > _MOST_CHOICES or any(ask in asks or ask.blank for ask in error.asks):
            return None
        trials = {ask: self.trial([*asks, ask]) for ask in error.asks}
        # A reading that only lacks a further option may still be the right one.
        fitting = {ask: each for ask, each in trials.items() if _has_future(each.result)}
        figures = [_figures(each.result) for each in fitting.values()]
        if not fitting or (
            len(fitting) > 1 and not all(figures[0] == each != [] for each in figures)
        ):
            return None
        ask, trial = next(iter(fitting.items()))
        flag = " ".join(_flags({ask.option: ask.value}))
        trial.context.note(
            f"Read with {flag}, since no other reading that fits gives other figures."
        )
        return trial

    def advice(self, error: InputError) -> list[Advice]:
        """Follow each option of a refusal. Any that lead to figures displace the others."""
        followed = (self._follow((ask,), error) for ask in error.asks[: self.most_choices])
        further = [advice for advice in followed if advice]
        return [each for each in further if _has_future(each.result)] or further

    def _follow(self, asks: tuple[Ask, ...], before: InputError) -> Advice | None:
        """Answer each later refusal too, so that the user hears of all that is missing at once."""
        result = self.trial(asks).result
        if not isinstance(result, InputError):
            return Advice(asks, result)
        if isinstance(result, NoValuesError) or str(result) == str(before) or asks[_MOST_ASKS:]:
            return None
        # Only the user may overrule a guard, once they have seen its reason.
        if not result.asks or any(ask.option == "force" for ask in result.asks):
            return None if asks[-1].option == "force" else Advice(asks, result)
        choices = list(result.asks[: self.most_choices])
        if len(choices) > 1:
            choices = [ask for ask in choices if _has_future(self.trial([*asks, ask]).result)]
        followed = (self._follow((*asks, _as_blank(ask, choices)), result) for ask in choices)
        return next(filter(None, followed), None)


def _has_future(result: object) -> bool:
    return not isinstance(result, InputError) or bool(result.asks)


def _as_blank(ask: Ask, choices: Sequence[Ask]) -> Ask:
    """Leave a choice among values of one option to the user."""
    values = [str(each.value) for each in choices if each.option == ask.option]
    if ask.blank or len(values) < 2 or not isinstance(ask.value, str):
        return ask
    heading = "".join(ask.value.partition("=")[:2]) if ask.option == "where" else ""
    word = "CHOICE" if heading else ask.option.removesuffix("s").upper()
    hint = f"one of {'; '.join(value.removeprefix(heading) for value in values)}"
    return replace(ask, blank=heading + word, hint=hint)


def _figures(result: object, asks: Sequence[Ask] = ()) -> list[str]:
    """Write each figure as it would be stored, with a blank in place of its trial value."""
    blanks = {ask.option: ask for ask in asks if ask.blank}
    figures = []
    for batch in result.batches if isinstance(result, Reading) else []:
        for record in (record for record in batch.records if "value" in record):
            shown = record | {
                name: ask.blank for name, ask in blanks.items() if record.get(name) == ask.value
            }
            key = " ".join(filter(None, (shown[name] for name in batch.layout.key)))
            money = f" of {shown['price_year']}" if shown.get("price_year") else ""
            figures.append(f"{key} = {shown['value']:,.10g} {shown['unit']}{money}")
    return figures


def answered(options: LoadOptions, asks: Sequence[Ask]) -> LoadOptions:
    return LoadOptions(**_answers(options, [(ask.option, ask.value) for ask in asks]))


def _answers(options: LoadOptions, added: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    answers = given_options(options)
    for option, value in added:
        if isinstance(getattr(options, option), tuple):
            value = (*answers.get(option, ()), *(value if isinstance(value, tuple) else [value]))
        answers[option] = value
    return {each.name: answers[each.name] for each in fields(options) if each.name in answers}


def _in_words(advice: Advice, command: str, options: LoadOptions) -> Iterator[str]:
    answers = _answers(options, [(ask.option, ask.blank or ask.value) for ask in advice.asks])
    yield " ".join(["Try:", command, *_flags(answers)])
    for ask in (ask for ask in advice.asks if ask.hint):
        yield f"  {ask.blank.rpartition('=')[2]} is {ask.hint}" if ask.blank else f"  if {ask.hint}"
    if figures := _figures(advice.result, advice.asks):
        more = f"; and {len(figures) - _FIGURES_SHOWN:,} more" if figures[_FIGURES_SHOWN:] else ""
        yield f"  It would store: {'; '.join(figures[:_FIGURES_SHOWN])}{more}"
    elif isinstance(advice.result, InputError) and not advice.has_blanks:
        yield f"  It then stops at: {advice.result}"


def _flags(answers: dict[str, Any]) -> Iterator[str]:
    for name, value in answers.items():
        flag = _FLAGS.get(name, name).replace("_", "-")
        if isinstance(value, bool):
            yield f"--{flag}" if value else f"--no-{flag}"
        else:
            values = value if isinstance(value, tuple) else (value,)
            yield from (f"--{flag} {quoted(str(each))}" for each in values)


def load_command(path: Path, home: Path | None = None) -> str:
    """Begin the command that loads a file. With `home`, it works from any folder."""
    command = f"pvcost load {quoted(str(path))}"
    return f"{command} --home {quoted(str(home))}" if home else command


def with_file_moved(reason: str, was: Path, now: Path, home: Path) -> str:
    """Make the command in a refusal name the place that its file has gone to."""
    return reason.replace(f"Try: {load_command(was)}", f"Try: {load_command(now, home)}")


def quoted(text: str) -> str:
    """Quote a word, so that no shell takes a heading for a command."""
    if re.fullmatch(r"[\w./=:+-]+", text):
        return text
    return shlex.quote(text) if re.search(r'[$`"!]', text) else f'"{text}"'
