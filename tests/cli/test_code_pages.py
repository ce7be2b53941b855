"""Standard output in a code page, as Windows gives to a pipe or a file. The data are made up."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest

from pvcost.cli.output import print_json, print_rows
from tests.support.processes import PVCOST

NAME = "隆基 Łódź é −1"
CODE_PAGES = ["cp1252", "cp936", "cp437", "utf-16"]


def written_on_windows(monkeypatch, code_page, write):
    """The bytes that reach a file whose stream, as on Windows, rewrites each line end."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=code_page, newline="\r\n")
    monkeypatch.setattr(sys, "stdout", stream)
    write()
    stream.flush()
    return stream.buffer.getvalue()


@pytest.mark.parametrize("code_page", CODE_PAGES)
def test_csv_is_utf_8_and_no_carriage_return_is_doubled(monkeypatch, code_page):
    row = [NAME, "two\r\nlines"]
    data = written_on_windows(monkeypatch, code_page, lambda: print_rows(["名", "b"], [row], "csv"))
    assert data == f'名,b\n{NAME},"two\r\nlines"\n'.encode()


@pytest.mark.parametrize("code_page", CODE_PAGES)
@pytest.mark.parametrize(
    "write",
    [lambda: print_rows(["name"], [[NAME]], "json"), lambda: print_json([{"name": NAME}])],
    ids=["rows", "object"],
)
def test_json_is_utf_8(monkeypatch, code_page, write):
    data = written_on_windows(monkeypatch, code_page, write)
    assert json.loads(data.decode("utf-8")) == [{"name": NAME}]


@pytest.mark.parametrize("code_page", ["cp1252", "cp936"])
def test_the_command_gives_programs_utf_8_and_people_their_own_code_page(bundled_home, code_page):
    def pvcost(*arguments):
        environment = os.environ | {"PYTHONIOENCODING": code_page}
        command = [*PVCOST, "--home", bundled_home, *arguments]
        return subprocess.run(command, capture_output=True, env=environment)

    query = f"select '{NAME}' as name"
    rows = csv.reader(pvcost("sql", query, "--format", "csv").stdout.decode("utf-8").splitlines())
    assert list(rows) == [["name"], [NAME]]
    as_far_as_it_can = NAME.encode(code_page, "backslashreplace")
    assert as_far_as_it_can in pvcost("sql", query).stdout
    assert b"Error: There is no table '" + as_far_as_it_can in pvcost("tables", NAME).stderr
