"""Loading the inbox so that one bad file does not block the rest."""

from dataclasses import dataclass, field
from pathlib import Path

from etl.errors import InputError
from etl.inbox import Refusal, file_away, waiting_files
from etl.loading import LoadResult, load_file
from etl.options import LoadOptions
from warehouse.build import build
from warehouse.checks import check
from warehouse.errors import DataCheckError
from warehouse.queries import Connection, transaction
from warehouse.settings import Settings


@dataclass
class Intake:
    loads: list[LoadResult] = field(default_factory=list)
    refusals: list[Refusal] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def tidy_inbox(self, inbox: Path) -> None:
        """Only after publishing: until then, the files must wait for the next run."""
        for loaded in self.loads:
            file_away(inbox / loaded.file_name)
        for refusal in self.refusals:
            file_away(inbox / refusal.file_name, refusal.reason)


def load_inbox(connection: Connection, settings: Settings, inbox: Path) -> Intake:
    """Each file is built and checked on its own, and rolled back if it fails."""
    intake = Intake()
    for path in waiting_files(inbox):
        try:
            with transaction(connection):
                loaded = load_file(connection, path, LoadOptions())
                build(connection, settings)
                intake.warnings += check(connection)
            intake.loads.append(loaded)
        except InputError as error:
            intake.refusals.append(Refusal(path.name, str(error)))
        except DataCheckError as error:
            intake.refusals.append(Refusal(path.name, f"{path.name}: {error}"))
    return intake
