"""Makes the checkout's Python client importable, and has a stand-in for a server that misbehaves."""

import json
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from server import ROOT

SOURCE = ROOT / "integrations" / "python"
sys.path.insert(0, str(SOURCE))

AWKWARD_IDS = ["a:b", "a/b", "a#b?c", "it's", 'say "hi"', "100% {x} %s $1", "🙂", "<b>", " ", "..", "A", "a"]


def reply(body, status=200, **headers):
    data = body if isinstance(body, bytes) else json.dumps(body).encode()
    lines = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items())
    return f"HTTP/1.1 {status} X\r\nContent-Length: {len(data)}\r\n{lines}\r\n".encode() + data


@dataclass
class Received:
    port: int
    path: str
    headers: Message
    body: bytes


class Unfinished(bytes):
    """After these bytes the connection closes."""


SILENCE = object()


@contextmanager
def stand_in(*replies):
    """Gives those replies in turn, and then the last for ever. It has a `url`, and what it `received`."""
    stopping = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_POST(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            server.received.append(Received(self.client_address[1], self.path, self.headers, body))
            answer = replies[min(len(server.received), len(replies)) - 1]
            if answer is SILENCE:
                stopping.wait()
            else:
                self.wfile.write(answer)
            self.close_connection = answer is SILENCE or isinstance(answer, Unfinished)

        do_GET = do_POST

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.received, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            stopping.set()
            server.shutdown()
