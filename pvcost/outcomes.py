"""What a run hands back to its caller."""

from dataclasses import dataclass

from pvcost.intake import Intake
from reports.report import Report


@dataclass(frozen=True)
class RunOutcome:
    run_id: int
    report: Report
    intake: Intake
