"""Data checks. Each file in `sql/checks` selects one `problem` sentence per offending row."""

from collections.abc import Set
from dataclasses import asdict, dataclass

from warehouse.errors import DataCheckError
from warehouse.queries import Connection, fetch_rows, insert_records
from warehouse.schema.sql_files import sql_files

_PROBLEMS_SHOWN = 10


@dataclass(frozen=True)
class Problem:
    check_name: str
    severity: str
    problem: str


def check(connection: Connection, touched: Set[str] | None = None) -> list[str]:
    """Stop on impossible data. Odd data go to `meta.warnings`; the new ones are returned.

    With `touched`, only the checks that read those relations run.
    """
    files = [file for file in sql_files("checks") if touched is None or file.names & touched]
    problems = [
        Problem(file.name, file.options["severity"], row.problem)
        for file in files
        for row in fetch_rows(connection, f"from ({file.statement}\n) order by problem")
    ]
    if errors := [found for found in problems if found.severity == "error"]:
        raise DataCheckError(_describe(errors))
    known = {row.problem for row in fetch_rows(connection, "select problem from meta.warnings")}
    ran = (
        f"check_name in {[file.name for file in files] or ['']}" if touched is not None else "true"
    )
    connection.execute(f"delete from meta.warnings where {ran}")
    insert_records(connection, "meta.warnings", [asdict(found) for found in problems])
    return [found.problem for found in problems if found.problem not in known]


def _describe(errors: list[Problem]) -> str:
    lines = [f"  {found.problem} [{found.check_name}]" for found in errors[:_PROBLEMS_SHOWN]]
    if len(errors) > _PROBLEMS_SHOWN:
        lines.append(f"  and {len(errors) - _PROBLEMS_SHOWN} more.")
    return "\n".join(["The data failed a check, so nothing was changed:", *lines])
