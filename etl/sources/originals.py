"""The archive of loaded files, each kept under its hash."""

import shutil
from pathlib import Path

from etl.readers.recognising import metadata_beside


def archive_original(path: Path, digest: str, archive: Path) -> None:
    """Keep the file as `HASH/NAME`, with any description of its columns, so that it loads again."""
    folder = archive / digest
    if not folder.exists():
        pending = archive / ".pending"
        shutil.rmtree(pending, ignore_errors=True)
        pending.mkdir(parents=True)
        for file in filter(Path.is_file, (path, metadata_beside(path))):
            shutil.copyfile(file, pending / file.name)
        pending.rename(folder)
