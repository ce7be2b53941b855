"""A second process for work that holds Python's lock, such as fitting and drawing.

It is a plain child that reads jobs from a pipe. So it needs no fork and no `__main__` to import,
and it ends when the pipe closes, however its parent ended. Any job that it cannot do, or has not
begun when the result is wanted, is done by the parent.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, Generic, TypeVar

T = TypeVar("T")
CORES = "PVCOST_CORES"
"""The environment variable that says how many cores a run may use."""
_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


@dataclass(frozen=True)
class Job(Generic[T]):
    work: Callable[[], T]
    future: Future[T] | None = None

    def result(self) -> T:
        if self.future and not self.future.cancel() and not self.future.exception():
            return self.future.result()
        return self.work()


@dataclass(frozen=True)
class Worker:
    """A queue of jobs. With no process, each is done when its result is asked for."""

    _pipes: tuple[IO[bytes], ...] = ()
    _sender: ThreadPoolExecutor | None = None

    def start(self, work: Callable[[], T]) -> Job[T]:
        return Job(work, self._sender.submit(self._exchange, work) if self._sender else None)

    def _exchange(self, work: Callable[[], T]) -> T:
        jobs, results = self._pipes
        _send(pickle.dumps(work), jobs)
        result: T = pickle.loads(pickle.load(results))
        return result


def usable_cores() -> float:
    with suppress(KeyError, ValueError):
        return int(os.environ[CORES])
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):  # A container may have a quota.
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        return min(cores or 1, quota / period)
    return cores or 1


@contextmanager
def second_process(*modules: str) -> Iterator[Worker]:
    """Start a worker, if there is a core for it, and have it import what its jobs will need."""
    process = _spawn() if usable_cores() >= 2 else None
    if process is None:
        yield Worker()
        return
    sender = ThreadPoolExecutor(1)
    try:
        worker = Worker(tuple(filter(None, [process.stdin, process.stdout])), sender)
        for module in modules:
            worker.start(partial(_import, module))
        yield worker
    finally:
        process.kill()
        sender.shutdown(cancel_futures=True)
        with suppress(OSError):
            process.communicate()


def child_environment() -> dict[str, str]:
    """Give the environment in which a child is this same copy of pvcost, installed or not."""
    paths = [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))}


def _spawn() -> subprocess.Popen[bytes] | None:
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
    # Its fits use one thread. Others would only spin, on the core that the parent needs.
    environment = child_environment() | {"OPENBLAS_NUM_THREADS": "1"}
    try:
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=quiet, env=environment)
    except OSError:
        return None


def _import(module: str) -> None:
    import_module(module)
    gc.freeze()


def _send(message: bytes, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> None:
    """Do each job that comes on standard input, and end at once when that closes."""
    jobs, results = SimpleQueue[bytes](), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not get among the results.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(200_000)
    # Read on a copy: on Windows a thread that waits on standard input blocks imports.
    incoming = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def listen() -> None:
        with suppress(Exception):
            while True:
                jobs.put(pickle.load(incoming))
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            work: Callable[[], Any] = pickle.loads(jobs.get())
            _send(pickle.dumps(work()), results)
        except Exception:
            _send(b"", results)  # The parent then does the job, and meets the error itself.
