"""Makes stores of workloads. They lie under build/, so that commits reach the disk that holds it."""
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from workloads import BUILD

CALLER = "service:gateway"
CALLER_FACTS = {
    # With a type of person, so that a sign-in costs a hash.
    "types": {"service": {"principal": True},
              "staff": {"principal": True, "attrs": {"email": {"kind": "string", "unique": True}}}},
    "roles": {"decider": {"permissions": [{"types": ["platform", "tenant", "customer"], "actions": ["decide"]}]}},
    "entities": [{"id": CALLER}],
    "grants": [{"to": CALLER, "role": "decider"}],
}


@contextmanager
def store_of(workload: Path) -> Iterator[Path]:
    """A new store with the workload's facts, and a caller who may ask about anyone."""
    print(f"Importing the workload {workload.name}", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=BUILD, prefix="store-") as data:
        subprocess.run([BUILD / "ambit", "import", "--data", data, workload, "-"],
                       input=json.dumps(CALLER_FACTS), text=True, check=True, stdout=subprocess.DEVNULL)
        yield Path(data)


def caller_token(store: Path) -> str:
    return subprocess.check_output([BUILD / "ambit", "token", "create", "--data", store, CALLER], text=True).strip()
