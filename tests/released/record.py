"""Record this checkout as a release: `python -m tests.released.record`."""

import shutil
import tarfile
import tempfile
from pathlib import Path

import pvcost
from tests.released.interface import interface
from tests.released.simulated_user import use


def _anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch) / "home"
        use(home)
        shutil.rmtree(home / ".cache")  # No other release reads it.
        with pvcost.connect(home) as connection:
            (number,) = connection.sql("select max(version) from meta.migrations").fetchone()
        folder = Path(__file__).with_name(f"format-{number}")
        folder.mkdir()  # A record is never written again.
        with tarfile.open(folder / "home.tar.xz", "w:xz") as archive:
            archive.add(home, "home", filter=_anonymous)
        lines = sorted(interface(home))
        (folder / "interface.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
