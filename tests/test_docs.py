"""The manual is true: its examples run, and what it names exists.

A block with a file's name after its language is saved under that name. `bash` blocks are the ones
that .ci/run runs.
"""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import pvcost
from docs import generate
from tests.support.commands import pvcost_command
from tests.support.files import REPOSITORY, write
from tests.support.forking import COMMAND_LINE, forked
from tests.support.warehouses import one
from warehouse.schema.catalog import all_tables
from warehouse.settings import Settings

PAGES = [REPOSITORY / "README.md", *sorted(generate.FOLDER.glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"))


def has_only_plain_commands(code):
    return re.fullmatch(r"(pvcost [^|&;<>\\\n]*\n)+", code)


def run_forked(line, folder, memory):
    """The shell reads the line, and a process that has done its imports runs it."""
    words = ["bash", "-euc", f"printf '%s\\0' {line}"]
    arguments = subprocess.check_output(words, cwd=folder, text=True).split("\0")[1:-1]
    program = f"import os; os.chdir({str(folder)!r}); {COMMAND_LINE}"
    with forked(memory, program, *arguments) as process:
        output = process.communicate()[0]
    assert process.returncode == 0, line + output


@pytest.mark.xdist_group("examples")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_the_examples_run(page, home, tmp_path, memory):
    """The README's commands start from nothing, as a new user's do."""
    home = home.rename(tmp_path / "pvcost-data")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, name, code in blocks(page):
        if name:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            write(tmp_path, name, code)
        elif language == "sh" and page.name != "README.md" and has_only_plain_commands(code):
            for line in code.splitlines():
                run_forked(line, tmp_path, memory)
        elif language in ("sh", "python"):
            program = ["bash", "-euo", "pipefail"] if language == "sh" else [sys.executable]
            options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "text": True}
            done = subprocess.run([*program, "-c", code], capture_output=True, **options)
            assert done.returncode == 0, code + done.stderr
        elif language == "sql":
            with pvcost.connect(home) as connection:
                assert connection.sql(code).fetchall(), code
        elif language == "toml":
            assert Settings.model_validate(tomllib.loads(code)) != Settings()
        elif language == "bash":
            for line in code.splitlines():
                assert line.partition("#")[0].strip() in (REPOSITORY / ".ci/run").read_text()
        else:
            assert language in ("text", "ini")


@each_page
def test_the_links_tables_settings_and_commands_that_a_page_names_exist(page, bundled):
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    tables = {table.name for table in all_tables(bundled)} | {"results.X", "results.X_by_run"}
    named = set(re.findall(r"`((?:mart|results|meta|raw)\.\w+)`", text)) - {"results.NAME_by_run"}
    assert named <= tables
    for section, name in re.findall(r"`(\w+)\.([a-z_]+)[` ]", text):
        if section in Settings.model_fields and name not in ("html", "css"):
            assert hasattr(getattr(Settings(), section), name), name
    for command, rest in re.findall(
        r"pvcost ([a-z]+)([^`\n]*)", " ".join(re.findall(r"`pvcost .*?`", text))
    ):
        shown = pvcost_command(command, "--help")
        assert shown.exit_code == 0, command
        assert all(flag in shown.stdout for flag in re.findall(r"--[\w-]+", rest))


def test_the_generated_pages_are_current(bundled):
    for name, text in generate.pages(bundled).items():
        assert (generate.FOLDER / name).read_text(encoding="utf-8") == text, "Run `make docs`."


def test_the_headline_figures_are_the_bundled_results(bundled):
    industry = one(bundled, "mart.asp_vs_esp", is_headline=True)
    curve = one(bundled, "results.experience_curves", series="World", method="ols_logs")
    key = {"series": "China", "scenario": "central", "year": 2035, "model": "cost_aware_unaided"}
    forecast = one(bundled, "results.forecasts", **key)
    month = one(bundled, "results.monthly_costs", is_headline=True)
    china = {"series": "module_price", "region": "China"}
    near = one(bundled, "results.monthly_forecasts", **china, period="2027-12")
    readme = PAGES[0].read_text(encoding="utf-8")
    for figure in (
        f"{month.spot_usd_per_w:.3f} USD/W, and a module should have cost "
        f"{month.esp_export_usd_per_w:.3f}",
        f"{-month.gap:.0%} short. Inside China the price was {-month.home_gap:.0%} short",
        f"{near.median:.2g} USD/W in {near.start_date:%B %Y}",
        f"{near.low_90:.2g} to {near.high_90:.2g}",
        f"{industry.asp_usd_per_w:.3f} USD/W, {-industry.gap:.0%} below",
        f"fell {curve.learning_rate:.1%}",
        f"{forecast.median_real_usd_per_w:.2g} USD/W in 2035",
        f"{forecast.low_90_real_usd_per_w:.2g} to {forecast.high_90_real_usd_per_w:.2g}",
    ):
        assert figure in readme
