"""Each limit on size, on connections and on slow clients."""

import json
import os
import resource
import time
from collections.abc import Callable
from contextlib import suppress
from ssl import SSLEOFError

import pytest

from server import (ALLOW, ALLOWED, ALLOWED_BODY, BATCH, HEALTH, PATIENCE, SINGLE, Client, Serve, Server,
                    post_head)

BODY_BYTES = 8 << 20
# Longer than any test waits, so that only the deadline under test can end a connection.
NEVER = "3600000"
DEADLINES = ["handshake", "header", "body", "write", "idle"]


def only_deadline(name: str) -> list[str]:
    return [f"--{each}-timeout-ms={200 if each == name else NEVER}" for each in DEADLINES]


def eventually(holds: Callable[[], bool]) -> None:
    give_up = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < give_up
        time.sleep(0.01)


def drip(client: Client, piece: bytes) -> None:
    """Sends `piece` far more often than the deadline, until the server reacts."""
    def reacted() -> bool:
        client.send(piece)
        return client.has_input(0.01)

    eventually(reacted)


def test_the_largest_body_is_taken_and_one_more_byte_is_not_waited_for(tenants: Server) -> None:
    assert tenants.answer(ALLOWED_BODY.ljust(BODY_BYTES)) == ALLOW
    client = tenants.connect()
    reply = client.ask(post_head(BODY_BYTES + 1, "Expect: 100-continue", "X-Request-ID: large"))
    reply.assert_error(413, "body_too_large", str(BODY_BYTES))
    assert reply.headers["X-Request-ID"] == "large"
    assert client.is_closed()


def test_a_refusal_reaches_a_client_that_sends_everything_before_it_reads(serve_either: Serve) -> None:
    server = serve_either("--max-body-bytes", str(12 << 20))
    large = b" " * (12 << 20)  # More than the kernel buffers.
    server.post(SINGLE, large + b" ").assert_error(413, "body_too_large")
    server.request("POST", SINGLE, large, {}).assert_error(401, "unauthenticated")
    chunk = b"100000\r\n" + b" " * 0x100000 + b"\r\n"
    server.connect().ask(post_head(None) + chunk * 24).assert_error(413, "body_too_large")
    server.connect().ask(b"GET / HTTP/1.1\r\nA: " + large).assert_error(431, "headers_too_large")


def test_header_size(tenants: Server) -> None:
    assert tenants.request("GET", "/healthz", headers={"Cookie": "a" * 32000}).status == 200
    reply = tenants.request("GET", "/healthz", headers={"Cookie": "a" * 32768})
    reply.assert_error(431, "headers_too_large", "32768")


def test_json_nesting(tenants: Server) -> None:
    def nested(depth: int) -> bytes:
        return ALLOWED_BODY[:-1] + b',"context":' + b'{"a":' * (depth - 1) + b"1" + b"}" * depth

    assert tenants.answer(nested(64)) == ALLOW
    for depth in (65, 500_000):
        tenants.post(SINGLE, nested(depth)).assert_error(400, "nesting_too_deep", "64")


def test_batch_size(tenants: Server) -> None:
    assert tenants.answers([ALLOWED] * 10_000) == [ALLOW] * 10_000
    reply = tenants.post(BATCH, {**ALLOWED, "evaluations": [{}] * 10_001})
    reply.assert_error(413, "batch_too_large", "10000")


def test_values_in_a_context_or_in_properties(tenants: Server) -> None:
    assert tenants.answer({**ALLOWED, "context": {str(i): i for i in range(10_000)}}) == ALLOW
    too_many = {"list": [0] * 10_000}
    tenants.post(SINGLE, {**ALLOWED, "context": too_many}).assert_error(413, "too_many_values", "`context`")
    for key, part in ALLOWED.items():
        reply = tenants.post(SINGLE, {**ALLOWED, key: {**part, "properties": too_many}})
        reply.assert_error(413, "too_many_values", f"`{key}.properties`")
    bad, good = tenants.answers([{"context": too_many}, {}], **ALLOWED)
    assert (bad["decision"], bad["context"]["error"]["code"], good) == (False, "too_many_values", ALLOW)


def test_a_default_counts_once_for_each_item_that_takes_it(tenants: Server) -> None:
    body = {**ALLOWED, "context": {"a": "x" * ((1 << 20) - 17)}}  # It weighs exactly 1 MiB.
    assert tenants.answers([{}] * 64 + [{"context": {}}], **body) == [ALLOW] * 65
    tenants.post(BATCH, {**body, "evaluations": [{}] * 65}).assert_error(413, "batch_too_large", "defaults")


def test_open_connections(serve_either: Serve) -> None:
    server = serve_either("--max-connections", "2")
    first, second = server.connect(), server.connect()
    assert first.ask(HEALTH).status == second.ask(HEALTH).status == 200
    server.post(SINGLE, ALLOWED).assert_error(503, "too_many_connections", "2")
    assert first.ask(HEALTH).status == 200
    second.close()
    eventually(lambda: server.post(SINGLE, ALLOWED).status == 200)


def test_connections_far_past_the_limit_are_closed_unanswered(serve_tls: Serve) -> None:
    server = serve_tls("--max-connections", "1", "--handshake-timeout-ms", NEVER)
    served = server.connect()
    waiting_to_be_told = [server.connect(handshake=False) for _ in range(256)]
    assert server.connect(handshake=False).is_closed()
    assert not waiting_to_be_told[-1].has_input(0)
    assert served.ask(HEALTH).status == 200


def test_running_out_of_file_descriptors_only_delays_new_clients(serve: Serve) -> None:
    server = serve("--preset", "tenants", "--threads", "1")
    early = server.connect()
    assert early.ask(HEALTH).status == 200
    most = len(os.listdir(f"/proc/{server.process.pid}/fd")) + 4
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (most, most))
    *crowd, late = [server.connect() for _ in range(12)]
    late.send(HEALTH)
    eventually(lambda: "Too many open files" in server.log())
    assert early.ask(HEALTH).status == 200
    for client in crowd:
        client.close()
    assert late.reply().status == 200
    assert server.log().count("Too many open files") == 1


def test_a_client_that_never_speaks_is_closed(serve_either: Serve) -> None:
    assert serve_either(*only_deadline("header")).connect().is_closed()


@pytest.mark.parametrize("piece", [b"", b"a"], ids=["stalled", "dripping"])
@pytest.mark.parametrize("part, start", [
    ("header", b"GET /healthz HTTP/1.1\r\nSlow: "), ("body", post_head(100_000))], ids=["header", "body"])
def test_a_slow_request_times_out(serve_either: Serve, part: str, start: bytes, piece: bytes) -> None:
    client = serve_either(*only_deadline(part)).connect()
    # A whole exchange first, so that nothing of the TLS handshake is left to read.
    assert client.ask(HEALTH + start).status == 200
    drip(client, piece)
    client.reply().assert_error(408, "request_timeout", part)
    assert client.is_closed()


def test_an_idle_connection_is_closed(serve_either: Serve) -> None:
    client = serve_either(*only_deadline("idle")).connect()
    assert client.ask(HEALTH).status == 200
    assert client.is_closed()


def test_empty_lines_do_not_keep_an_idle_connection(serve: Serve) -> None:
    client = serve("--preset", "tenants", *only_deadline("idle")).connect()
    assert client.ask(HEALTH).status == 200
    with suppress(ConnectionError):
        drip(client, b"\r\n")
    assert client.is_closed()


def test_the_header_deadline_does_not_run_between_requests(serve: Serve) -> None:
    client = serve("--preset", "tenants", *only_deadline("header")).connect()
    assert client.ask(HEALTH).status == 200
    assert not client.has_input(0.4)
    assert client.ask(HEALTH).status == 200


def test_a_client_that_does_not_read_is_dropped(serve_either: Serve) -> None:
    server = serve_either(*only_deadline("write"))
    client = server.connect()
    body = json.dumps({"evaluations": [{}] * 10_000}).encode()  # Its reply is over a megabyte.
    with pytest.raises((ConnectionError, SSLEOFError)):
        for _ in range(10_000):
            client.send(post_head(len(body), path=BATCH) + body)
    assert server.answer(ALLOWED) == ALLOW


@pytest.mark.parametrize("piece", [b"", b"\0"], ids=["stalled", "dripping"])
def test_a_slow_tls_handshake_is_closed(serve_tls: Serve, piece: bytes) -> None:
    client = serve_tls(*only_deadline("handshake")).connect(handshake=False)
    client.send(b"\x16\x03\x01\x3f\xff")  # The start of a record of 16 KiB.
    with suppress(ConnectionError):
        drip(client, piece)
    assert client.is_closed()
