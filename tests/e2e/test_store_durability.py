"""Kills the server under writes, and fills its disk. AMBIT_KILLS sets the number of kills."""

import http.client
import itertools
import json
import os
import random
import resource
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from server import Server
from stores import decision, devices, eventually, post

KILLS = int(os.environ.get("AMBIT_KILLS", 5))
WRITERS = 3


class Ledger:
    """Sends changes, each of some devices with a grant on each, and keeps what became of them."""

    def __init__(self, token):
        self.token = token
        self.sizes = {}
        self.acknowledged = set()

    def send(self, server, name, size):
        self.sizes[name] = size
        entities = devices(size, name)
        grants = [{"to": "user:ana", "role": "viewer", "at": entity["id"]} for entity in entities]
        status, reply = post(server, self.token, "/v1/changes", {"put": {"entities": entities, "grants": grants}},
                             **{"Idempotency-Key": name})
        if status == 200:
            self.acknowledged.add(name)
        return status, reply

    def check(self, store):
        """Returns the names of the changes that are stored."""
        lines = store.lines("export")
        refs = [record[field] for kind, field in [("entities", "id"), ("grants", "at")]
                for line in lines for record in line.get(kind, [])]
        stored = Counter(ref.removeprefix("device:").rpartition("-")[0] for ref in refs if "-" in ref)
        assert self.acknowledged - set(stored) == set(), "acknowledged changes were lost"
        assert {name for name, count in stored.items() if count != 2 * self.sizes[name]} == set(), "changes were torn"
        store.output("audit verify")
        return set(stored)


def test_kills_under_writes_lose_no_acknowledged_change_and_tear_none(store, binary):
    ledger = Ledger(store.token())
    chance = random.Random(1)
    cut_off = []

    def write(server, prefix, sizes):
        for n in itertools.count():
            try:
                assert ledger.send(server, f"{prefix}.{n}", sizes.choice([1, 1, 1, 2, 3, 40]))[0] == 200
            except (OSError, http.client.HTTPException, json.JSONDecodeError):
                return f"{prefix}.{n}"

    for kill in range(KILLS):
        server = Server(binary, *store.place.arguments, "--threads", "2")
        with server.process, ThreadPoolExecutor(WRITERS) as pool:
            try:
                for name in cut_off:
                    assert ledger.send(server, name, ledger.sizes[name])[0] == 200
                before = len(ledger.acknowledged)
                writers = [pool.submit(write, server, f"{kill}.{n}", random.Random(chance.random()))
                           for n in range(WRITERS)]
                eventually(lambda: len(ledger.acknowledged) > before)
                time.sleep(chance.uniform(0, 0.06))
            finally:
                server.process.kill()
            cut_off = [writer.result() for writer in writers]
        # Otherwise the next server is the first to see what the crash left.
        if kill % 10 == 1:
            ledger.check(store)
    stored = ledger.check(store)
    entries = {line["entry"] for line in store.lines("audit list", "--actor", "user:root")}
    assert len(entries) == len(stored)
    print(f"{KILLS} kills, {len(ledger.acknowledged)} acknowledged changes")


@pytest.mark.sqlite_only
def test_a_full_disk_refuses_changes_until_there_is_room_and_checks_go_on(store, serve):
    ledger = Ledger(store.token())
    server = serve(*store.place.arguments)
    _, ceiling = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (300_000, ceiling))
    statuses = [ledger.send(server, f"c{n}", 3)[0] for n in range(30)]
    assert (statuses[0], statuses[-1], set(statuses)) == (200, 503, {200, 503})
    for n, status in enumerate(statuses):
        assert decision(server, ledger.token, "user:ana", "read", f"device:c{n}-0") is (status == 200)
    assert ledger.check(store) == ledger.acknowledged

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (ceiling, ceiling))
    assert {ledger.send(server, f"c{n}", 3)[0] for n in range(30)} == {200}
    assert len(ledger.check(store)) == 30


@pytest.mark.sqlite_only
def test_commands_on_a_full_disk_fail_and_leave_nothing(store, ambit, tmp_path):
    (tmp_path / "bulk.jsonl").write_text(json.dumps({"entities": devices(3000)}))
    before = store.output("export")

    def run(room, *arguments):
        result = ambit(*arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        assert (result.returncode, result.stdout) == (2, ""), result.stderr

    for room in 0, 10_000, 100_000, 500_000:
        run(room, "import", "--data", "new", "model.yaml", "bulk.jsonl")
        run(room, "import", "--data", "data", "bulk.jsonl")
    assert store.output("export") == before
    store.output("import", "bulk.jsonl")
    run(100_000, "backup", "--data", "data", "b.db")
    store.output("backup", "whole.db")
    run(100_000, "restore", "--data", "new", "whole.db")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bulk.jsonl", "data", "model.yaml", "whole.db"]


def test_an_import_that_is_killed_is_all_or_nothing(store, binary, tmp_path):
    (tmp_path / "bulk.jsonl").write_text(json.dumps({"entities": devices(100_000)}))
    log = store.path / "ambit.db-wal"
    before = len(store.records("entities"))
    with subprocess.Popen([binary, "import", *store.place.arguments, tmp_path / "bulk.jsonl"]) as process:
        eventually(lambda: process.poll() is not None or (log.exists() and log.stat().st_size > 1_000_000))
        process.kill()
    assert len(store.records("entities")) - before in (0, 100_000)
    store.output("audit verify")
