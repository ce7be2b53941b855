"""Imports run one way: pvcost → scheduler, etl, reports → warehouse."""

import ast
import subprocess
import sys

import pytest

from tests.support.files import REPOSITORY

# Each part, with what it may import of the project.
MAY_IMPORT = {
    "pvcost": ("pvcost", "scheduler", "etl", "reports", "warehouse"),
    "pvcost/models": ("pvcost.models",),
    "scheduler.py": ("warehouse",),
    "etl": ("etl", "warehouse"),
    "reports": ("reports", "warehouse"),
    "warehouse": ("warehouse",),
}
PROJECT = {"pvcost", "scheduler", "etl", "reports", "warehouse", "tests", "benchmarks", "docs"}


def imports_of(part):
    root = REPOSITORY / part
    for path in [root] if root.is_file() else root.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_a_part_imports_only_what_lies_below_it(part):
    ours = [(path, name) for path, name in imports_of(part) if name.split(".")[0] in PROJECT]
    allowed = tuple(f"{name}." for name in MAY_IMPORT[part])
    assert ours
    assert [(path, name) for path, name in ours if not f"{name}.".startswith(allowed)] == []


@pytest.mark.parametrize(
    ("part", "libraries"),
    [("pvcost/models", {"duckdb", "matplotlib", "pathlib"}), ("reports", {"scipy", "statsmodels"})],
)
def test_models_touch_nothing_and_reports_fit_nothing(part, libraries):
    assert not libraries & {name.split(".")[0] for _, name in imports_of(part)}


@pytest.mark.parametrize("arguments", [["--help"], ["run"], ["sql", "from mart.asp_vs_esp"]])
def test_quick_commands_import_no_heavy_library(bundled_home, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "pvcost", "--home", bundled_home]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "scipy", "matplotlib", "sqlalchemy"}
