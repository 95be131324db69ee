"""Workloads in a throwaway PostgreSQL, the nodes that serve them, and a client of one."""
import json
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from itertools import islice
from pathlib import Path
from typing import Any

from cluster import node
from postgres import HOST, Postgres, postgres
from stores import CALLER_FACTS
from workloads import BUILD

ADMIN = "service:admin"
ADMIN_FACTS = {
    "roles": {"owner": {"permissions": [{"types": "all", "actions": "all"}], "assigns": "all"}},
    "entities": [{"id": ADMIN}],
    "grants": [{"to": ADMIN, "role": "owner"}],
}
KEYS = {"AMBIT_SECRET_KEY": secrets.token_hex(32)}
# An import takes about 2 kB of memory for each record.
RECORDS_IN_IMPORT = 3_000_000


def operate(server: Postgres, *arguments: str | Path, text: str = "") -> str:
    return subprocess.run([BUILD / "ambit", *arguments, "--database", server.url()], input=text, text=True,
                          check=True, stdout=subprocess.PIPE).stdout.strip()


@contextmanager
def database_of(workload: Path) -> Iterator[Postgres]:
    """With PostgreSQL's default settings, and the callers of stores.py and ADMIN."""
    print(f"Importing the workload {workload.name} into PostgreSQL", file=sys.stderr)
    with postgres() as server, (workload / "data.jsonl").open("rb") as lines:
        operate(server, "import", workload / "model.json", "-",
                text=f"{json.dumps(CALLER_FACTS)}\n{json.dumps(ADMIN_FACTS)}")
        while lines.peek():
            with tempfile.NamedTemporaryFile(dir=BUILD, suffix=".jsonl") as part:
                part.writelines(islice(lines, RECORDS_IN_IMPORT))
                part.flush()
                operate(server, "import", part.name)
        # What autovacuum would otherwise do in the middle of a measurement.
        server.sql("VACUUM ANALYZE")
        server.sql("CHECKPOINT")
        yield server


@contextmanager
def node_on(server: Postgres, *options: str) -> Iterator[dict[str, Any]]:
    with node([str(BUILD / "ambit"), "serve", "--json", "--listen", f"{HOST}:0", *options],
              KEYS | {"AMBIT_DATABASE": server.url()}) as announced:
        yield announced


def memory_of(pid: int, field: str = "VmRSS") -> int:
    """In bytes."""
    return 1024 * int(Path(f"/proc/{pid}/status").read_text().partition(field + ":")[2].split()[0])


class Client:
    """One connection to a node."""

    def __init__(self, port: int, token: str) -> None:
        self.connection = HTTPConnection(HOST, port, timeout=60)
        self.headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}

    def send(self, method: str, path: str, body: object = None, status: int = 200, **headers: str) -> Any:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        self.connection.request(method, path, None if body is None else json.dumps(body).encode(), self.headers | named)
        response = self.connection.getresponse()
        reply = response.read()
        if response.status != status:
            raise RuntimeError(f"{method} {path} was answered with {response.status} {reply!r}")
        return json.loads(reply) if reply.startswith(b"{") else reply
