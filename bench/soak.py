#!/usr/bin/env python3
"""Puts a mixed load on three nodes, and exits with 1 unless their memory and open files stay flat."""
import argparse
import os
import random
import secrets
import statistics
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from http_rate import EVALUATION, Check, evaluation, read_checks
from report import Figure, print_table
from shared_stores import ADMIN, Client, database_of, memory_of, node_on, operate
from workloads import workload

PERSON, PASSWORD = "staff:soaker", "plum harbour seven lanterns"
SAMPLES = 200


class Load:
    """Each of its KINDS is one turn of one client, on a connection that is new."""

    def __init__(self, ports: list[int], token: str, checks: list[Check]) -> None:
        self.ports, self.token, self.checks = ports, token, checks
        self.counts: Counter[str] = Counter()
        self.done = threading.Event()

    def check(self, client: Client) -> None:
        for one in random.sample(self.checks, 100):
            if client.send("POST", EVALUATION, evaluation(one))["decision"] != one.allowed:
                raise RuntimeError(f"{one} was answered wrongly")
        client.send("POST", EVALUATION + "s", {"evaluations": list(map(evaluation, random.sample(self.checks, 1000)))})
        self.counts["checks"] += 1100

    def query(self, client: Client) -> None:
        asked = evaluation(random.choice(self.checks))
        for path in "/access/v1/search/resource", "/access/v1/search/subject", "/v1/explain":
            client.send("POST", path, asked)
        client.send("GET", "/v1/audit?scope=platform:root&limit=50")
        client.send("GET", "/metrics")
        client.send("GET", "/v1/me", status=401, Authorization="Bearer " + secrets.token_hex())
        self.counts["other reads"] += 6

    def change(self, client: Client) -> None:
        device = {"id": f"device:soak-{secrets.token_hex(8)}", "parent": f"customer:c0-{100 * random.randrange(1000)}"}
        grant = {"to": PERSON, "role": "viewer", "at": device["id"]}
        made = client.send("POST", "/v1/changes", {"put": {"entities": [device], "grants": [grant]}},
                           Idempotency_Key=device["id"])
        with closing((other := Client(random.choice(self.ports), self.token)).connection):
            other.send("POST", "/v1/changes", {"delete": {"entities": [device["id"]]}}, Ambit_Revision=made["revision"])
        client.send("GET", f"/v1/changes?after={made['revision']}&wait=1")
        self.counts["changes"] += 2

    def sign_in(self, client: Client) -> None:
        session = client.send("POST", "/v1/sign-in", {"email": PERSON, "password": PASSWORD})["token"]
        with closing((person := Client(random.choice(self.ports), session)).connection):
            person.send("GET", "/v1/me")
            person.send("POST", "/v1/sign-out")
        self.counts["sign-ins"] += 1
        self.done.wait(0.2)

    KINDS = [check, query, change, change, sign_in]

    def repeat(self, turn: Callable[["Load", Client], None]) -> None:
        try:
            while not self.done.is_set():
                with closing((client := Client(random.choice(self.ports), self.token)).connection):
                    turn(self, client)
        finally:
            self.done.set()


def figures_of(number: int, samples: list[tuple[int, int]]) -> list[Figure]:
    """The last fifth of the run against the second; the first is for warming up."""
    fifth = len(samples) // 5
    early, late = ([statistics.median(column) for column in zip(*part)]
                   for part in (samples[fifth:2 * fifth], samples[-fifth:]))
    return [Figure(f"Node {number}: resident memory", late[0], "bytes", "earlier", early[0], 1.05),
            Figure(f"Node {number}: open files", late[1], "files", "earlier", early[1], 1.1)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=600)
    seconds = parser.parse_args().seconds
    fleet = workload("100k")
    with database_of(fleet) as server, ExitStack() as running, ThreadPoolExecutor(len(Load.KINDS)) as pool:
        operate(server, "import", "-", text=f'{{"entities": [{{"id": "{PERSON}"}}]}}')
        nodes = [running.enter_context(node_on(server)) for _ in range(3)]
        load = Load([one["port"] for one in nodes], operate(server, "token", "create", ADMIN), read_checks(fleet))
        link = operate(server, "account", "recover", PERSON).partition("token=")[2]
        Client(load.ports[0], "").send("POST", "/v1/links/redeem", {"token": link, "password": PASSWORD})
        clients = [pool.submit(load.repeat, kind) for kind in Load.KINDS]
        samples: list[list[tuple[int, int]]] = []
        try:
            end = time.monotonic() + seconds
            while time.monotonic() < end and not load.done.wait(seconds / SAMPLES):
                samples.append([(memory_of(one["pid"]), len(os.listdir(f"/proc/{one['pid']}/fd"))) for one in nodes])
        finally:
            load.done.set()
        for client in clients:
            client.result()
    print(", ".join(f"{count:,} {kind}" for kind, count in load.counts.items()), file=sys.stderr)
    figures = [figure for n in range(3) for figure in figures_of(n + 1, [row[n] for row in samples])]
    return 0 if print_table(figures) else 1


if __name__ == "__main__":
    sys.exit(main())
