#!/usr/bin/env python3
"""Runs a command with a throwaway PostgreSQL: with_postgres.py [--pgbouncer] COMMAND...

The command reaches it through the usual PG* variables. AMBIT_TEST_SERVER is the start of a URL, to which a
database's name is added; with --pgbouncer, that leads through a pooler in transaction mode.
"""
import os
import signal
import subprocess
import sys
from contextlib import nullcontext

from postgres import USER, pgbouncer, postgres


def main(command: list[str]) -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    pooled = command[0] == "--pgbouncer"
    with postgres(fsync="off") as server, pgbouncer(server) if pooled else nullcontext(server.url("")) as start:
        kept = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        return subprocess.call(command[pooled:], env=kept | {
            "PGHOST": str(server.folder), "PGPORT": str(server.port), "PGUSER": USER, "PGDATABASE": "postgres",
            "AMBIT_TEST_SERVER": start})


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
