"""Routing, authentication and HTTP itself."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import pytest

from server import (ACTIONS, ALLOW, ALLOWED, ALLOWED_BODY, BATCH, DENIED, HEADERS, HEALTH, KEY, METADATA,
                    RESOURCES, SINGLE, SUBJECTS, Serve, Server, post_head)


@pytest.mark.parametrize("path", [SINGLE, BATCH])
@pytest.mark.parametrize("credentials", [None, "Bearer", "Bearer wrong", f"Bearer {KEY}x", f"Basic {KEY}"])
def test_decisions_take_the_key(tenants: Server, path: str, credentials: str | None) -> None:
    headers = {"Content-Type": "application/json", **({"Authorization": credentials} if credentials else {})}
    reply = tenants.request("POST", path, ALLOWED, headers)
    reply.assert_error(401, "unauthenticated", "key")
    assert reply.headers["WWW-Authenticate"].startswith("Bearer")
    assert KEY.encode() not in reply.body


@pytest.mark.parametrize("path, status", [("/healthz", "ok"), ("/readyz", "ready"), ("/healthz?a=b", "ok")])
def test_health_takes_no_key(tenants: Server, path: str, status: str) -> None:
    reply = tenants.request("GET", path, headers={})
    assert (reply.status, reply.json) == (200, {"status": status})
    assert reply.headers["Cache-Control"] == "no-store"
    date = datetime.strptime(reply.headers["Date"], "%a, %d %b %Y %H:%M:%S GMT")
    assert abs(date - datetime.utcnow()) < timedelta(minutes=10)


def test_metadata_comes_from_the_public_url_and_never_from_host(serve: Serve) -> None:
    server = serve("--preset", "tenants", "--public-url", "https://pdp.example/authz/")
    spoofed = {"Host": "other.example", "X-Forwarded-Host": "other.example"}
    assert server.request("GET", METADATA, headers=spoofed).json == {
        "policy_decision_point": "https://pdp.example/authz",
        "access_evaluation_endpoint": "https://pdp.example/authz" + SINGLE,
        "access_evaluations_endpoint": "https://pdp.example/authz" + BATCH,
        "search_resource_endpoint": "https://pdp.example/authz" + RESOURCES,
        "search_subject_endpoint": "https://pdp.example/authz" + SUBJECTS,
        "search_action_endpoint": "https://pdp.example/authz" + ACTIONS,
    }


def test_every_advertised_endpoint_exists(tenants: Server) -> None:
    metadata = tenants.request("GET", METADATA, headers={"Host": "other.example"}).json
    base = metadata.pop("policy_decision_point")
    assert base == tenants.announced["url"] and metadata
    for url in metadata.values():
        assert tenants.post(url.removeprefix(base), ALLOWED).status == 200


@pytest.mark.parametrize("path", ["/", SINGLE + "/", SINGLE.upper(), "/healthz/.." + SINGLE, '/"quoted"'])
def test_any_other_path_is_not_found(tenants: Server, path: str) -> None:
    tenants.post(path, ALLOWED).assert_error(404, "not_found", path)


@pytest.mark.parametrize("method, path, allowed", [
    ("GET", SINGLE, "POST"), ("BREW", BATCH, "POST"), ("POST", "/healthz", "GET, HEAD")])
def test_another_method_is_told_the_right_ones(tenants: Server, method: str, path: str, allowed: str) -> None:
    reply = tenants.request(method, path)
    reply.assert_error(405, "method_not_allowed", method)
    assert reply.headers["Allow"] == allowed


@pytest.mark.parametrize("path, status", [("/healthz", 200), ("/nowhere", 404), (SINGLE, 405)])
def test_head_gets_no_body(tenants: Server, path: str, status: int) -> None:
    client = tenants.connect()
    client.send(f"HEAD {path} HTTP/1.1\r\nHost: test\r\n\r\n".encode() + HEALTH)
    head = client.reply(has_body=False)
    assert head.status == status and int(head.headers["Content-Length"]) > 0
    assert client.reply().json == {"status": "ok"}


def test_the_request_id_is_echoed_on_answers_and_errors(tenants: Server) -> None:
    marked = {"x-request-id": 'id "7" %0d%0a {}'}
    replies = [tenants.request("POST", SINGLE, ALLOWED, {**HEADERS, **marked}),
               tenants.request("POST", SINGLE, {}, {**HEADERS, **marked}),
               tenants.request("POST", SINGLE, ALLOWED, marked),
               tenants.request("GET", "/nowhere", None, marked)]
    assert [reply.status for reply in replies] == [200, 400, 401, 404]
    assert {reply.headers["X-Request-ID"] for reply in replies} == set(marked.values())
    assert "X-Request-ID" not in tenants.post(SINGLE, ALLOWED).headers


@pytest.mark.parametrize("separator, status", [("\r", 400), ("\n", 400), ("\0", 400), ("\r\n ", 200)])
def test_a_request_id_cannot_add_a_header(tenants: Server, separator: str, status: int) -> None:
    head = post_head(len(ALLOWED_BODY), f"X-Request-ID: a{separator}Injected: b")
    reply = tenants.connect().ask(head + ALLOWED_BODY)
    assert reply.status == status
    assert "Injected" not in reply.headers and "\n" not in reply.headers.get("X-Request-ID", "")


def test_pipelined_requests_are_answered_in_order(serve_either: Serve) -> None:
    bodies = [ALLOWED_BODY, json.dumps(DENIED).encode(), b"{"] * 50
    client = serve_either().connect()
    client.send(b"".join(post_head(len(body), f"X-Request-ID: {i}") + body for i, body in enumerate(bodies)))
    replies = [client.reply() for _ in bodies]
    assert [int(reply.headers["X-Request-ID"]) for reply in replies] == list(range(len(bodies)))
    assert [reply.json.get("decision") for reply in replies] == [True, False, None] * 50


def test_a_chunked_body_follows_100_continue(tenants: Server) -> None:
    client = tenants.connect()
    assert client.ask(post_head(None, "Expect: 100-continue")).status == 100
    for piece in (ALLOWED_BODY[:9], ALLOWED_BODY[9:], b""):
        client.send(b"%x\r\n%s\r\n" % (len(piece), piece))
    assert client.reply().json == ALLOW
    assert client.ask(HEALTH).status == 200


def test_a_client_that_has_finished_sending_is_still_answered(tenants: Server) -> None:
    client = tenants.connect()
    client.send(post_head(len(ALLOWED_BODY)) + ALLOWED_BODY)
    client.socket.shutdown(socket.SHUT_WR)
    assert client.reply().json == ALLOW
    assert client.is_closed()


def test_a_body_that_is_cut_short_is_never_judged(tenants: Server) -> None:
    client = tenants.connect()
    client.send(post_head(len(ALLOWED_BODY) + 1) + ALLOWED_BODY)
    client.socket.shutdown(socket.SHUT_WR)
    assert client.is_closed()


@pytest.mark.parametrize("data", [b"\x16\x03\x01\x02\x00", b"PRI * HTTP/2.0\r\n\r\n", b"GET / HTTP/1.1\n\n"])
def test_what_is_not_http_1_is_refused_and_closed(tenants: Server, data: bytes) -> None:
    client = tenants.connect()
    client.ask(data).assert_error(400, "malformed_request", "HTTP/1.1")
    assert client.is_closed()


def test_concurrent_clients_get_their_own_answers(serve: Serve) -> None:
    server = serve("--preset", "tenants", "--threads", "4")

    def decisions(number: int) -> set[bool]:
        body = json.dumps(DENIED if number % 3 else ALLOWED).encode()
        client = server.connect()
        return {client.ask(post_head(len(body)) + body).json["decision"] for _ in range(100)}

    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(decisions, range(12))) == [{True}, {False}, {False}] * 4
