"""Times the engines that run inside their caller's process.

A peer's program takes the seconds that it may spend on checks as its last argument. It prints
`loaded` once it can answer, then {"checks", "nanoseconds"}: how many it timed, and their mean.
At a wrong answer it exits with an error.
"""
import json
import os
import select
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from http_rate import read_checks
from peers.facts import Facts
from workloads import BUILD

HERE = Path(__file__).resolve().parent
CASBIN = BUILD / "peers" / "casbin"
# About as many as Cedar answers in its time.
CEDAR_CHECKS = 100_000
# For the check that is under way when the time is up.
OVERRUN_SECONDS = 20


class Budget(NamedTuple):
    load_seconds: float
    check_seconds: float


class OverBudget(Exception):
    """Its text stands in the table in place of a figure."""


class Timing(NamedTuple):
    checks: int
    nanoseconds: float


def build_peers() -> None:
    subprocess.run([HERE.parents[1] / "scripts" / "install-node-modules", HERE], check=True)
    subprocess.run([HERE / "debian-go", "build", "-o", CASBIN, "./casbin"], cwd=HERE, check=True)


def time_peer(command: Sequence[str | Path], budget: Budget) -> Timing:
    # A killed SpiceDB leaves its socket in TMPDIR. With no buffer, readline() takes only its line.
    with tempfile.TemporaryDirectory() as scratch, subprocess.Popen(
        [*command, str(budget.check_seconds)], env={"PATH": os.environ["PATH"], "TMPDIR": scratch},
        stdout=subprocess.PIPE, bufsize=0,
    ) as peer:
        assert peer.stdout
        try:
            if not select.select([peer.stdout], [], [], budget.load_seconds)[0]:
                raise OverBudget(f"not loaded in {budget.load_seconds:g} s")
            peer.stdout.readline()
            output = peer.communicate(timeout=budget.check_seconds + OVERRUN_SECONDS)[0]
        except subprocess.TimeoutExpired as late:
            raise OverBudget(f"no result in {late.timeout:.0f} s") from late
        finally:
            peer.kill()
    if peer.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} ended with {peer.returncode}")
    return Timing(**json.loads(output))


def time_ambit(workload: Path) -> Timing:
    figures = json.loads(subprocess.check_output([BUILD / "ambit_bench", workload]))
    return Timing((workload / "checks.tsv").read_bytes().count(b"\n"), figures["check"])


def time_casbin(encoding: str, workload: Path, budget: Budget) -> Timing:
    return time_peer([CASBIN, encoding, workload], budget)


def time_cedar(workload: Path, facts: Facts, budget: Budget) -> Timing:
    with tempfile.NamedTemporaryFile() as checks:
        facts.write(read_checks(workload, CEDAR_CHECKS), Path(checks.name))
        # Without Liftoff, its quick first compiler, V8 optimises the WebAssembly from the start.
        return time_peer(["node", "--no-liftoff", HERE / "cedar.js", checks.name], budget)


def time_spicedb(workload: Path, budget: Budget) -> Timing:
    return time_peer(["node", HERE / "spicedb.js", workload], budget)
