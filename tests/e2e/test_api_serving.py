"""Serving a store: tokens, waiting requests, stopping, the example and the decision log."""

import json
import os
import signal
import sqlite3
import subprocess
from contextlib import contextmanager

import psycopg2
import pytest

from deployment import GATEWAY, User, assert_forbidden, delete, ok, path, put, record
from server import ALLOW, ALLOWED, BATCH, DENIED, HEADERS, HEALTH, PATIENCE, SINGLE, question


def new_device(name):
    return put(entities=[record(f"device:{name}", "site:plant")])


@contextmanager
def writes_held_up(world):
    """As by a long import of the operator's."""
    if world.place.url:
        connection = psycopg2.connect(world.place.url)
        connection.cursor().execute("SELECT FROM ambit.head FOR UPDATE")
    else:
        connection = sqlite3.connect(world.data / "ambit.db", isolation_level=None)
        connection.execute("begin immediate")
    try:
        yield
    finally:
        connection.close()


def begin_write(world, user, name):
    """Returns once the server has read it: its one thread has answered a later request."""
    client = world.server.connect()
    client.send(user.raw("POST", "/v1/changes", new_device(name)))
    for _ in range(2):
        ok(world.server.request("GET", "/healthz"))
    return client


def test_only_a_live_token_is_let_in(deploy):
    sites = deploy("sites")
    token = sites["user:global"].token
    for wrong in token[:-1], token + "0", "", HEADERS["Authorization"].split()[1]:
        reply = User(sites, wrong).send("POST", SINGLE, ALLOWED)
        reply.assert_error(401, "unauthenticated")
        assert "Ambit-Revision" not in reply.headers and "Bearer" in reply.headers["WWW-Authenticate"]
    assert token not in sites.server.log()


@pytest.mark.parametrize("change", [put(entities=[record("device:press", active=False)]),
                                    put(entities=[record("site:plant", active=False)]),
                                    delete(entities=["device:press"])])
def test_a_token_stops_with_its_principal_even_in_the_middle_of_a_request(deploy, change):
    sites = deploy("sites")
    request = sites["device:press"].raw("POST", SINGLE, question("device:press", "publish", "device:press"))
    client = sites.server.connect()
    assert client.ask(request).json == ALLOW
    client.send(request[:-1])
    sites["user:global"].change(change)
    client.ask(request[-1:]).assert_error(401, "unauthenticated")


def test_pipelined_writes_and_reads_are_answered_in_order_and_see_each_other(deploy):
    sites = deploy("sites")
    admin, client = sites["user:global"], sites.server.connect()
    client.send(b"".join(
        admin.raw("POST", "/v1/changes", new_device(n)) + admin.raw("GET", path("entities", f"device:{n}"))
        + admin.raw("GET", path("entities", type="device")) + User(sites, "wrong").raw("POST", SINGLE, ALLOWED) + HEALTH
        for n in range(20)))
    for n in range(20):
        assert "revision" in ok(client.reply()) and ok(client.reply())["id"] == f"device:{n}"
        assert len(ok(client.reply())["results"]) == 6 + n
        assert client.reply().status == 401 and ok(client.reply()) == {"status": "ok"}


def test_a_write_that_waits_holds_up_no_check_and_the_queue_has_its_limits(deploy):
    sites = deploy("sites", "--max-waiting", "4")
    users = [sites[ref] for ref in ("user:global", "user:plant-admin", "user:plant-user")]
    with writes_held_up(sites):
        clients = [begin_write(sites, users[0], n) for n in range(2)]
        reply = users[0].send("POST", "/v1/changes", new_device("late"))
        reply.assert_error(429, "too_many_requests")
        assert reply.headers["Retry-After"] == "1"
        clients += [begin_write(sites, users[1], n) for n in range(2)]
        users[2].send("POST", "/v1/changes", new_device("late")).assert_error(503, "too_busy")
        assert sites.allows("user:plant-user", "read", "device:press") and users[2].results("entities")
        assert not any(client.has_input(0) for client in clients)
    assert [client.reply().status for client in clients] == [200, 200, 403, 403]
    assert sites.entity("device:late") is None


def test_a_write_in_the_queue_fails_if_its_token_is_revoked_meanwhile(deploy):
    sites = deploy("sites")
    admin = sites["user:global"]
    issued, = admin.change(put(tokens=["user:global"]))["tokens"]
    with writes_held_up(sites):
        revocation = sites.server.connect()
        revocation.send(admin.raw("DELETE", path("tokens", issued["id"])))
        ok(admin.get("me"))
        queued = begin_write(sites, User(sites, issued["token"]), "late")
    assert (revocation.reply().status, queued.reply().status, sites.entity("device:late")) == (200, 401, None)


def test_a_client_that_leaves_does_not_undo_or_upset_its_write(deploy):
    sites = deploy("sites")
    admin = sites["user:global"]
    with writes_held_up(sites):
        begin_write(sites, admin, "orphan").close()
    admin.change(new_device("next"))
    assert sites.entity("device:orphan")


def test_a_stop_finishes_the_writes_in_flight(deploy):
    sites = deploy("sites", "--stop-timeout-ms", "3600000")
    admin = sites["user:global"]
    with writes_held_up(sites):
        clients = [begin_write(sites, admin, n) for n in range(3)]
        idle = sites.server.connect()
        idle.ask(HEALTH)
        sites.server.process.send_signal(signal.SIGTERM)
        assert idle.is_closed()
    for client in clients:
        reply = client.reply()
        assert (reply.status, reply.headers["Connection"]) == (200, "close")
        client.close()
    assert sites.server.process.wait(PATIENCE) == 0 and sites.entity("device:2")


def test_a_stop_that_runs_out_of_time_drops_the_queue(deploy):
    sites = deploy("sites", "--stop-timeout-ms", "50")
    admin = sites["user:global"]
    with writes_held_up(sites):
        clients = [begin_write(sites, admin, n) for n in range(2)]
        sites.server.process.send_signal(signal.SIGTERM)
        assert all(client.is_closed() for client in clients)
    assert sites.server.process.wait(PATIENCE) == 0


def test_without_a_store_a_write_is_refused_with_the_remedy(tenants):
    tenants.post("/v1/changes", put(entities=[record("tenant:new")])).assert_error(409, "read_only", "--data")


@pytest.mark.parametrize("arguments, naming", [
    (["--data", "absent"], "absent"), (["--data", "absent", "--preset", "fleet"], "--data"),
    (["--data", "absent", "--decision-log", "absent/log"], "absent/log")])
def test_a_bad_store_or_log_is_named(ambit, arguments, naming):
    done = ambit("serve", "--listen", "127.0.0.1:0", *arguments)
    assert done.returncode == 2 and naming in done.stderr


@pytest.mark.parametrize("preset", ["customers", "fleet", "orgs", "sites", "tenants", "workgroups"])
def test_the_example_works_and_its_token_ends_with_the_server(deploy, serve, preset):
    world = deploy(preset, "--print-example")
    example = world.server.announced["example"]
    assert subprocess.check_output(["sh", "-c", example["command"]], stderr=subprocess.DEVNULL) == b'{"decision":true}'
    lent = User(world, example["command"].split("Bearer ")[1].split("'")[0])
    world.server.process.terminate()
    assert world.server.process.wait(PATIENCE) == 0
    world.server = serve(*world.place.arguments)
    assert lent.get("me").status == 401


def test_the_decision_log_has_each_evaluation(deploy, tmp_path):
    log = tmp_path / "decisions.jsonl"
    world = deploy("tenants", "--decision-log", log)
    reply = world.gateway.send("POST", SINGLE, ALLOWED, X_Request_ID="r-1")
    world.gateway.ask({"evaluations": [{}, DENIED, ALLOWED], "options": {"evaluations_semantic": "execute_all"}}, BATCH)
    for caller in world.gateway, world["user:staff"]:
        assert caller.read("decision-log") == {"enabled": True, "dropped": 0}
    assert_forbidden(world["user:admin"].get("decision-log"))
    world.server.process.terminate()
    world.server.process.wait(PATIENCE)
    lines = [json.loads(line) for line in log.read_text().splitlines()]
    assert [(line["subject"], line["decision"], line["caller"]) for line in lines] == [
        ("user:editor", True, GATEWAY), ("user:viewer", False, GATEWAY), ("user:editor", True, GATEWAY)]
    assert (lines[0]["request_id"], lines[0]["revision"]) == ("r-1", reply.headers["Ambit-Revision"])


def test_a_decision_log_that_takes_nothing_holds_up_no_check_and_counts(serve, tmp_path):
    log = tmp_path / "pipe"
    os.mkfifo(log)
    reader = os.open(log, os.O_RDONLY | os.O_NONBLOCK)
    try:
        server = serve("--preset", "tenants", "--decision-log", log)
        for _ in range(3):
            assert len(server.answers([{}] * 10_000, **question("user:" + "a" * 1000, "read", "page:home"))) == 10_000
        assert 0 < server.request("GET", "/v1/decision-log").json["dropped"] < 30_000
    finally:
        os.close(reader)
