"""Progress, warnings and errors, all on standard error."""

import functools
import logging
import sys
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer

from etl.options import ArgumentError
from warehouse.errors import PvcostError

_FLAG_OF = {"folder": "output", "path": "chart", "settings": "set"}


def warn(text: str) -> None:
    typer.echo(f"{typer.style('Warning:', fg='yellow')} {text}", err=True)


def say(text: str, indent: str = "") -> None:
    """Prose on standard output, wrapped only for a person: a pipe gets whole sentences."""
    width = 96 if sys.stdout.isatty() else sys.maxsize
    typer.echo(textwrap.fill(text, width, initial_indent=indent, subsequent_indent=indent))


def plain_errors(command: Callable[..., None]) -> Callable[..., None]:
    """Show progress, and turn a failure that the user can mend into a message and exit code 1."""

    @functools.wraps(command)
    def guarded(*args: object, **kwargs: object) -> None:
        try:
            with _progress_shown():
                command(*args, **kwargs)
        except BrokenPipeError:
            raise  # Click ends quietly when a reader such as `head` has had enough.
        except (PvcostError, OSError) as error:
            typer.echo(f"{typer.style('Error:', fg='red')} {_in_flags(error)}", err=True)
            raise typer.Exit(1) from None

    return guarded


def _in_flags(error: Exception) -> str:
    if not isinstance(error, ArgumentError):
        return str(error)
    flag = _FLAG_OF.get(error.argument, error.argument.replace("_", "-"))
    return f"--{flag}: {error.problem}"


class _ProgressFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = record.getMessage()
        return f"Warning: {text}" if record.levelno >= logging.WARNING else f"{text} ..."


@contextmanager
def _progress_shown() -> Iterator[None]:
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_ProgressFormatter())
    logger = logging.getLogger("pvcost")
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)
