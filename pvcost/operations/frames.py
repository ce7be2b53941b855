"""A DataFrame where a file is expected. It goes through the same readers, as a CSV file."""

import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from etl.errors import InputError
from etl.options import ArgumentError
from pvcost.arguments import as_path

if TYPE_CHECKING:
    import pandas as pd


class Frame(Protocol):
    """A DataFrame or a Series, named without importing pandas."""

    def to_csv(self, *args: Any, **kwargs: Any) -> Any: ...


Source = str | os.PathLike[str] | Frame


@contextmanager
def as_files(sources: Sequence[Source], argument: str = "files") -> Iterator[list[Path]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [_as_file(argument, source, folder, at) for at, source in enumerate(sources)]
        try:
            yield paths
        except InputError as error:
            # A command for a file that is about to go would be no help.
            error.args = (
                re.sub(rf"Try: pvcost load \S*{re.escape(folder)}\S*", "Try:", str(error)),
            )
            raise


def _as_file(argument: str, source: Source, folder: str, position: int) -> Path:
    if isinstance(source, str | os.PathLike):
        return as_path(argument, source)

    import pandas as pd

    if not isinstance(source, pd.DataFrame | pd.Series):
        problem = f"give a path or a DataFrame, and not {type(source).__name__}."
        raise ArgumentError(argument, problem)
    return _write(source, folder, position)


def _write(frame: "pd.DataFrame | pd.Series", folder: str, position: int) -> Path:
    import pandas as pd

    table = pd.DataFrame(frame).rename(index=_unmistakable, columns=_unmistakable)
    table = table.apply(
        lambda cells: cells.map(_unmistakable) if cells.dtype.kind == "O" else cells
    )
    if pd.api.types.is_integer_dtype(table.columns) and not _are_years(table.columns):
        table = table.add_prefix("column ")
    index = frame.index
    if index.nlevels == 1 and index.name is None:
        is_dated = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
        table = table.rename_axis("year" if _are_years(index) else "period" if is_dated else None)
        has_meaning = _are_years(index) or not pd.api.types.is_integer_dtype(index)
    else:
        has_meaning = not set(index.names) <= set(table.columns)
    path = Path(folder, f"dataframe{f'_{position + 1}' * bool(position)}.csv")
    table.to_csv(path, index=has_meaning)
    return path


def _are_years(labels: "pd.Index") -> bool:
    return labels.dtype.kind in "iu" and len(labels) > 0 and all(1800 <= n <= 2200 for n in labels)


def _unmistakable(label: Any) -> Any:
    """A fiscal period or a week by its last day: pandas writes 2025Q1 for any first quarter."""
    anchor = getattr(label, "freqstr", "") if hasattr(label, "end_time") else ""
    return label.end_time.date() if "-" in anchor and not anchor.endswith("DEC") else label
