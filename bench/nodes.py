#!/usr/bin/env python3
"""Measures nodes on PostgreSQL, and exits with 1 if a target is missed. docs/performance.md has the method."""
import argparse
import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from http_rate import EVALUATION, HOST, Check, Target, ambit_on_store, evaluation, free_port, rates_in_turns
from http_rate import read_checks, serving, verify
from postgres import Postgres
from report import Figure, print_table
from shared_stores import ADMIN, KEYS, Client, database_of, memory_of, node_on, operate
from stores import CALLER, store_of
from workloads import BUILD, workload

REVOCATIONS = 2000
PROBE = "service:probe"


def time_in_process(server: Postgres, *more: Path) -> dict[str, float]:
    printed = subprocess.check_output([BUILD / "ambit_cluster_bench", server.url(), *more])
    figures: dict[str, float] = json.loads(printed)
    return figures


def rates_over_http(server: Postgres, fleet: Path, store: Path) -> dict[str, float]:
    port, token = free_port(), operate(server, "token", "create", CALLER)
    command = [str(BUILD / "ambit"), "serve", "--database", server.url(), "--threads=1", f"--listen={HOST}:{port}"]
    with serving(command, port, KEYS) as pid, ambit_on_store(store) as on_sqlite:
        return rates_in_turns({"postgres": Target(pid, port, key=token), "sqlite": on_sqlite}, read_checks(fleet), 9, 2)


def revocation_times(writer: Client, readers: list[Client]) -> list[float]:
    """Seconds from sending each revocation to one node until all the others deny, unasked for a revision."""
    def await_answer(check: Check, wanted: bool) -> None:
        for reader in readers:
            while reader.send("POST", EVALUATION, evaluation(check))["decision"] != wanted:
                pass

    writer.send("POST", "/v1/changes", {"put": {"entities": [{"id": PROBE}]}})
    times = []
    for device in random.sample(range(1_000_000), REVOCATIONS):
        check = Check(PROBE, "read", f"device:d{device}", False)
        grant = {"to": check.subject, "role": "viewer", "at": check.resource}
        writer.send("POST", "/v1/changes", {"put": {"grants": [grant]}})
        await_answer(check, True)
        start = time.perf_counter()
        writer.send("POST", "/v1/changes", {"delete": {"grants": [grant]}})
        await_answer(check, False)
        times.append(time.perf_counter() - start)
    return times


def speed_figures() -> list[Figure]:
    fleet = workload("1m")
    with database_of(fleet) as server:
        with store_of(fleet) as store:
            alone, http = time_in_process(server, fleet, store), rates_over_http(server, fleet, store)
        token = operate(server, "token", "create", ADMIN)
        with node_on(server) as second, node_on(server) as third:
            followed = time_in_process(server)
            with node_on(server) as first:
                writer, *readers = (Client(one["port"], token) for one in (first, second, third))
                times = revocation_times(writer, readers)

    def change(name: str, measured: dict[str, float]) -> Figure:
        return Figure(name, measured["change"] / 1e6, "ms", "a bare commit", measured["bare_commit"] / 1e6, 5)

    median_commit = followed["median_bare_commit"] / 1e6
    return [
        Figure("A revocation on two other nodes, 99th percentile", 1e3 * statistics.quantiles(times, n=100)[98], "ms",
               "the median bare commit", median_commit, 50),
        Figure("The same, median", 1e3 * statistics.median(times), "ms", "the median bare commit", median_commit),
        Figure("Evaluations over HTTP, one core", http["postgres"], "a second", "on SQLite", http["sqlite"],
               at_least=0.95),
        Figure("Checks without HTTP", 1e9 / alone["check"], "a second", "on SQLite", 1e9 / alone["check_on_sqlite"]),
        change("A small change", alone),
        change("The same, while two nodes follow on the same cores", followed),
    ]


def size_figures() -> list[Figure]:
    fleet = workload("10m")
    with database_of(fleet) as server:
        token = operate(server, "token", "create", CALLER)
        entities = int(server.sql("SELECT count(*) FROM ambit.records WHERE kind = 2"))
        start = time.monotonic()
        with node_on(server) as one:
            seconds = time.monotonic() - start
            verify("the node", Target(one["pid"], one["port"], key=token), read_checks(fleet))
            resident, peak = memory_of(one["pid"]), memory_of(one["pid"], "VmHWM")
        on_disk = int(server.sql("SELECT pg_database_size(current_database())"))
    return [
        Figure("Resident memory at 10,000,000 devices", resident, "bytes", "entities", entities, 300),
        Figure("The same, at its peak while loading", peak, "bytes", "entities", entities),
        Figure("The database, with the log of the import", on_disk, "bytes", "entities", entities),
        Figure("That node's start", seconds, "s", "millions of entities", entities / 1e6),
    ]


def main() -> int:
    parts = {"speed": speed_figures, "size": size_figures}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    return 0 if print_table([figure for name in ([only] if only else parts) for figure in parts[name]()]) else 1


if __name__ == "__main__":
    sys.exit(main())
