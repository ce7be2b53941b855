import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

import pvcost

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _nothing_from_the_environment(monkeypatch):
    for name in ("PVCOST_HOME", "PVCOST_WEBHOOK_URL", "PVCOST_SMTP_PASSWORD"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def bundled_home(tmp_path_factory, worker_id):
    """One run on the bundled figures, shared by all workers. Tests must not change it."""
    root = tmp_path_factory.getbasetemp()
    folder = (root if worker_id == "master" else root.parent) / "bundled_home"
    with FileLock(f"{folder}.lock"):
        if not (folder / "warehouse.duckdb").exists():
            pvcost.run(folder)
    return folder


@pytest.fixture
def bundled(bundled_home):
    with pvcost.connect(bundled_home) as connection:
        yield connection


@pytest.fixture
def home(bundled_home, tmp_path):
    """A private copy of that home."""
    return shutil.copytree(bundled_home, tmp_path / "home", symlinks=True)
