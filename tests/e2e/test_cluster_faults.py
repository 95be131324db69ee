"""Clients work three nodes while all goes wrong. AMBIT_FAULT_ROUNDS and AMBIT_SEED give longer and other runs.

The seed fixes the faults and the clients' choices, but not how the threads interleave.
"""

import os
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from random import Random

import pytest

from chaos import RIVALS, Clients, Cluster
from deployment import grant, may, ok, path, put, record
from history import KEEPERS, STALENESS, History, Log, Read, Write, number, violations
from stores import MODEL, Store, eventually


def suffer(cluster, clients, random):
    for _ in range(int(os.environ.get("AMBIT_FAULT_ROUNDS", 1))):
        for fault in random.sample(Cluster.FAULTS, len(Cluster.FAULTS)):
            fault(cluster, random)
            so_far = len(clients.history.writes)
            eventually(lambda: len(clients.history.writes) >= so_far + 40)
            time.sleep(random.uniform(0, 0.2))


def grants_on(node, token, revision):
    headers = {"Authorization": f"Bearer {token}", "Ambit-Revision": revision}
    eventually(lambda: node.request("GET", "/v1/me", headers=headers).status == 200)
    reply = node.request("GET", path("grants", at="site:north", limit=1000), headers=headers)
    assert reply.headers["Ambit-Revision"] == revision and not ok(reply)["next_cursor"]
    return sorted((one["to"], one["role"]) for one in reply.json["results"])


@pytest.mark.parametrize("way", ["direct", "pgbouncer"])
def test_every_promise_holds_through_faults(binary, ambit, tmp_path, way):
    random = Random(int(os.environ.get("AMBIT_SEED", 1)))
    (tmp_path / "model.yaml").write_text(MODEL)
    with ExitStack() as running:
        cluster = Cluster(binary, running, pooled=way == "pgbouncer")
        store = Store(ambit, tmp_path, cluster.primary.url())
        store.output("import", "model.yaml")
        store.change(**put(roles={"keeper": may(["device"], ["update"], max_holders=KEEPERS)},
                           entities=[record(user) for user in RIVALS]))
        clients = Clients(cluster, store.token())
        for index in range(3):
            cluster.start(index)
        with ThreadPoolExecutor(9) as pool:
            lives = [pool.submit(life, Random(random.random()))
                     for life in [clients.grant_and_revoke, clients.compete, clients.check] * 3]
            try:
                suffer(cluster, clients, random)
            finally:
                clients.done.set()
                for life in lives:
                    life.result()
        for node in cluster.nodes:
            assert node.process.poll() is None, node.log()

        # Requests that the clients gave up on may still be in a queue, and a change waits behind them.
        store = Store(ambit, tmp_path, cluster.primary.url())
        headers = {"Authorization": f"Bearer {clients.token}", "Content-Type": "application/json"}
        for node in cluster.nodes:
            eventually(lambda: node.request("POST", "/v1/changes", {}, headers).status == 200)
        last = store.change(**put(grants=[grant("user:root", "viewer", "site:north")]))["revision"]
        stored = sorted((one["to"], one["role"]) for one in store.records("grants") if one["at"] == "site:north")
        assert [grants_on(node, clients.token, last) for node in cluster.nodes] == [stored] * 3
        store.output("audit verify")
        history, log = clients.history, Log(store.lines("audit list"))
        for node in cluster.nodes:
            node.stop()

    assert list(violations(history, log))[:10] == []
    # The run met what it is meant to meet.
    revoked = {write.user: number(write.revision) for write in history.writes if not write.gives}
    after = [read for read in history.reads if number(read.revision) >= revoked.get(read.user, float("inf"))]
    assert len(after) > 50 and any(read.allowed for read in history.reads)
    assert history.limit_refusals > 10 and log.most_keepers == KEEPERS
    print(f"{len(history.writes)} changes, {len(history.reads)} checks ({len(after)} after a revocation, "
          f"{sum(read.revision not in log.revisions for read in history.reads)} of a history that was undone), "
          f"{history.limit_refusals} refusals at the limit")


def line(entry, user, role, gives):
    one = grant(user, role)
    return {"entry": entry, "revision": f"{entry}-a", "kind": "grant",
            "before": None if gives else one, "after": one if gives else None}


LINES = [line(1, "u", "viewer", True), line(2, "u", "viewer", False)]
REVOCATION = Write("u", "viewer", False, "2-a", 10)
DENIAL = Read("u", 10, "2-a", "2-a", False)
LAGGING = Read("u", 10, None, "1-a", True)


@pytest.mark.parametrize("writes, reads, lines, found", [
    ([REVOCATION], [DENIAL, LAGGING, replace(LAGGING, revision="2-b")], LINES, []),
    ([REVOCATION], [], LINES[:1], ["lost"]),
    ([replace(REVOCATION, revision="2-b")], [], LINES, ["lost"]),
    ([replace(REVOCATION, revision="1-a")], [], LINES, ["lost"]),
    ([REVOCATION], [replace(LAGGING, asked_revision="2-a")], LINES, ["behind the revision asked for"]),
    ([REVOCATION], [replace(DENIAL, allowed=True, revision="3-b")], LINES, ["allowed after its revocation"]),
    ([REVOCATION], [replace(DENIAL, revision="2-b")], LINES, ["behind the revision asked for"]),
    ([], [replace(DENIAL, allowed=True)], LINES, ["not the answer of its revision"]),
    ([REVOCATION], [replace(LAGGING, sent=10.1 + STALENESS)], LINES, ["staler than a node may be"]),
    ([], [], [line(n, f"k{n}", "keeper", True) for n in range(KEEPERS + 1)], ["over the limit"])])
def test_the_verifier_finds_each_kind_of_broken_promise(writes, reads, lines, found):
    assert [text.partition(":")[0] for text in violations(History(writes, reads), Log(lines))] == found
