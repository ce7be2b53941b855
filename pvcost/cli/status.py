"""`pvcost status`."""

import typer

from pvcost.cli.common import HomeOption, TableOrJson, find_home
from pvcost.cli.output import print_json, print_records


def status(
    style: TableOrJson = "table",
    home: HomeOption = None,
) -> None:
    """Show how recent the data are, and the last loads, runs and failures."""
    from dataclasses import asdict

    from pvcost.status import read_status

    state = read_status(find_home(home))
    if style == "json":
        print_json(asdict(state))
        return
    typer.echo(f"Warehouse: {state.warehouse} (format {state.format_version})")
    typer.echo(f"Report:    {state.report or 'none yet'}")
    if state.run_needed:
        typer.echo(f"To do:     `pvcost run`, since {'; '.join(state.run_needed)}.")
    for title, rows in {
        "Market data": state.series,
        "Downloads": state.sources,
        "Firms": state.firms,
        "Last loads": state.loads,
        "Last runs": state.runs,
        "Failed runs since then": state.failures,
        "Warnings": state.warnings,
    }.items():
        print_records(title, rows)
