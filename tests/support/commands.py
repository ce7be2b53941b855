"""Running the command line."""

import json

from typer.testing import CliRunner

from pvcost.cli import app


def pvcost_command(*arguments, **options):
    """In this process. An exception that would reach the user as a traceback fails the test."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **options)


def query(home, sql):
    result = pvcost_command("sql", sql, "--format", "json", "--home", home)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)
