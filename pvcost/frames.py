"""A DataFrame where a file is expected. It goes through the same readers, as a CSV file."""

import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from etl.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"


@contextmanager
def as_files(sources: Sequence[Source]) -> Iterator[list[Path]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [
            Path(source) if isinstance(source, str | os.PathLike) else _write(source, folder, at)
            for at, source in enumerate(sources)
        ]
        try:
            yield paths
        except InputError as error:
            # A command for a file that is about to go would be no help.
            error.args = (
                re.sub(rf"Try: pvcost load \S*{re.escape(folder)}\S*", "Try:", str(error)),
            )
            raise


def _write(frame: "pd.DataFrame", folder: str, position: int) -> Path:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame | pd.Series):
        raise TypeError(f"Give a path or a DataFrame, and not {type(frame).__name__}.")
    index = frame.index
    if index.nlevels == 1 and index.name is None:
        is_whole = pd.api.types.is_integer_dtype(index)
        are_years = is_whole and len(index) and 1800 <= index.min() <= index.max() <= 2200
        is_dated = isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
        frame = frame.rename_axis("year" if are_years else "period" if is_dated else None)
        has_meaning = are_years or not is_whole
    else:
        has_meaning = True
    path = Path(folder, f"dataframe{f'_{position + 1}' * bool(position)}.csv")
    frame.to_csv(path, index=bool(has_meaning))
    return path
