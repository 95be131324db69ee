"""Starts `ambit serve` on loopback and talks to it. The fixtures of the server's tests."""

import http.client
import json
import os
import select
import socket
import ssl
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from email.message import Message
from pathlib import Path
from typing import Any

import pytest

import contract

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
KEY = "key-for-the-tests"
SECRET_KEY = "5e" * 32
SINGLE = "/access/v1/evaluation"
BATCH = "/access/v1/evaluations"
RESOURCES = "/access/v1/search/resource"
SUBJECTS = "/access/v1/search/subject"
ACTIONS = "/access/v1/search/action"
METADATA = "/.well-known/authzen-configuration"
HEADERS = {"Authorization": f"Bearer {KEY}", "Content-Type": "application/json"}
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n"
# Seconds after which a test gives up waiting. Nothing is expected to take nearly as long.
PATIENCE = 20


def entity(ref: str, **properties: Any) -> dict[str, Any]:
    kind, _, name = ref.partition(":")
    return {"type": kind, "id": name, **({"properties": properties} if properties else {})}


def question(subject: str, action: str, on: str, **more: Any) -> dict[str, Any]:
    return {"subject": entity(subject), "action": {"name": action}, "resource": entity(on), **more}


def search(subject: str, action: str, on: str, **more: Any) -> dict[str, Any]:
    """A question in which a side may be a bare type."""
    asked = question(subject, action, on, **more)
    for side in "subject", "resource":
        if not asked[side]["id"]:
            del asked[side]["id"]
    return asked


def ids(answer: dict[str, Any]) -> list[str]:
    return [result["id"] for result in answer["results"]]


def denial(reason: str) -> dict[str, Any]:
    return {"decision": False, "context": {"reason": reason}}


ALLOW = {"decision": True}
# In the `tenants` preset.
ALLOWED = question("user:editor", "read", "page:about")
DENIED = question("user:viewer", "read", "page:about")
ALLOWED_BODY = json.dumps(ALLOWED).encode()


def post_head(length: int | None, *more: str, path: str = SINGLE) -> bytes:
    """The head of an authenticated request; without a length, of a chunked one."""
    framing = "Transfer-Encoding: chunked" if length is None else f"Content-Length: {length}"
    headers = [f"{name}: {value}" for name, value in HEADERS.items()]
    return "\r\n".join([f"POST {path} HTTP/1.1", "Host: test", *headers, framing, *more, "", ""]).encode()


@dataclass
class Reply:
    status: int
    headers: Message
    body: bytes

    @property
    def json(self) -> Any:
        assert self.headers["Content-Type"] == "application/json"
        return json.loads(self.body)

    def assert_error(self, status: int, code: str, naming: str = "") -> None:
        assert (self.status, self.json.get("code")) == (status, code), self.body
        assert set(self.json) - {"faults"} == {"error", "code"}
        assert naming in self.json["error"]


class Client:
    """One connection, on which a test sends exactly the bytes it wants."""

    def __init__(self, connection: socket.socket) -> None:
        self.socket = connection
        self.reader = connection.makefile("rb")

    def send(self, data: bytes) -> None:
        self.socket.sendall(data)

    def reply(self, *, has_body: bool = True) -> Reply:
        version, status, _ = self.reader.readline().split(b" ", 2)
        assert version == b"HTTP/1.1"
        headers = http.client.parse_headers(self.reader)
        length = int(headers.get("Content-Length", 0)) if has_body else 0
        reply = Reply(int(status), headers, self.reader.read(length))
        if reply.status >= 400 and has_body:
            contract.validate(reply.json, contract.ERROR)
        return reply

    def ask(self, data: bytes) -> Reply:
        self.send(data)
        return self.reply()

    def has_input(self, seconds: float) -> bool:
        return bool(select.select([self.socket], [], [], seconds)[0])

    def is_closed(self) -> bool:
        """Waits for the server to close the connection. False if it sends something instead."""
        try:
            return self.reader.read(1) == b""
        except ConnectionResetError:
            return True

    def close(self) -> None:
        self.reader.close()
        self.socket.close()


class Server:
    """A running `ambit serve`. With `trust`, a certificate's path, clients use TLS."""

    def __init__(self, binary: Path, *arguments: str | Path, key: str = KEY, trust: Path | None = None,
                 environment: dict[str, str] | None = None):
        listen = [] if "--listen" in arguments else ["--listen", "127.0.0.1:0"]
        self._log = tempfile.TemporaryFile()
        self._clients: list[Client] = []
        self._tls = ssl.create_default_context(cafile=trust) if trust else None
        keys = {"AMBIT_API_KEY": key} | ({"AMBIT_SECRET_KEY": SECRET_KEY} if "--database" in arguments else {})
        self.process = subprocess.Popen(
            [str(word) for word in (binary, "serve", "--json", *listen, *arguments)],
            env={**os.environ, **keys, **(environment or {})}, stdout=subprocess.PIPE, stderr=self._log)
        try:
            self.announced = json.loads(first_line(self.process) or "{}")
            assert "url" in self.announced, (self.announced, self.log())
        except BaseException:
            self.process.kill()
            raise
        self.address = (self.announced["host"], self.announced["port"])

    def log(self) -> str:
        return os.pread(self._log.fileno(), 1 << 20, 0).decode()

    def connect(self, *, handshake: bool = True) -> Client:
        connection = socket.create_connection(self.address, timeout=PATIENCE)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if self._tls and handshake:
            connection = self._tls.wrap_socket(connection, server_hostname=self.address[0])
        self._clients.append(Client(connection))
        return self._clients[-1]

    def request(self, method: str, path: str, body: Any = None, headers: dict[str, str] = HEADERS) -> Reply:
        """Goes through Python's own HTTP client, and holds the reply to the OpenAPI file.

        A body that is not bytes is sent as JSON.
        """
        client = self.connect()
        connection = http.client.HTTPConnection(*self.address)
        connection.sock = client.socket
        try:
            as_is = body is None or isinstance(body, bytes)
            connection.request(method, path, body if as_is else json.dumps(body).encode(), headers)
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            client.close()
        if method != "HEAD":
            contract.check_reply(method, path.partition("?")[0], reply.status, reply.body,
                                 reply.headers.get_content_type())
        return reply

    def post(self, path: str, body: Any) -> Reply:
        return self.request("POST", path, body)

    def answer(self, body: Any, path: str = SINGLE) -> Any:
        reply = self.post(path, body)
        assert reply.status == 200, reply.body
        return reply.json

    def answers(self, items: list[Any], **top_level: Any) -> Any:
        return self.answer({**top_level, "evaluations": items}, BATCH)["evaluations"]

    def walk(self, body: dict[str, Any], path: str, **page: Any) -> list[Any]:
        """Every page. After the first, it sends only the token."""
        pages = [self.answer({**body, "page": page}, path)]
        while token := pages[-1]["page"]["next_token"]:
            assert token != page.get("token"), "the walk does not advance"
            page = {"token": token}
            pages.append(self.answer({**body, "page": page}, path))
        return pages

    def stop(self) -> None:
        """Fails if the server crashed at any time, or does not stop cleanly."""
        if self._log.closed:
            return
        for client in self._clients:
            client.close()
        self.process.terminate()
        try:
            self.process.communicate(timeout=PATIENCE)
            assert self.process.returncode == 0, self.log()
        finally:
            self.process.kill()
            self._log.close()


def first_line(process: "subprocess.Popen[bytes]") -> bytes:
    assert process.stdout and select.select([process.stdout], [], [], PATIENCE)[0], "nothing was printed"
    return process.stdout.readline()


Serve = Callable[..., Server]


@pytest.fixture
def serve(binary: Path) -> Iterator[Serve]:
    """Starts servers with the given arguments, and stops them after the test."""
    with ExitStack() as running:
        def start(*arguments: str | Path, **options: Any) -> Server:
            server = Server(binary, *arguments, **options)
            running.callback(server.stop)
            return server

        yield start


@pytest.fixture(scope="session")
def tenants(binary: Path) -> Iterator[Server]:
    """One server of the `tenants` preset, with the default limits, for the tests that leave it running."""
    server = Server(binary, "--preset", "tenants", "--threads", "2")
    yield server
    server.stop()


@pytest.fixture(scope="session")
def fleet(binary: Path) -> Iterator[Server]:
    """Likewise, of the `fleet` preset."""
    server = Server(binary, "--preset", "fleet", "--threads", "2")
    yield server
    server.stop()


@dataclass
class Certificate:
    path: Path
    key: Path

    @classmethod
    def make(cls, folder: Path) -> "Certificate":
        made = cls(folder / "certificate.pem", folder / "key.pem")
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
             "-days", "2", "-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1",
             "-out", str(made.path), "-keyout", str(made.key)], check=True, capture_output=True)
        return made


@pytest.fixture(scope="session")
def certificate(tmp_path_factory: pytest.TempPathFactory) -> Certificate:
    return Certificate.make(tmp_path_factory.mktemp("tls"))


@pytest.fixture
def serve_tls(serve: Serve, certificate: Certificate) -> Serve:
    """Starts the `tenants` preset over TLS."""
    files = ("--tls-cert", certificate.path, "--tls-key", certificate.key)
    return lambda *arguments: serve("--preset", "tenants", *files, *arguments, trust=certificate.path)


@pytest.fixture(params=["plain", "tls"])
def serve_either(request: pytest.FixtureRequest, serve: Serve, serve_tls: Serve) -> Serve:
    """Starts the `tenants` preset. The test runs twice: without TLS and with it."""
    if request.param == "tls":
        return serve_tls
    return lambda *arguments: serve("--preset", "tenants", *arguments)
