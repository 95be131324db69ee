"""Runs Cerbos on loopback as a target for wrk."""
import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from http_rate import HOST, Check, Target, evaluation, free_port, serving
from peers.facts import Facts

HERE = Path(__file__).resolve().parent
PROGRAM = HERE / "node_modules/@cerbos/cerbos-linux-x64/cerbos-linux-x64"
# Collecting garbage less often trades memory for speed.
ENVIRONMENT = {"CERBOS_NO_TELEMETRY": "1", "GOGC": "800"}


def configuration(port: int, scratch: str) -> object:
    return {
        # Its HTTP gateway passes each request on to its gRPC listener, and a Unix socket is the shorter way.
        "server": {"httpListenAddr": f"{HOST}:{port}", "grpcListenAddr": f"unix:{scratch}/grpc.sock",
                   "metricsEnabled": False, "apiExplorerEnabled": False, "cors": {"disabled": True}},
        "storage": {"driver": "disk", "disk": {"directory": str(HERE / "cerbos-policies"), "watchForChanges": False}},
        "audit": {"enabled": False},
        "schema": {"enforcement": "none"},
        "telemetry": {"disabled": True},
    }


@contextmanager
def cerbos(facts: Facts) -> Iterator[Target]:
    """It is asked on its AuthZEN route, which answers one check faster than /api/check/resources."""

    def body(check: Check) -> object:
        return evaluation(check, subject={"cerbos.roles": ["user"], "groups": facts.groups(check.subject)},
                          resource={"granted": facts.granted(check.action, check.resource)})

    port = free_port()
    with tempfile.TemporaryDirectory() as scratch:
        config = Path(scratch, "cerbos.yaml")
        config.write_text(json.dumps(configuration(port, scratch)))
        command = [str(PROGRAM), "server", f"--config={config}", "--log-level=error"]
        with serving(command, port, ENVIRONMENT | {"HOME": scratch}) as pid:
            yield Target(pid, port, body)
