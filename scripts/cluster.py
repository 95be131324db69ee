#!/usr/bin/env python3
"""Serves a preset's sample from three nodes on loopback, on a throwaway PostgreSQL, until it is interrupted."""
import argparse
import json
import os
import secrets
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from postgres import HOST, postgres

ROOT = Path(__file__).resolve().parent.parent
NODES = 3


@contextmanager
def node(command: list[str], environment: dict[str, str]) -> Iterator[dict[str, Any]]:
    """Gives what the node announces, and its `pid`."""
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            announced = json.loads(process.stdout and process.stdout.readline() or "{}")
            if "url" not in announced:
                raise RuntimeError("a node did not start; PORT=N picks other ports")
            yield announced | {"pid": process.pid}
        finally:
            process.terminate()


def describe(nodes: list[dict[str, Any]], program: Path, config: Path, key: str) -> str:
    lines = [f"node {number}: {one['url']} (process {one['pid']})" for number, one in enumerate(nodes, 1)]
    lines += ["", "Sign in on the first; the session then works on all three. Each link works once:"]
    lines += [f"  {link['principal']}  {link['url']}" for link in nodes[0].get("personas", [])]
    if "example" in nodes[0]:
        lines += ["", "Ask the third:", nodes[0]["example"]["command"].replace(nodes[0]["url"], nodes[-1]["url"])]
    lines += ["", "For the operator's commands, or another node:",
              f"  export AMBIT_CONFIG={config} AMBIT_SECRET_KEY={key}", f"  {program} audit list --limit 3",
              "", "Ctrl-C stops everything, and deletes the database."]
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--preset", default="fleet")
    parser.add_argument("--port", type=int, default=7481, help="the first node's; 0 picks free ones")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ambit")
    options = parser.parse_args()
    for stop in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(stop, signal.default_int_handler)
    with postgres() as server, ExitStack() as running:
        config, key = server.folder / "ambit.yaml", secrets.token_hex(32)
        config.write_text(f"database: {server.url()}\nlog-format: json\n")
        environment = {"PATH": os.environ["PATH"], "AMBIT_CONFIG": str(config), "AMBIT_SECRET_KEY": key}
        names = ROOT / "console" / "samples" / f"{options.preset}.yaml"
        for documents in [["--preset", options.preset]] + [[names]] * names.exists():
            subprocess.run([options.program, "import", *documents], env=environment, check=True, stdout=sys.stderr)
        nodes = []
        for number in range(NODES):
            extras = ["--print-example", "--sample-links", options.preset] if number == 0 else []
            listen = f"{HOST}:{options.port and options.port + number}"
            nodes.append(running.enter_context(
                node([str(options.program), "serve", "--json", "--listen", listen, *extras], environment)))
        print(describe(nodes, options.program, config, key), flush=True)
        signal.pause()


if __name__ == "__main__":
    try:
        with suppress(KeyboardInterrupt):
            main()
    except (RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"cluster: {error}")
