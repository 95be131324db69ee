#!/usr/bin/env python3
"""Measures single evaluations over HTTP: the server has one core, and wrk has another."""
import argparse
import json
import os
import resource
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from string import Template
from typing import NamedTuple

from stores import caller_token, store_of
from workloads import BUILD

HERE = Path(__file__).resolve().parent
HOST = "127.0.0.1"
EVALUATION = "/access/v1/evaluation"
KEY = secrets.token_hex(32)
DISTINCT_REQUESTS = 10_000
CONNECTIONS = 64
START_SECONDS = 120
# A program that works for this share of a round has no time to spare.
SATURATED = 0.95


class Check(NamedTuple):
    subject: str
    action: str
    resource: str
    allowed: bool


class Round(NamedTuple):
    """Requests a second, and the share of the time for which each side had its core."""

    rate: float
    server_busy: float
    wrk_busy: float

    def __str__(self) -> str:
        figures = f"{self.rate:,.0f} requests a second, server {self.server_busy:.0%} busy, wrk {self.wrk_busy:.0%}"
        if self.wrk_busy >= SATURATED:
            return f"{figures}: wrk may be the limit"
        return figures if self.server_busy >= SATURATED else f"{figures}: something else held the server back"


def read_checks(workload: Path, count: int = DISTINCT_REQUESTS) -> list[Check]:
    with (workload / "checks.tsv").open() as table:
        rows = [line.split() for line in islice(table, count)]
    return [Check(subject, action, target, allowed == "1") for subject, action, target, allowed in rows]


def evaluation(check: Check, **properties: object) -> object:
    """The AuthZEN request, with the properties of the `subject` and the `resource` if they are given."""
    def entity(part: str, ref: str) -> object:
        kind, name = ref.split(":", 1)
        return {"type": kind, "id": name} | ({"properties": properties[part]} if part in properties else {})

    return {"subject": entity("subject", check.subject), "action": {"name": check.action},
            "resource": entity("resource", check.resource)}


@dataclass(frozen=True)
class Target:
    """A running server, and what to post to it."""

    pid: int
    port: int
    body: Callable[[Check], object] = evaluation
    always_allows: bool = False
    key: str = KEY

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.key}", "Content-Type": "application/json"}


def pinned(side: str) -> list[str]:
    """The start of a command that runs on the core of the "server" or of "wrk"."""
    cores = sorted(os.sched_getaffinity(0))
    if len(cores) < 2:
        raise RuntimeError("the HTTP benchmark needs two cores")
    return ["taskset", "--cpu-list", str({"wrk": cores[0], "server": cores[1]}[side])]


def free_port() -> int:
    with socket.create_server((HOST, 0)) as listener:
        return int(listener.getsockname()[1])


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def serving(command: Sequence[str | Path], port: int, environment: Mapping[str, str]) -> Iterator[int]:
    """Runs a server on its core, and yields its process id once it listens. It inherits only PATH."""
    with tempfile.TemporaryFile("w+") as log, subprocess.Popen(
        [*pinned("server"), *command], env={"PATH": os.environ["PATH"], **environment}, stdout=log, stderr=log,
    ) as server:
        try:
            deadline = time.monotonic() + START_SECONDS
            while not is_listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[0]} did not start")
                time.sleep(0.05)
            yield server.pid
        except Exception:
            # Only now, since a server may log the requests that wrk abandons at the end of a round.
            log.seek(0)
            sys.stderr.writelines(log.readlines()[-10:])
            raise
        finally:
            server.kill()


@contextmanager
def ambit(workload: Path) -> Iterator[Target]:
    port = free_port()
    command = [str(BUILD / "ambit"), "serve", "-f", str(workload), "--threads", "1", "--listen", f"{HOST}:{port}"]
    with serving(command, port, {"AMBIT_API_KEY": KEY}) as pid:
        yield Target(pid, port)


@contextmanager
def ambit_on_store(store: Path, *options: str) -> Iterator[Target]:
    port, token = free_port(), caller_token(store)
    command = [str(BUILD / "ambit"), "serve", "--data", str(store), "--threads", "1", "--listen", f"{HOST}:{port}"]
    with serving([*command, *options], port, {}) as pid:
        yield Target(pid, port, key=token)


@contextmanager
def nginx() -> Iterator[Target]:
    port = free_port()
    # Only root has /usr/sbin on its PATH.
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with tempfile.TemporaryDirectory() as prefix:
        config = Path(prefix, "nginx.conf")
        config.write_text(Template((HERE / "http_rate.nginx.conf").read_text()).substitute(port=port))
        with serving([program, "-p", prefix, "-c", config, "-e", "stderr"], port, {}) as pid:
            yield Target(pid, port, always_allows=True)


def encode(target: Target, check: Check) -> str:
    return json.dumps(target.body(check), separators=(",", ":"))


def verify(name: str, target: Target, checks: Sequence[Check]) -> None:
    """Asks each check once, which also warms the server up. wrk sees only the status of a reply."""
    with closing(HTTPConnection(HOST, target.port, timeout=30)) as connection:
        for check in checks:
            connection.request("POST", EVALUATION, encode(target, check).encode(), target.headers)
            response = connection.getresponse()
            reply = response.read()
            expected = check.allowed or target.always_allows
            if response.status != 200 or json.loads(reply).get("decision") is not expected:
                raise RuntimeError(f"{name} answered {check} with {response.status} {reply!r}")


def processor_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def ended_children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_wrk(name: str, target: Target, checks: Sequence[Check], seconds: int) -> Round:
    with tempfile.NamedTemporaryFile("w") as bodies:
        bodies.writelines(encode(target, check) + "\n" for check in checks)
        bodies.flush()
        command = [*pinned("wrk"), "wrk", "--threads=1", f"--connections={CONNECTIONS}", f"--duration={seconds}",
                   f"--script={HERE / 'http_rate.lua'}", *(f"--header={k}: {v}" for k, v in target.headers.items()),
                   f"http://{HOST}:{target.port}{EVALUATION}", "--", bodies.name]
        server_before, wrk_before = processor_seconds(target.pid), ended_children_seconds()
        counts = json.loads(subprocess.check_output(command).splitlines()[-1])
    if counts["bad_statuses"] or counts["socket_errors"] or not counts["requests"]:
        raise RuntimeError(f"{name} failed under wrk: {counts}")
    elapsed = counts["microseconds"] / 1e6
    return Round(counts["requests"] / elapsed, (processor_seconds(target.pid) - server_before) / elapsed,
                 (ended_children_seconds() - wrk_before) / elapsed)


def rates_in_turns(targets: Mapping[str, Target], checks: Sequence[Check],
                   rounds: int, seconds: int) -> dict[str, float]:
    """The median requests a second of each. They take turns, so that a slow spell falls on all alike."""
    for name, target in targets.items():
        verify(name, target, checks)
    turns = [{name: run_wrk(name, target, checks, seconds) for name, target in targets.items()} for _ in range(rounds)]
    rates = {}
    for name in targets:
        median = sorted(turn[name] for turn in turns)[rounds // 2]
        rates[name] = median.rate
        print(f"  {name}: {median}", file=sys.stderr)
    return rates


def measure_http(workload: Path, store: Path, rounds: int = 5, seconds: int = 2) -> dict[str, float]:
    """Requests a second for "ambit", "store" and "nginx". Raises RuntimeError at any failed request or wrong answer."""
    with ambit(workload) as engine, ambit_on_store(store) as stored, nginx() as baseline:
        targets = {"ambit": engine, "store": stored, "nginx": baseline}
        return rates_in_turns(targets, read_checks(workload), rounds, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", type=Path, help="a folder that fleet.py wrote")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=2, help="the length of a round")
    arguments = parser.parse_args()
    with store_of(arguments.workload) as store:
        print(json.dumps(measure_http(arguments.workload, store, arguments.rounds, arguments.seconds)))


if __name__ == "__main__":
    main()
