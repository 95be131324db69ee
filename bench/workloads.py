"""Names the workloads, and keeps them under build/ once written."""
import hashlib
import sys
from collections.abc import Callable
from pathlib import Path

import fleet
import strains

BUILD = Path(__file__).resolve().parent.parent / "build"
WRITERS: dict[str, Callable[[Path], None]] = {
    "10k": lambda out: fleet.write_fleet(10_000, out),
    "30k": lambda out: fleet.write_fleet(30_000, out),
    "100k": lambda out: fleet.write_fleet(100_000, out),
    "1m": lambda out: fleet.write_fleet(1_000_000, out),
    "10m": lambda out: fleet.write_fleet(10_000_000, out),
    "30k-grants": lambda out: strains.write_many_grants(30_000, out, 1_000_000),
    "1m-few-grants": lambda out: strains.write_few_grants(1_000_000, out, 1_000),
    "1m-grants": lambda out: strains.write_many_grants(1_000_000, out, 1_000_000),
    "1m-rules": lambda out: strains.write_many_rules(1_000_000, out, 100_000),
    "1m-groups": lambda out: strains.write_many_groups(1_000_000, out, 500),
}


def workload(name: str) -> Path:
    folder = BUILD / "workloads" / name
    sources = b"".join(Path(source).read_bytes() for source in (fleet.__file__, strains.__file__, __file__))
    stamp = folder / hashlib.sha256(sources).hexdigest()[:16]
    if not stamp.exists():
        print(f"Writing the workload {name}", file=sys.stderr)
        WRITERS[name](folder)
        stamp.touch()
    return folder
