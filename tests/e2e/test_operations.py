"""Settings, logs, metrics, rate limits, load shedding and the drain."""

import json
import os
import signal
import subprocess
from contextlib import closing
from http.client import HTTPConnection

import pytest

from deployment import User, assert_forbidden, ok
from server import ALLOW, ALLOWED, ALLOWED_BODY, BATCH, DENIED, HEADERS, KEY, RESOURCES, SINGLE
from server import first_line, post_head, search
from stores import eventually, metrics_of

TENANTS = ("--preset", "tenants")


def public_url(server):
    return ok(server.request("GET", "/.well-known/authzen-configuration"))["policy_decision_point"]


def test_an_option_beats_the_environment_which_beats_the_file(serve, tmp_path):
    file = tmp_path / "ambit.yaml"
    file.write_text("public-url: https://file.test\ndecision-log: decisions.jsonl\nlog-requests: True\n"
                    "trusted-proxy: [10.0.0.1, 10.1.0.0/16]\n")
    variable = {"AMBIT_CONFIG": str(file), "AMBIT_PUBLIC_URL": "https://variable.test", "AMBIT_LOG_REQUESTS": "false"}
    from_file, from_variable = serve(*TENANTS, "--config", file), serve(*TENANTS, environment=variable)
    assert (public_url(from_file), public_url(from_variable)) == ("https://file.test", "https://variable.test")
    typed = serve(*TENANTS, "--public-url", "https://typed.test", environment=variable)
    assert public_url(typed) == "https://typed.test"
    assert ["X-Request-ID" in one.post(SINGLE, ALLOWED).headers for one in (from_file, from_variable)] == [True, False]
    assert (tmp_path / "decisions.jsonl").exists()


@pytest.mark.sqlite_only
def test_the_settings_name_the_store_of_every_command_unless_another_source_is_typed(store, ambit, tmp_path):
    (tmp_path / "ambit.yaml").write_text("data: data\nthreads: 2\n")
    assert ambit("export", "--config", tmp_path / "ambit.yaml", cwd="/").stdout == store.output("export")
    asked = ("user:ana", "read", "device:d1")
    assert ambit("check", *asked, env={"AMBIT_DATA": str(store.path)}).returncode == 0
    elsewhere = {"AMBIT_DATABASE": f"host={tmp_path}", "AMBIT_CONFIG": "ambit.yaml"}
    assert "PostgreSQL" in ambit("check", *asked, env=elsewhere).stderr
    for typed in ["--data", "data"], ["-f", "model.yaml"]:
        assert ambit("check", *typed, *asked, env=elsewhere).returncode == 0
    assert "no store was named" in ambit("export", "--data", "", env=elsewhere).stderr
    assert "cannot go with" in ambit("export", env={"AMBIT_DATA": "data", **elsewhere}).stderr


@pytest.mark.parametrize("text, naming", [
    ("treads: 2", "ambit.yaml:1:1: there is no setting `treads`\n  help: did you mean `threads`?"),
    ("threads: many", "ambit.yaml:1:10: --threads takes a whole number"),
    ("threads: 1\nthreads: 2", "duplicate"), ("threads: 1\n---\nthreads: 2", "twice"),
    ("threads:", "takes one value"), ("listen: [a, b]", "takes one value"),
    ("log-requests: yes", "takes `true` or `false`"), ("log-format: xml", "`text` or `json`"),
    ("replace-secret-key: true", "there is no setting"), ("- threads", "must be a map"), ("a: [", "ambit.yaml:"),
    ("rate-burst: 5", "goes with --rate-limit"), ("history-days: 5", "take a store")])
def test_a_bad_setting_is_named(ambit, tmp_path, text, naming):
    (tmp_path / "ambit.yaml").write_text(text)
    done = ambit("serve", *TENANTS, "--config", "ambit.yaml", env={"AMBIT_API_KEY": KEY})
    assert done.returncode == 2 and naming in done.stderr


def test_a_bad_variable_or_a_missing_file_is_named(ambit):
    assert "AMBIT_THREADS: --threads takes" in ambit("serve", *TENANTS, env={"AMBIT_THREADS": "0"}).stderr
    assert "absent.yaml" in ambit("serve", *TENANTS, env={"AMBIT_CONFIG": "absent.yaml"}).stderr


def test_each_request_is_one_line_of_json_with_its_id_and_no_secret(deploy, tmp_path):
    world = deploy("tenants", "--log-format", "json", "--log-requests", "--decision-log", tmp_path / "decisions")
    given = world.gateway.send("POST", SINGLE, ALLOWED).headers["X-Request-ID"]
    odd = 'mine "\\ \xe9 %v {}'
    User(world, "a-wrong-secret").send("GET", "/v1/entities/page:hush?token=hush", X_Request_ID=odd)
    world.server.connect().ask(b"nonsense\r\n\r\n")
    eventually(lambda: world.server.log().count("\n") == 3)
    first, second, third = map(json.loads, world.server.log().splitlines())
    assert first.pop("duration_ms") > 0 and first.pop("time").endswith("Z")
    assert first == {"level": "info", "message": "request", "request_id": given, "method": "POST", "route": SINGLE,
                     "status": 200, "peer": "127.0.0.1", "caller": "token:test-gateway"}
    assert second["request_id"] == odd.replace("\xe9", "\ufffd")
    assert (second["route"], second["status"]) == ("/v1/entities/{ref}", 401)
    assert (third["route"], third["status"], "caller" in third) == ("none", 400, False)
    assert not any(secret in world.server.log() for secret in ("hush", "a-wrong-secret", world.gateway.token))
    eventually(lambda: given in (tmp_path / "decisions").read_text())
    assert world.gateway.send("POST", SINGLE, ALLOWED).headers["X-Request-ID"] != given


@pytest.mark.sqlite_only
def test_a_problem_names_the_request_that_met_it(deploy):
    world = deploy("tenants", "--log-format", "json")
    admin = world["user:admin"]
    (world.data / "ambit.db").unlink()
    failed = admin.send("POST", "/v1/changes", {})
    line, = [one for one in map(json.loads, world.server.log().splitlines()) if "request_id" in one]
    assert (line["level"], line["request_id"]) == ("error", failed.headers["X-Request-ID"])
    assert "deleted" in line["cause"]


def test_a_log_that_nobody_reads_holds_up_no_check(binary):
    with subprocess.Popen([binary, "serve", *TENANTS, "--json", "--listen", "127.0.0.1:0", "--log-requests"],
                          env={"AMBIT_API_KEY": KEY}, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as server:
        try:
            with closing(HTTPConnection("127.0.0.1", json.loads(first_line(server))["port"], timeout=20)) as client:
                for _ in range(18_000):
                    client.request("POST", SINGLE, ALLOWED_BODY, HEADERS)
                    assert json.load(client.getresponse()) == ALLOW
                client.request("GET", "/metrics", headers=HEADERS)
                assert b"\nambit_log_dropped_total 0\n" not in client.getresponse().read()
        finally:
            server.kill()


def test_metrics_count_decisions_replies_and_time(serve):
    server = serve(*TENANTS)
    server.answer(ALLOWED)
    server.answers([ALLOWED, DENIED, DENIED, DENIED])
    server.request("POST", SINGLE, ALLOWED, {})
    server.request("GET", "/no-such-route")
    figures, single = metrics_of(server, KEY), f'method="POST",route="{SINGLE}"'
    assert [figures[f'ambit_decisions_total{{decision="{kind}"}}'] for kind in ("allow", "deny")] == [2, 3]
    assert [figures[f'ambit_http_requests_total{{{single},status="{status}"}}'] for status in (200, 401)] == [1, 1]
    assert figures[f'ambit_http_request_duration_seconds_bucket{{{single},le="+Inf"}}'] == 2
    assert figures[f"ambit_http_request_duration_seconds_sum{{{single}}}"] > 0
    assert figures['ambit_http_requests_total{method="none",route="none",status="404"}'] == 1
    assert figures["process_open_fds"] > 3 and figures["process_resident_memory_bytes"] > 1e6


def test_metrics_take_their_key_or_a_right_at_the_platform(live):
    world = live("tenants", AMBIT_METRICS_KEY="scraper")
    assert_forbidden(world["user:admin"].send("GET", "/metrics"))
    number = int(world.gateway.get("me").headers["Ambit-Revision"].partition("-")[0])
    assert [metrics_of(world.server, key)["ambit_revision"] for key in ("scraper", world.gateway.token)] == [number] * 2
    assert User(world, "scrape").send("GET", "/metrics").status == 401
    assert User(world, "scraper").send("POST", SINGLE, ALLOWED).status == 401


def test_a_caller_past_its_rate_waits_and_nobody_else_does(deploy):
    world = deploy("tenants", "--rate-limit", "1", "--rate-burst", "20")
    replies = [world.gateway.send("POST", SINGLE, ALLOWED) for _ in range(40)]
    assert [reply.status for reply in replies[:20]] == [200] * 20
    refused = [reply for reply in replies if reply.status != 200]
    refused[0].assert_error(429, "too_many_requests", "1 a second")
    assert refused[0].headers["Retry-After"] == "1"
    ok(world["user:admin"].get("me"))
    ok(world.server.request("GET", "/readyz"))
    assert metrics_of(world.server, world["user:staff"].token)["ambit_rate_limited_total"] == len(refused)
    eventually(lambda: world.gateway.send("POST", SINGLE, ALLOWED).status == 200)


@pytest.fixture(scope="module")
def haystack(tmp_path_factory):
    """Documents in which a search must weigh a long condition for every device, and finds none."""
    file = tmp_path_factory.mktemp("haystack") / "all.json"
    condition = " || ".join(f"resource.level == {n}" for n in range(1, 300))
    file.write_text(json.dumps({
        "types": {"user": {"principal": True}, "device": {"attrs": {"level": "number"}}},
        "roles": {"picky": {"permissions": [{"types": ["device"], "actions": ["read"], "when": condition}]}},
        "entities": [{"id": "user:a"}] + [{"id": f"device:{n}", "attrs": {"level": 0}} for n in range(30_000)],
        "grants": [{"to": "user:a", "role": "picky"}]}))
    return file


def begin_searches(server, count):
    body = json.dumps(search("user:a", "read", "device")).encode()
    clients = [server.connect() for _ in range(count)]
    for client in clients:
        client.send(post_head(len(body), path=RESOURCES) + body)
    return clients


def test_a_check_passes_the_queries_that_came_before_it_and_the_excess_is_shed(serve, haystack):
    server = serve("-f", haystack, "--threads", "1", "--query-threads", "1", "--max-waiting", "40")
    clients = begin_searches(server, 30)
    client = server.connect()
    assert client.ask(post_head(len(ALLOWED_BODY)) + ALLOWED_BODY).status == 200
    assert not clients[19].has_input(0)
    statuses = [one.reply().status for one in clients]
    assert statuses[:20] == [200] * 20 and set(statuses) == {200, 429}
    assert metrics_of(server, KEY)["ambit_shed_total"] == statuses.count(429)
    niceness = {os.getpriority(os.PRIO_PROCESS, int(task)) for task in os.listdir(f"/proc/{server.process.pid}/task")}
    assert len(niceness) == 2


def test_a_query_that_waited_too_long_is_shed(serve, haystack):
    server = serve("-f", haystack, "--threads", "1", "--query-threads", "1", "--queue-timeout-ms", "20")
    last = begin_searches(server, 20)[-1].reply()
    last.assert_error(503, "too_busy", "20 ms")
    assert last.headers["Retry-After"] == "1"


def test_a_large_batch_is_answered_in_its_turn_on_the_connection(tenants):
    large = json.dumps({"evaluations": [DENIED] * 1000}).encode()
    client = tenants.connect()
    client.send(post_head(len(large), path=BATCH) + large + post_head(len(ALLOWED_BODY)) + ALLOWED_BODY)
    assert (len(client.reply().json["evaluations"]), client.reply().json) == (1000, ALLOW)


def test_a_drain_fails_readiness_and_serves_on_until_a_second_signal(serve):
    server = serve(*TENANTS, "--drain-ms", "600000")
    server.process.send_signal(signal.SIGTERM)
    eventually(lambda: server.request("GET", "/readyz").status == 503)
    reply = server.post(SINGLE, ALLOWED)
    assert (reply.json, reply.headers["Connection"]) == (ALLOW, "close")
    ok(server.request("GET", "/healthz"))


def test_a_drain_ends_by_itself(serve):
    server = serve(*TENANTS, "--drain-ms", "100")
    server.process.send_signal(signal.SIGTERM)
    assert server.process.wait(20) == 0
