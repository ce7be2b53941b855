import json
import os
import pty
import subprocess

import pytest

from tests.support.commands import pvcost_command, query
from tests.support.files import write
from tests.support.processes import PVCOST


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_query_comes_from_a_file_or_standard_input(bundled_home, tmp_path, encoding):
    text = "-- Größe\nselect 'é' as letter;\n".encode(encoding)
    file = write(tmp_path, "query.sql", text)
    for arguments in (["--file", file], [file], ["-"], []):
        result = pvcost_command(
            "sql", *arguments, "--format", "json", "--home", bundled_home, input=text
        )
        assert json.loads(result.stdout) == [{"letter": "é"}]


def test_the_prompt_answers_and_outlives_a_mistake(bundled_home):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"selec 1;\nselect 'a;\n' || 6 * 7\nas answer;\n.describe firms\n.quit\n")
    command = [*PVCOST, "sql", "--home", bundled_home]
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True, timeout=60)
    for descriptor in (keyboard, terminal):
        os.close(descriptor)
    assert done.returncode == 0
    assert "syntax error" in done.stderr
    assert "a; 42" in done.stdout
    assert "diversified_from" in done.stdout


def test_tables_are_listed_and_described(bundled_home):
    def tables(*arguments):
        return pvcost_command("tables", *arguments, "--home", bundled_home)

    assert "mart.asp_vs_esp" in tables().stdout
    columns = json.loads(tables("firm_costs", "--format", "json").stdout)
    assert {column["column"]: column["unit"] for column in columns}["production_mw"] == "MW"
    assert [column["column"] for column in columns if column["is_key"]] == ["firm", "period"]
    assert "Key: firm, period\n" in tables("firm_costs").stdout
    assert "Did you mean mart.firm_costs?" in tables("mart.firm_cost").stderr


def test_the_macros_agree_with_the_marts_and_the_published_index(bundled_home):
    (row,) = query(
        bundled_home,
        """
        select
            max(abs(deflate(esp_usd_per_w, period) / esp_real_usd_per_w - 1)) as apart,
            deflate(100, 2012, to_year := 2013) as inflated,
            convert_currency(1, 'eur', 'USD', 2012) as euro,
            convert_currency(1, 'EUR', 'XXX', 2012) as unknown,
            deflate(1, 1800) as too_early
        from mart.firm_costs
        """,
    )
    assert row["apart"] < 1e-12
    assert row["inflated"] == pytest.approx(100 * 232.957 / 229.594, rel=1e-5)
    assert row["euro"] == pytest.approx(1.286, abs=0.002)
    assert (row["unknown"], row["too_early"]) == (None, None)
