"""Measures checks over HTTP while strangers flood the sign-in, each try from another address."""
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from http_rate import CONNECTIONS, HERE, HOST, Target, ambit_on_store, pinned, read_checks, run_wrk, verify

ROUNDS = 5
SECONDS = 3


def resident_bytes(pid: int) -> int:
    fields = dict(line.split(":", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    return int(fields["VmRSS"].split()[0]) * 1024


def start_flood(target: Target, seconds: int) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [*pinned("wrk"), "wrk", "--threads=1", f"--connections={CONNECTIONS}", f"--duration={seconds}", "--timeout=60",
         f"--script={HERE / 'sign_in_flood.lua'}", f"http://{HOST}:{target.port}/v1/sign-in"], stdout=subprocess.PIPE)


def hashed_in(flood: "subprocess.Popen[bytes]") -> int:
    """The tries that were refused for their password, and so cost a hash."""
    return int(json.loads(flood.communicate()[0].splitlines()[-1])["hashed"])


def measure_flood(workload: Path, store: Path) -> dict[str, float]:
    print("Measuring checks during a flood of sign-ins", file=sys.stderr)
    checks = read_checks(workload)
    idle, flooded, hashed = [], [], 0
    with ambit_on_store(store, "--trusted-proxy", HOST) as target:
        verify("store", target, checks)
        calm = most = resident_bytes(target.pid)
        for _ in range(ROUNDS):
            idle.append(run_wrk("store", target, checks, SECONDS).rate)
            flood = start_flood(target, SECONDS + 2)
            time.sleep(1)
            flooded.append(run_wrk("store", target, checks, SECONDS).rate)
            most = max(most, resident_bytes(target.pid))
            hashed += hashed_in(flood)
            # The tries that still wait must not slow the next idle round.
            time.sleep(SECONDS)
    if not hashed:
        raise RuntimeError("no sign-in reached the hashing")
    return {"idle": median(idle), "flooded": median(flooded), "calm_bytes": calm, "flooded_bytes": most}
