"""Real processes that start with pvcost's imports done, for tests that are not about starting.

They are forked from a server that does nothing else, as pytest's own process has threads.
"""

import gc
import multiprocessing
import os
import sys
from contextlib import contextmanager

import pytest

from tests.support.sharing import share_cache

COMMAND_LINE = "from pvcost.cli import main; main()"

_server = multiprocessing.get_context("forkserver")
_server.set_forkserver_preload(
    [
        __name__,
        "pvcost.cli",
        "pvcost.pipeline.run_order",
        "pvcost.pipeline.fitting",
        "reports.render",
        "plutoprint",
    ]
)


class Forked:
    """As much of `subprocess.Popen` as the tests use."""

    def __init__(self, process, stdout):
        self._process, self.stdout = process, stdout

    @property
    def returncode(self):
        return self._process.exitcode

    def communicate(self):
        output = self.stdout.read()
        self._process.join()
        return output, None


@contextmanager
def forked(memory, program, *arguments):
    """Like `python -c program arguments`, with one stream of output. It never outlives the test."""
    reader, writer = _server.Pipe(duplex=False)
    with reader, open(reader.fileno(), encoding="utf-8", closefd=False) as stdout:
        with writer:
            details = writer, dict(os.environ), memory, program, list(map(str, arguments))
            process = _server.Process(target=_run, args=details)
            process.start()
        try:
            yield Forked(process, stdout)
        finally:
            process.kill()
            process.join()


def _run(output, environment, memory, program, arguments):
    gc.freeze()
    for stream in (1, 2):
        os.dup2(output.fileno(), stream)
    sys.stdout = sys.stderr = os.fdopen(1, "w", buffering=1, encoding="utf-8")
    os.environ.clear()
    os.environ.update(environment)
    share_cache(pytest.MonkeyPatch(), memory)
    sys.argv = ["-c", *arguments]
    exec(program, {"__name__": "__main__"})
