"""A web server on the loopback address, which gives the answers that a test sets."""

import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace


@dataclass
class Answer:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    delay: float = 0


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path, _, query = self.path.partition("?")
        key = query.removeprefix("id=") if query.startswith("id=") else path.rpartition("/")[2]
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(SimpleNamespace(key=key, headers=self.headers, body=sent))
        # The last answer in a list repeats.
        queue = self.server.answers.get(key, [Answer(status=404)])
        answer = queue.pop(0) if len(queue) > 1 else queue[0]
        if answer.headers.get("ETag", 0) == self.headers["If-None-Match"]:
            answer = Answer(status=304)
        threading.Event().wait(answer.delay)
        with suppress(ConnectionError):
            self.send_response(answer.status)
            for name, text in ({"Content-Length": len(answer.body)} | answer.headers).items():
                self.send_header(name, text)
            self.end_headers()
            self.wfile.write(answer.body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@contextmanager
def web_server():
    """It has `url`, `answers` (lists, by file name or FRED code) and the `requests` so far."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.answers, server.requests = {}, []
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
