"""What a restore hands back to its caller."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pvcost.display import Block, Readable

TakenFrom = Literal["archive", "record", "warehouse", "release"]


@dataclass(frozen=True)
class RestoredLoad:
    """What came of one load."""

    load_id: int
    """Its number, for `withdraw`."""
    file_name: str
    """The file's name, without its folder."""
    origin: str
    """`user` or `bundled`."""
    is_withdrawn: bool
    """Whether it had been withdrawn, and so does not count."""
    taken_from: TakenFrom | None
    """`archive` if its original was read again; `record` if its rows were kept there; `warehouse`
    if they could be read in the file that was replaced; `release` for a bundled file that this
    release has. None if it could not be brought back.
    """
    problem: str | None = None
    """Why its original could not be read again; else None."""


@dataclass(repr=False)
class Restoration(Readable):
    """What came of `restore`."""

    loads: list[RestoredLoad] = field(default_factory=list)
    """Each load that was known, in order, also those that could not be brought back."""
    runs: list[int] = field(default_factory=list)
    """The numbers of the runs that are in the new warehouse."""
    own_tables: list[str] = field(default_factory=list)
    """The tables of your own making that were brought back."""
    losses: list[str] = field(default_factory=list)
    """A sentence for each thing that could not be brought back, or is not as it was."""
    kept_file: Path | None = None
    """Where the file that was replaced is now; None if there was none, or in a dry run."""
    is_dry_run: bool = False
    """Whether this only says what would be restored."""

    @property
    def lost_loads(self) -> list[RestoredLoad]:
        """Your loads that counted, and could not be brought back."""
        yours = (load for load in self.loads if load.origin == "user")
        return [load for load in yours if not (load.taken_from or load.is_withdrawn)]

    def _blocks(self) -> Iterator[Block]:
        yours = [load for load in self.loads if load.origin == "user"]
        back = [load for load in yours if load.taken_from]
        yield (
            f"{'Would restore' if self.is_dry_run else 'Restored'} {len(back)} of your "
            f"{len(yours)} load(s), {sum(load.is_withdrawn for load in back)} of them withdrawn; "
            f"{len(self.runs)} run(s); and {len(self.own_tables)} table(s) of your own."
        )
        if self.kept_file:
            yield f"The file that was replaced is kept as {self.kept_file}."
        if self.is_dry_run:
            yield "This was a dry run: nothing was changed."

    def _remarks(self) -> list[str]:
        return self.losses
