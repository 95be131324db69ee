"""Three nodes on a primary and its synchronous standby, the clients that work them, and what befalls them."""

import http.client
import itertools
import json
import signal
import threading
import time
from contextlib import ExitStack, closing, suppress
from types import SimpleNamespace
from urllib.parse import urlsplit

import postgres
from deployment import delete, grant, put, record
from history import STALENESS, History, Read, Write
from server import SINGLE, Server, question
from stores import eventually
from wire import CUTS, Wire

TIMEOUT_MS = 1000
RIVALS = [f"user:rival-{n}" for n in range(5)]


class Cluster:
    def __init__(self, binary, running: ExitStack, pooled):
        self.binary, self.running = binary, running
        self.primary = running.enter_context(postgres.postgres(fsync="off", synchronous_standby_names="*"))
        self.standby = running.enter_context(postgres.standby_of(self.primary))
        hosts = [self.primary, self.standby]
        # As an address that moves to whichever server is the primary, for the pooler.
        self.to_primary = running.enter_context(closing(Wire(self.primary)))
        if pooled:
            url = urlsplit(running.enter_context(postgres.pgbouncer(self.primary, self.to_primary.port)))
            hosts = [SimpleNamespace(port=url.port, password=url.password)]
        self.wires = [[running.enter_context(closing(Wire(host))) for host in hosts] for _ in range(3)]
        self.nodes = [None] * 3

    def start(self, index):
        first, *others = self.wires[index]
        self.nodes[index] = Server(self.binary, "--database", first.url(*others), "--threads", "1",
                                   "--database-timeout-ms", TIMEOUT_MS, "--max-staleness-ms", STALENESS * 1000)
        self.running.callback(self.nodes[index].process.kill)

    def kill_node(self, random):
        index = random.randrange(3)
        self.nodes[index].process.kill()
        self.nodes[index].process.communicate()
        time.sleep(random.uniform(0, 0.3))
        self.start(index)

    def freeze_node(self, random):
        process = random.choice(self.nodes).process
        process.send_signal(signal.SIGSTOP)
        time.sleep(STALENESS + random.uniform(0.2, 0.6))
        process.send_signal(signal.SIGCONT)

    def cut_node_off(self, random):
        wires = random.choice(self.wires)
        for wire in wires:
            wire.connected.clear()
        time.sleep(STALENESS + random.uniform(0.5, 1))
        for wire in wires:
            wire.connected.set()

    def cut_commits(self, random):
        wires = [wire for pair in self.wires for wire in pair if wire.target is not self.standby]
        for wire in wires:
            wire.plans += random.sample(CUTS, len(CUTS))
        eventually(lambda: not any(wire.plans for wire in wires))

    def restart_postgres(self, random):
        self.primary.stop(crash=False)
        time.sleep(random.uniform(0, 0.3))
        self.primary.start()

    def crash_postgres(self, random):
        self.primary.stop()
        time.sleep(random.uniform(0, 0.3))
        self.primary.start()

    def promote_standby(self, random):
        """The standby is away at first, so the primary has commits that must never be acknowledged."""
        self.standby.stop()
        time.sleep(random.uniform(0.1, 0.3))
        self.primary.stop()
        self.primary.start()
        time.sleep(random.uniform(1, 1.5))
        self.primary.stop()
        self.standby.start()
        self.standby.promote()
        former, self.primary = self.primary, self.standby
        self.to_primary.target = self.primary
        self.standby = self.running.enter_context(postgres.standby_of(self.primary))
        for wire in itertools.chain(*self.wires):
            if wire.target is former:
                wire.target = self.standby

    FAULTS = [kill_node, freeze_node, cut_node_off, cut_commits, restart_postgres, crash_postgres, promote_standby]


class Clients:
    """Each method that takes a `random` is the life of one thread."""

    def __init__(self, cluster, token):
        self.cluster, self.token = cluster, token
        self.history = History()
        self.done = threading.Event()
        self._numbers = itertools.count()

    def send(self, random, path, body, **headers):
        """To any node. The status is None if no reply came."""
        address = random.choice(self.cluster.nodes).address
        with suppress(OSError, http.client.HTTPException), \
                closing(http.client.HTTPConnection(*address, timeout=0.5)) as connection:
            connection.request("POST", path, json.dumps(body),
                               {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json", **headers})
            response = connection.getresponse()
            reply = json.loads(response.read())
            assert response.status in (200, 503) or "keeper" in reply["error"], reply
            return response.status, reply, response.headers["Ambit-Revision"]
        return None, None, None

    def write(self, random, user, role, gives, entities=()):
        """Tries until it has an answer. False if the clients are done first."""
        grants = [grant(user, role, "site:north")]
        body = put(entities=list(entities), grants=grants) if gives else delete(grants=grants)
        key = f"key-{next(self._numbers)}"
        while not self.done.wait(0.005):
            status, reply, _ = self.send(random, "/v1/changes", body, **{"Idempotency-Key": key})
            if status == 200:
                self.history.writes.append(Write(user, role, gives, reply["revision"], time.monotonic()))
            self.history.limit_refusals += status == 409 and reply["code"] == "holder_limit"
            if status not in (None, 503):
                return True
        return False

    def grant_and_revoke(self, random):
        while not self.done.is_set():
            user = f"user:u{next(self._numbers)}"
            if self.write(random, user, "viewer", True, [record(user)]):
                self.write(random, user, "viewer", False)

    def compete(self, random):
        while self.write(random, random.choice(RIVALS), "keeper", random.random() < 0.6):
            pass

    def check(self, random):
        while not self.done.wait(0.003):
            recent = [write for write in self.history.writes[-random.choice([5, 200]):] if write.role == "viewer"]
            if not recent:
                continue
            write, sent = random.choice(recent), time.monotonic()
            asked = random.choice([write.revision, None])
            status, reply, revision = self.send(random, SINGLE, question(write.user, "read", "device:d1"),
                                                **({"Ambit-Revision": asked} if asked else {}))
            if status == 200:
                self.history.reads.append(Read(write.user, sent, asked, revision, reply["decision"]))
