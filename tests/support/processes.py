"""Other processes that use a warehouse while a test does."""

import subprocess
import sys
import time
from contextlib import contextmanager

PVCOST = [sys.executable, "-m", "pvcost"]

_SESSION = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "True")
print("open", flush=True)
for statement in sys.stdin:
    print(connection.execute(statement).fetchall(), flush=True)
connection.close()
"""


class Session:
    def __init__(self, process):
        self.process = process

    def ask(self, statement):
        print(statement, file=self.process.stdin, flush=True)
        return self.process.stdout.readline().strip()


@contextmanager
def other_session(home, read_only=True):
    """A plain DuckDB session on the live file, as a notebook would hold."""
    command = [sys.executable, "-c", _SESSION, home / "warehouse.duckdb", str(read_only)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as process:
        assert process.stdout.readline() == "open\n"
        yield Session(process)


@contextmanager
def started(*command, **options):
    """A process whose two streams are one. It never outlives the test."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(list(map(str, command)), **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, text):
    lines = []
    for line in process.stdout:
        lines.append(line)
        if text in line:
            return "".join(lines)
    raise AssertionError(f"The process ended without saying {text!r}:\n{''.join(lines)}")


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return found
