"""What a reader makes of a file."""

from dataclasses import dataclass

from etl.readers.price_records import RecordFile
from etl.tidy.batch import Batch


@dataclass(frozen=True)
class Reading:
    batches: list[Batch]
    record_files: list[RecordFile]
    publisher: str | None
    """None for a table of the user's own."""
