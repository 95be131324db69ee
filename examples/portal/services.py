"""Starts Ambit and Mosquitto on loopback, with their files in a given folder."""

import json
import os
import shutil
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

HOST = "127.0.0.1"
ROOT = Path(__file__).resolve().parents[2]
AMBIT = Path(os.environ.get("AMBIT_BINARY", ROOT / "build" / "ambit")).resolve()
PLUGIN = AMBIT.with_name("ambit_mosquitto.so")
# Without the caller's AMBIT_* settings, which could name a real store.
ENVIRONMENT = {"PATH": f"{os.environ['PATH']}:/usr/sbin"}


@dataclass
class Service:
    process: "subprocess.Popen[bytes]"
    port: int


def operate(folder: Path, *arguments: str | Path) -> str:
    """Runs a command of the operator's on the store."""
    done = subprocess.run([AMBIT, *arguments, "--data", folder / "ambit"], capture_output=True, text=True,
                          env=ENVIRONMENT)
    if done.returncode != 0:
        raise RuntimeError(f"`ambit {arguments[0]}` failed: {done.stderr}")
    return done.stdout.strip()


@contextmanager
def running(*command: str | Path) -> Iterator["subprocess.Popen[bytes]"]:
    # It ends with this program, even if that is killed. Its own session keeps Ctrl-C from stopping it out of turn.
    with subprocess.Popen(["setpriv", "--pdeathsig", "TERM", *command], stdout=subprocess.PIPE, env=ENVIRONMENT,
                          start_new_session=True) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def ambit(folder: Path) -> Iterator[Service]:
    if not (AMBIT.exists() and PLUGIN.exists()):
        raise RuntimeError(f"it takes {AMBIT} and {PLUGIN.name} beside it; `make example` builds them")
    operate(folder, "import", "--preset", "sites")
    operate(folder, "import", ROOT / "console" / "samples" / "sites.yaml", Path(__file__).with_name("access.yaml"))
    with running(AMBIT, "serve", "--data", folder / "ambit", "--listen", f"{HOST}:0", "--trusted-proxy", HOST,
                 "--json") as process:
        if not (process.stdout and (announced := process.stdout.readline())):
            raise RuntimeError("Ambit did not start")
        yield Service(process, json.loads(announced)["port"])


@contextmanager
def mosquitto(folder: Path, ambit_url: str) -> Iterator[Service]:
    if not shutil.which("mosquitto", path=ENVIRONMENT["PATH"]):
        raise RuntimeError("Mosquitto is not installed; `make example` installs it")
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    (folder / "broker.token").write_text(operate(folder, "token", "create", "token:broker"))
    # `user` binds only root, who would otherwise become the user `mosquitto`, who cannot read this folder.
    (folder / "mosquitto.conf").write_text(f"""\
listener {port} {HOST}
user root
max_packet_size 2000000
log_type error
plugin {PLUGIN}
plugin_opt_url {ambit_url}
plugin_opt_token_file {folder / "broker.token"}
""")
    with running("mosquitto", "-c", folder / "mosquitto.conf") as process:
        yield Service(process, port)
