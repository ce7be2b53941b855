"""Imports run one way, between the packages and inside each; and so do the SQL files' reads."""

import ast
import subprocess
import sys

import pytest

from tests.support.files import REPOSITORY
from warehouse.schema.build import MART_FOLDERS, relations
from warehouse.schema.sql_files import SQL_ROOT

# Each part, with what it may import of the project.
MAY_IMPORT = {
    "pvcost": ("pvcost", "scheduler", "etl", "reports", "warehouse"),
    "pvcost/models": ("pvcost.models",),
    "scheduler.py": ("warehouse",),
    "etl": ("etl", "warehouse"),
    "reports": ("reports", "warehouse"),
    "warehouse": ("warehouse",),
}
# Every file and folder of a package. Each may import only those before it.
ORDER = {
    "etl": "errors options words files parsing context tidy readers store sources",
    "warehouse": "version errors clock worker retrying home queries connections "
    "files settings schema history publish exports scheduling",
    "reports": "rows wording ages report currency edition charts downloads sections front "
    "templating fonts pdf index render",
    "pvcost": "shadowing moved arguments display models analyses pipeline operations cli __main__",
    "pvcost/operations": "frames load query run explain enter export refresh restore quote "
    "scenarios standalone status",
    "pvcost/analyses": "tables months export_tax history deployment margins benchmarks knowledge "
    "curves forecasts costs policy headlines changes",
}
PROJECT = {"pvcost", "scheduler", "etl", "reports", "warehouse", "tests", "benchmarks", "docs"}


def is_source(path):
    return (path.suffix == ".py" and path.stem != "__init__") or (path / "__init__.py").exists()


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


@pytest.mark.parametrize("package", ORDER)
def test_inside_a_package_no_import_runs_back_up(package):
    order, prefix = ORDER[package].split(), package.replace("/", ".") + "."
    paths = {path.stem: path for path in (REPOSITORY / package).iterdir() if is_source(path)}
    assert set(paths) == set(order)
    for position, part in enumerate(order):
        names = [name for _, name in imports_of(paths[part]) if name.startswith(prefix)]
        imported = {name.removeprefix(prefix).partition(".")[0] for name in names}
        assert imported <= set(order[: position + 1]), part


@pytest.mark.parametrize("package", ["pvcost", "etl", "warehouse", "reports"])
def test_each_folder_says_what_belongs_there(package):
    folders = {path.parent for path in (REPOSITORY / package).rglob("*.py")}
    assert folders
    for folder in folders:
        assert ast.get_docstring(ast.parse((folder / "__init__.py").read_bytes())), folder


def test_sql_reads_only_what_lies_before_it_and_no_file_is_left_unbuilt():
    ranks = {}
    for rank, folder in enumerate(["staging", *(f"marts/{name}" for name in MART_FOLDERS)]):
        for path in (SQL_ROOT / folder).rglob("*.sql"):
            schema = "staging" if path.parent.name in ("staging", "steps") else "mart"
            ranks[f"{schema}.{path.stem}"] = rank
    files = [path for folder in ("staging", "marts") for path in (SQL_ROOT / folder).rglob("*.sql")]
    assert len(files) == len(ranks) == len(relations())
    for relation in relations():
        for name in relation.reads:
            if name.startswith("results."):
                assert ranks[relation.name] == len(MART_FOLDERS), relation.name
            elif not name.startswith(("raw.", "meta.")):
                assert ranks[name] <= ranks[relation.name], (relation.name, name)


@pytest.mark.parametrize(
    ("part", "libraries"),
    [("pvcost/models", {"duckdb", "matplotlib", "pathlib"}), ("reports", {"scipy", "statsmodels"})],
)
def test_models_touch_nothing_and_reports_fit_nothing(part, libraries):
    assert not libraries & {name.split(".")[0] for _, name in imports_of(part)}


@pytest.mark.parametrize(
    "arguments",
    [["--help"], ["run"], ["sql", "from mart.asp_vs_esp"], ["quote", "0.1", "--delivery=2027-06"]],
)
def test_quick_commands_import_no_heavy_library(bundled_home, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "pvcost", "--home", bundled_home]
    done = subprocess.run([*command, *arguments], capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "scipy", "matplotlib", "sqlalchemy"}
