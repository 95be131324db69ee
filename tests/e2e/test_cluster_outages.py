"""A node whose database is away, slow, replaced or not what it should be."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.request import urlopen

import psycopg2
import pytest

import postgres as throwaway
from deployment import delete, ok, put, record
from server import PATIENCE, ROOT, SECRET_KEY
from stores import ANA_VIEWS, MODEL, Store, decision, eventually, metrics_of, post
from wire import Wire

ANA_READS = ("user:ana", "read", "device:d1")
REVOKE = delete(grants=[ANA_VIEWS])
QUICK = ("--threads", "1", "--database-timeout-ms", "500")


def store_in(server, ambit, tmp_path):
    (tmp_path / "model.yaml").write_text(MODEL)
    made = Store(ambit, tmp_path, server.url())
    made.output("import", "model.yaml")
    return made


@pytest.fixture
def shared(postgres, ambit, tmp_path):
    yield store_in(postgres, ambit, tmp_path)
    postgres.sql("DROP SCHEMA IF EXISTS ambit CASCADE")


@pytest.fixture
def wire(postgres):
    with closing(Wire(postgres)) as made:
        yield made


def is_ready(node):
    return node.request("GET", "/readyz").status == 200


def test_cut_off_it_answers_for_its_time_then_allows_nothing_and_then_recovers(shared, wire, serve):
    token = shared.token()
    node = serve("--database", wire.url(), *QUICK, "--max-staleness-ms", "6000", environment={"AMBIT_METRICS_KEY": "m"})
    wire.connected.clear()
    shared.change(**REVOKE)
    eventually(lambda: "the store cannot be read" in node.log())
    assert decision(node, token, *ANA_READS) is True and is_ready(node)
    assert post(node, token, "/v1/changes", put(entities=[record("user:new")]))[0] == 503

    eventually(lambda: not is_ready(node))
    assert decision(node, token, *ANA_READS) == decision(node, token, "user:root", "read", "device:d1") == 503
    node.request("GET", "/metrics", headers={"Authorization": f"Bearer {token}"}).assert_error(503, "not_ready")
    figures = metrics_of(node, "m")
    assert figures["ambit_ready"] == 0 and figures["ambit_lag_seconds"] > 6 and figures["ambit_store_errors_total"] > 0
    ok(node.request("GET", "/healthz"))

    wire.connected.set()
    eventually(lambda: is_ready(node))
    assert decision(node, token, *ANA_READS) is False
    eventually(lambda: "the store can be read again" in node.log())
    assert "user:new" not in shared.output("export") and wire.target.password not in node.log()


def test_a_node_that_thaws_gives_no_answer_from_before_it_froze(shared, serve):
    token = shared.token()
    node = serve(*shared.place.arguments, *QUICK, "--max-staleness-ms", "500")
    node.process.send_signal(signal.SIGSTOP)
    with ThreadPoolExecutor() as pool:
        try:
            shared.change(**REVOKE)
            answers = [pool.submit(decision, node, token, *ANA_READS) for _ in range(4)]
            time.sleep(0.6)
        finally:
            node.process.send_signal(signal.SIGCONT)
        assert {answer.result() for answer in answers} <= {False, 503}


@pytest.mark.parametrize("cut, status", [("unsent", 503), ("answered", 200)])
def test_after_a_cut_in_a_commit_the_node_finds_out_what_happened(shared, wire, serve, cut, status):
    token = shared.token()
    node = serve("--database", wire.url(), *QUICK)
    wire.plans.append(cut)
    assert post(node, token, "/v1/changes", REVOKE, **{"Idempotency-Key": "k"})[0] == status
    assert wire.spoiled == 1 and decision(node, token, *ANA_READS) is (status == 503)
    assert ("nothing was changed" in node.log()) == (status == 503)
    assert post(node, token, "/v1/changes", REVOKE, **{"Idempotency-Key": "k"})[0] == 200
    assert [line["entry"] for line in shared.lines("audit list", "--kind", "grant") if not line["after"]] == [3]


@pytest.mark.parametrize("silence", ["held", "halved"])
def test_a_node_that_falls_silent_with_the_lock_loses_it(shared, wire, serve, silence):
    token = shared.token()
    silent, other = serve("--database", wire.url(), *QUICK), serve(*shared.place.arguments, *QUICK)
    wire.plans.append(silence)
    with ThreadPoolExecutor() as pool:
        lost = pool.submit(post, silent, token, "/v1/changes", put(entities=[record("user:lost")]))
        eventually(lambda: wire.spoiled)
        silent.process.send_signal(signal.SIGSTOP)
        try:
            assert post(other, token, "/v1/changes", REVOKE)[0] == 200
        finally:
            silent.process.send_signal(signal.SIGCONT)
        assert lost.result()[0] == 503
    assert "user:lost" not in shared.output("export")


def test_a_command_that_is_only_slow_keeps_its_transaction(shared, binary):
    shared.change(**put(entities=[record(f"user:u{n}") for n in range(20_000)]))
    with subprocess.Popen([binary, "export", *shared.place.arguments, "--database-timeout-ms", "1000"],
                          stdout=subprocess.PIPE) as export:
        time.sleep(2.5)
        assert export.stdout.read().count(b'"user:u') == 20_000 and export.wait() == 0


def test_a_long_write_elsewhere_makes_no_node_stale_and_holds_up_no_throttle(shared, serve, postgres):
    token = shared.token()
    node = serve(*shared.place.arguments, *QUICK, "--max-staleness-ms", "2000")
    with closing(psycopg2.connect(postgres.url())) as holder, ThreadPoolExecutor() as pool:
        holder.cursor().execute("SELECT FROM ambit.head FOR UPDATE")
        change = pool.submit(post, node, token, "/v1/changes", REVOKE)
        guess = pool.submit(post, node, token, "/v1/sign-in", {"email": "user:ana", "password": "a guess"})
        eventually(lambda: postgres.sql("SELECT count(*) FROM ambit.account_rows WHERE kind = 'strikes'") == "2")
        time.sleep(2.5)
        assert decision(node, token, *ANA_READS) is True and not change.done()
        holder.rollback()
        assert (change.result()[0], guess.result()[0]) == (200, 401)


def test_it_follows_a_dump_that_is_restored_beneath_it(shared, serve, postgres):
    token, dump = shared.token(), postgres.folder / "dump"
    postgres.client("pg_dump", "--format=custom", "--schema=ambit", "--file", dump, "postgres")
    node = serve(*shared.place.arguments, *QUICK, environment={"AMBIT_METRICS_KEY": "m"})
    lost = {"Ambit-Revision": post(node, token, "/v1/changes", REVOKE)[1]["revision"]}
    assert decision(node, token, *ANA_READS, **lost) is False
    postgres.client("pg_restore", "--clean", "--if-exists", "--single-transaction", "--dbname=postgres", dump)
    for n in range(3):
        shared.change(**put(entities=[record(f"user:u{n}")]))
    eventually(lambda: decision(node, token, *ANA_READS) is True)
    # The log is past its number again, but without it.
    assert decision(node, token, *ANA_READS, **lost) == 503
    assert metrics_of(node, "m")["ambit_store_reloads_total"] == 1


def test_nothing_is_acknowledged_that_the_synchronous_standby_lacks(ambit, serve, tmp_path):
    with throwaway.postgres(fsync="off", synchronous_standby_names="*", synchronous_commit="off") as primary, \
            throwaway.standby_of(primary) as standby:
        store = store_in(primary, ambit, tmp_path)
        refused = ambit("export", "--database", standby.url() + "?target_session_attrs=any")
        assert refused.returncode == 2 and "read-only" in refused.stderr
        token = store.token()
        node = serve("--database", primary.url("postgres", standby), *QUICK)
        standby.stop()
        assert post(node, token, "/v1/changes", REVOKE, **{"Idempotency-Key": "k"})[0] == 503
        # After a restart the primary shows the commit, although it is still the only one to have it.
        primary.stop()
        primary.start()
        eventually(lambda: decision(node, token, *ANA_READS) is False)
        assert post(node, token, "/v1/changes", REVOKE, **{"Idempotency-Key": "k"})[0] == 503
        primary.stop()
        standby.start()
        standby.promote()
        eventually(lambda: decision(node, token, *ANA_READS) is True)
        with throwaway.standby_of(standby):
            eventually(lambda: post(node, token, "/v1/changes", REVOKE, **{"Idempotency-Key": "k"})[0] == 200)
            assert decision(node, token, *ANA_READS) is False


def test_a_commit_whose_wait_for_a_standby_is_cancelled_is_not_acknowledged(ambit, serve, tmp_path):
    with throwaway.postgres(fsync="off", synchronous_standby_names="*") as primary, \
            throwaway.standby_of(primary) as standby, ThreadPoolExecutor() as pool:
        token = store_in(primary, ambit, tmp_path).token()
        node = serve("--database", primary.url())
        standby.stop()
        change = pool.submit(post, node, token, "/v1/changes", REVOKE)
        while not change.done():
            primary.sql("SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'")
        assert change.result()[0] == 503 and "user request; the outcome of the change is unknown" in node.log()


def test_a_newer_format_is_refused_and_makes_a_running_node_stale(shared, serve, postgres):
    node = serve(*shared.place.arguments, *QUICK, "--max-staleness-ms", "500")
    postgres.sql("UPDATE ambit.head SET format = 2")
    assert "newer version" in shared.run("export").stderr
    eventually(lambda: not is_ready(node))


def test_a_node_needs_the_key_that_the_first_one_had(shared, serve):
    def refusal(**key):
        done = shared.run("serve", "--listen", "127.0.0.1:0", env=key)
        assert done.returncode == 2
        return done.stderr

    assert "AMBIT_SECRET_KEY is not set" in refusal()
    serve(*shared.place.arguments)
    assert "is not the key" in refusal(AMBIT_SECRET_KEY="00" * 32)
    serve(*shared.place.arguments, "--replace-secret-key", environment={"AMBIT_SECRET_KEY": "00" * 32})
    assert "is not the key" in refusal(AMBIT_SECRET_KEY=SECRET_KEY)


@pytest.mark.parametrize("url, naming", [
    ("postgresql://ambit:hunter2@{host}/postgres", "password authentication failed"),
    ("postgresql://ambit:hunter2%zz@{host}/postgres", "cannot be read"),
    ("postgresql://ambit:a@hunter2@{host}/postgres", "cannot be read"),
    ("postgresql://ambit:hunter2/a@{host}/postgres", "cannot be read"),
    ("mysql://ambit:hunter2@{host}/postgres", "cannot be read"),
    ("mysql://ambit:hunter2@{host}/postgres?ssl=1", "cannot be read"),
    ("postgresql://ambit:{password}@{host}/absent", '"absent" does not exist'),
    ("postgresql://ambit:{password}@{host}/template1", "there is no store in the database")])
def test_a_bad_url_is_named_without_its_password(ambit, postgres, url, naming):
    done = ambit("export", "--database", url.format(host=f"127.0.0.1:{postgres.port}", password=postgres.password))
    assert done.returncode == 2 and naming in done.stderr
    assert "hunter2" not in done.stderr and postgres.password not in done.stderr


def test_a_user_with_no_rights_beyond_the_schema_can_run_it(ambit, postgres, serve):
    postgres.sql("CREATE USER plain PASSWORD 'p'")
    postgres.sql("CREATE DATABASE plain ENCODING LATIN1 TEMPLATE template0 LOCALE_PROVIDER libc")
    postgres.sql("CREATE SCHEMA ambit AUTHORIZATION plain", "plain")
    store = Store(ambit, ROOT, f"postgresql://plain:p@127.0.0.1:{postgres.port}/plain")
    store.output("import", "--preset", "tenants")
    change = put(entities=[record("user:😀")])
    assert post(serve(*store.place.arguments), store.token("user:staff"), "/v1/admin/changes", change)[0] == 200
    assert "user:😀" in store.output("export")


def test_the_sample_cluster_answers_its_example_and_leaves_nothing(binary):
    with subprocess.Popen([sys.executable, ROOT / "scripts" / "cluster.py", "--port", "0", "--program", binary],
                          stdout=subprocess.PIPE, text=True) as cluster:
        try:
            said = ""
            while "Ctrl-C" not in said and (line := cluster.stdout.readline()):
                said += line
            urls = [line.split()[2] for line in said.splitlines() if line.startswith("node ")]
            assert len(set(urls)) == 3 and all(urlopen(url + "/readyz").status == 200 for url in urls)
            example = said.split("Ask the third:\n")[1].split("\n\n")[0]
            assert urls[2] in example and json.loads(subprocess.check_output(example, shell=True))["decision"]
            config = said.split("AMBIT_CONFIG=")[1].split()[0]
        finally:
            cluster.terminate()
        assert cluster.wait(PATIENCE) == 0 and not os.path.exists(config)
