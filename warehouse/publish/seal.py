"""The hash of the warehouse as it was published. A file that still has it has come to no harm."""

from contextlib import suppress

from warehouse.files.integrity import sha256, whole_file
from warehouse.home import Home


def note_published(home: Home, hashed: str) -> None:
    # Without the note, a run only takes longer to find that nothing is new.
    with suppress(OSError), whole_file(home.published_hash) as pending:
        pending.write_bytes(hashed.encode())


def is_as_published(home: Home) -> bool:
    try:
        return home.published_hash.read_bytes() == sha256(home.warehouse).encode()
    except OSError:
        return False
