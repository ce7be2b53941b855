"""Unpacking a zip or gzip file, within limits."""

import gzip
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO

from etl.errors import InputError
from etl.files import limits

_CHUNK = 1 << 20
_NOT_DATA = (".md", ".pdf", ".html", ".png", "readme.txt")
_DAMAGED = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError)


def unpack(path: Path, folder: Path, holds_records: Callable[[bytes], bool]) -> list[Path]:
    """The archive's data files, written into `folder`; or `path` itself if it is no archive."""
    with path.open("rb") as file:
        magic = file.read(4)
    try:
        if magic.startswith(b"\x1f\x8b"):
            with gzip.open(path) as source:
                target = folder / path.name.removesuffix(".gz")
                return [_extract(path, source, target, holds_records)]  # type: ignore[arg-type]
        if magic.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(path) as archive:
                if not is_workbook(archive):
                    return _unzip(path, archive, folder, holds_records)
    except _DAMAGED as error:
        problem = f"The file is damaged or cut short ({error}). Download or save it again."
        raise InputError(path.name, None, problem) from None
    except (RuntimeError, NotImplementedError):
        problem = "The archive has a password, or an unusual compression. Unpack it yourself."
        raise InputError(path.name, None, problem) from None
    return [path]


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))


def _unzip(
    path: Path, archive: zipfile.ZipFile, folder: Path, holds_records: Callable[[bytes], bool]
) -> list[Path]:
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir()
        and not member.filename.lower().endswith(_NOT_DATA)
        and not any(part.startswith((".", "__MACOSX")) for part in member.filename.split("/"))
    ]
    limits.require_within(path.name, len(members), limits.ARCHIVE_MEMBERS, "files in an archive")
    declared = sum(member.file_size for member in members)
    limits.require_within(path.name, declared, _most_unpacked(path), "bytes unpacked")
    files = []
    for member in members:
        # Only the last part of the name is kept, so that no member can be written elsewhere.
        target = folder / PurePosixPath(member.filename.replace("\\", "/")).name
        if target in files:
            raise InputError(path.name, None, f"It has two files named {target.name}. Unpack it.")
        with archive.open(member) as source:
            files.append(_extract(path, source, target, holds_records))
    return files


def _extract(
    archive: Path, source: IO[bytes], target: Path, holds_records: Callable[[bytes], bool]
) -> Path:
    chunk, written = source.read(_CHUNK), 0
    limit = _most_unpacked(archive) if holds_records(chunk) else limits.TABLE_BYTES
    with target.open("wb") as file:
        while chunk:
            written += file.write(chunk)
            limits.require_within(archive.name, written, limit, "bytes unpacked")
            chunk = source.read(_CHUNK)
    return target


def _most_unpacked(archive: Path) -> int:
    by_ratio = min(limits.RECORD_BYTES, limits.MOST_COMPRESSION * archive.stat().st_size)
    return max(limits.TABLE_BYTES, by_ratio)
