"""Answering queries: one, or as many as are typed."""

from contextlib import suppress
from importlib import import_module

import duckdb
import typer

from pvcost.cli.output import Format, print_rows
from pvcost.cli.tables import print_tables
from warehouse.errors import PvcostError
from warehouse.home import Home
from warehouse.queries import Connection, stream_rows
from warehouse.schema.damage import damage_named

_HELP = "End a query with ;   .tables lists the tables   .describe NAME   .quit"


def answer(connection: Connection, query: str, style: Format, home: Home) -> None:
    try:
        if not connection.extract_statements(query):
            raise PvcostError("The query is empty.")
        with damage_named(home.warehouse):
            print_rows(*stream_rows(connection, query), style)
    except duckdb.Error as error:
        raise PvcostError(str(error)) from None


def converse(connection: Connection, style: Format, home: Home) -> None:
    with suppress(ImportError):
        import_module("readline")  # Gives input() editing and history; Windows has its own.
    typer.echo(_HELP, err=True)
    while True:
        try:
            match (text := _read_statement()).rstrip(";").split():
                case [".quit" | ".exit" | ".q" | "quit" | "exit"]:
                    return
                case [".tables"]:
                    print_tables(connection, None, style)
                case [".describe" | ".tables", name]:
                    print_tables(connection, name, style)
                case [word, *_] if word.startswith("."):
                    typer.echo(_HELP, err=True)
                case [_, *_]:
                    answer(connection, text, style, home)
        except EOFError:
            return
        except (KeyboardInterrupt, RuntimeError):  # DuckDB turns Ctrl-C into the second.
            typer.echo(err=True)
        except PvcostError as error:
            typer.echo(error, err=True)


def _read_statement() -> str:
    text = input("pvcost> ").strip()
    while text not in ("", "quit", "exit") and not text.startswith(".") and not _is_ended(text):
        text += "\n" + input("     .. ")
    return text


def _is_ended(text: str) -> bool:
    """By its tokens, so that a semicolon inside a string or a comment does not count."""
    tokens = duckdb.tokenize(text)
    return bool(tokens) and text.encode()[tokens[-1][0] :].startswith(b";")
