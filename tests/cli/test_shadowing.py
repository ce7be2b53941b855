"""A user's own module may have the name of one of pvcost's."""

import subprocess
import sys

import pytest

from tests.support.files import write


def run_script(folder):
    script = write(folder, "script.py", "import pvcost\nprint(pvcost.connect.__name__)")
    return subprocess.run([sys.executable, script], capture_output=True, text=True, cwd=folder)


@pytest.mark.parametrize("name", ["etl.py", "warehouse.py", "reports/__init__.py"])
def test_the_clash_is_named_and_the_users_file_is_not_run(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("print('It ran')")
    result = run_script(tmp_path)
    assert result.stdout == ""
    assert f"Rename it, such as to my_{name.partition('/')[0]}" in result.stderr


def test_a_plain_folder_of_that_name_is_no_clash(tmp_path):
    (tmp_path / "reports").mkdir()
    assert run_script(tmp_path).stdout == "connect\n"
