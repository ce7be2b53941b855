"""Timing for the benchmarks. Rivals take turns, so that a busy machine slows them alike."""

import os
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

PVCOST = (sys.executable, "-m", "pvcost")


def median_seconds(jobs: Mapping[str, Callable[[], object]], repeats: int = 5) -> dict[str, float]:
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def peak_megabytes(*command: object) -> float:
    """Run a command to its end, and sum the peak memory of it and of each child. For Linux."""
    children: dict[str, int] = {}
    quiet, ended = subprocess.DEVNULL, threading.Event()
    with subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet) as process:
        watcher = threading.Thread(target=_watch_children, args=(process.pid, children, ended))
        watcher.start()
        _, status, usage = os.wait4(process.pid, 0)
    ended.set()  # The watcher's pause must not count in the command's time.
    watcher.join()
    if status:
        raise RuntimeError(f"{command} failed")
    return (usage.ru_maxrss + sum(children.values())) * 1024 / 1e6


def _watch_children(parent: int, kilobytes: dict[str, int], ended: threading.Event) -> None:
    while not ended.wait(0.2):
        for process in Path("/proc").glob("[0-9]*"):
            # A process may end while it is read.
            with suppress(OSError, IndexError):
                status = (process / "status").read_text()
                if f"\nPPid:\t{parent}\n" in status:
                    kilobytes[process.name] = int(status.split("VmHWM:")[1].split()[0])
