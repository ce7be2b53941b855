import gc
import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

import pvcost
from tests.support.sharing import share_cache

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# The matrices are small and the workers fill the cores, so more threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Ages are counted from the clock, so the tests would otherwise change with the calendar.
os.environ.setdefault("PVCOST_TODAY", "2026-12-24")
os.environ.setdefault("PVCOST_CORES", "1")
# As the command line does: the libraries make millions of objects, and little garbage.
gc.set_threshold(200_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the tests that share a module's fixture on one worker, so that it is made once."""
    for item in items:
        fixtures = item._fixtureinfo.name2fixturedefs.values()
        is_shared = any(each[-1].scope == "module" for each in fixtures)
        if is_shared and not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.module.__name__))


@pytest.fixture(autouse=True)
def _nothing_from_the_environment(monkeypatch):
    for name in ("PVCOST_HOME", "PVCOST_WEBHOOK_URL", "PVCOST_SMTP_PASSWORD"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    """The same for all workers, and new in each session."""
    root = tmp_path_factory.getbasetemp()
    return root if worker_id == "master" else root.parent


@pytest.fixture(scope="session", autouse=True)
def memory(shared_folder):
    with pytest.MonkeyPatch.context() as monkeypatch:
        share_cache(monkeypatch, shared_folder / "memory")
        yield shared_folder / "memory"


@pytest.fixture(scope="session")
def bundled_home(shared_folder, memory):
    """One run on the bundled figures, shared by all workers. Tests must not change it."""
    folder = shared_folder / "bundled_home"
    with FileLock(f"{folder}.lock"):
        if not (folder / "warehouse.duckdb").exists():
            pvcost.run(folder)
            # For the processes that tests start, which would otherwise fit everything again.
            half_written = shutil.ignore_patterns(".*")
            kept = shutil.copytree(memory, shared_folder / "first_cache", ignore=half_written)
            (folder / ".cache").symlink_to(kept)
    return folder


@pytest.fixture
def bundled(bundled_home):
    with pvcost.connect(bundled_home) as connection:
        yield connection


@pytest.fixture
def home(bundled_home, tmp_path):
    """A private copy of that home."""
    return shutil.copytree(bundled_home, tmp_path / "home", symlinks=True)


@pytest.fixture(autouse=True)
def _unread_outputs_are_left_out(request, monkeypatch):
    from tests.support.unread import leave_out

    for marker in request.node.iter_markers("unread"):
        leave_out(monkeypatch, *marker.args)


@pytest.fixture(autouse=True)
def _all_advice_is_followed(monkeypatch):
    """Whichever test has a file refused, the commands that it is advised must get further."""
    from tests.support.advice import read_and_follow_advice

    monkeypatch.setattr("etl.readers.recognising.read_or_ask", read_and_follow_advice)
