"""Drawing a report's charts on two cores, and only those whose figures have changed."""

import hashlib
import io
import pickle
from collections.abc import Iterable
from dataclasses import astuple
from functools import partial
from typing import Any

from markupsafe import Markup

from reports.charts import layout
from reports.charts.svg import Chart, Drawing, Value
from reports.rows import Record
from warehouse.files.cache import Cache
from warehouse.worker import Job, Worker

_GROUP = "charts"
KEPT = 130
"""How many drawings are kept: about three reports' worth."""


class Studio:
    """Takes charts as the sections make them, and has them all drawn by `finish`."""

    def __init__(self, cache: Cache, worker: Worker) -> None:
        self.cache, self._worker = cache, worker
        self._waiting: list[tuple[Chart, layout.Sheet, str | None, Job[Drawing]]] = []

    def take(self, things: Iterable[object]) -> None:
        """Begin on each of these that is a chart."""
        for chart in (each for each in things if isinstance(each, Chart)):
            for sheet in (layout.PAGE, layout.PHONE):
                key = _key(chart, sheet)
                if key and (kept := self.cache.get(_GROUP, key)):
                    chart.drawn[sheet] = Drawing(
                        Markup(kept[0]), [Value(*each) for each in kept[1]]
                    )
                else:
                    job = self._worker.start(partial(chart.recipe.draw, sheet))
                    self._waiting.append((chart, sheet, key, job))

    def finish(self) -> None:
        """Draw from the end of the queue, while the worker draws from its start."""
        while self._waiting:
            chart, sheet, key, job = self._waiting.pop()
            chart.drawn[sheet] = drawing = job.result()
            if key:
                self.cache.put(_GROUP, key, [drawing.svg, list(map(astuple, drawing.values))], KEPT)


class _WithoutRuns(pickle.Pickler):
    """Pickles a row without its run's number, which no chart shows."""

    def reducer_override(self, thing: object) -> Any:
        if not isinstance(thing, Record):
            return NotImplemented
        return dict, ([pair for pair in vars(thing).items() if pair[0] != "run_id"],)


def _key(chart: Chart, sheet: layout.Sheet) -> str | None:
    """Hash all that a drawing is made from; or give None if some of it has no lasting form."""
    pickler = _WithoutRuns(buffer := io.BytesIO())
    pickler.fast = True  # Equal values then give equal bytes, whether or not they are one object.
    try:
        pickler.dump((chart.recipe, sheet))
    except (pickle.PicklingError, AttributeError):
        return None
    return hashlib.sha256(buffer.getvalue()).hexdigest()[:32]
