"""Running the analyses in their order, each only if its inputs have changed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from pvcost.analyses import ANALYSES, IN_SQL_ALONE, STARTED_EARLY
from pvcost.models.core.threads import one_blas_thread
from pvcost.pipeline.reuse import Grounds, keep, recall, standing_key
from pvcost.pipeline.second_core import meanwhile
from warehouse.files.cache import Cache
from warehouse.history.results import ResultTables, store_results
from warehouse.queries import Connection
from warehouse.settings import Settings
from warehouse.worker import Job, Worker


def fit_models(
    connection: Connection, run_id: int, settings: Settings, cache: Cache, worker: Worker
) -> None:
    fitter = _Fitter(connection, settings, cache, worker)

    def in_sql_alone(cursor: Connection) -> list[ResultTables]:
        beside = _Fitter(cursor, settings, cache, worker)
        return [beside.result(name, analyse) for name, analyse in IN_SQL_ALONE.items()]

    with one_blas_thread(), meanwhile(connection, in_sql_alone) as found_beside:
        for name, analyse in ANALYSES.items():
            store_results(connection, run_id, fitter.result(name, analyse))
            fitter.start_those_after(name)
    for tables in found_beside.result():
        store_results(connection, run_id, tables)


@dataclass
class _Fitter:
    connection: Connection
    settings: Settings
    cache: Cache
    worker: Worker
    started: dict[str, tuple[Grounds, Job[ResultTables]]] = field(default_factory=dict)

    def start_those_after(self, finished: str) -> None:
        for name, (after, prepare) in STARTED_EARLY.items():
            if after == finished and not self._is_kept(name):
                work = (grounds := Grounds()).watch(prepare, self.connection, self.settings)
                self.started[name] = grounds, self.worker.start(partial(_on_one_thread, work))

    def result(
        self, name: str, analyse: Callable[[Connection, Settings], ResultTables]
    ) -> ResultTables:
        grounds, job = self.started.get(name, (Grounds(), None))
        # An early start counts only if no analysis since has changed what it read.
        if job and grounds.hold(self.connection, self.settings):
            tables = job.result()
        elif (kept := recall(self.cache, name, self.connection, self.settings)) is not None:
            return kept
        else:
            grounds = Grounds()
            tables = grounds.watch(analyse, self.connection, self.settings, self.cache)
        keep(self.cache, name, grounds, tables)
        return tables

    def _is_kept(self, name: str) -> bool:
        return standing_key(self.cache, name, self.connection, self.settings) is not None


def _on_one_thread(work: Callable[[], ResultTables]) -> ResultTables:
    with one_blas_thread():
        return work()
