"""Other processes that use a warehouse while a test does."""

import subprocess
import sys
from contextlib import contextmanager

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
