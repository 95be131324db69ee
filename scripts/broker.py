"""A throwaway Mosquitto on loopback, for tests and benchmarks."""
import getpass
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

PROGRAM = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
START_SECONDS = 120


@dataclass
class Mosquitto:
    process: "subprocess.Popen[bytes]"
    folder: Path

    def log(self) -> str:
        return (self.folder / "mosquitto.log").read_text(errors="replace")


def plugin_lines(build: Path, url: str, token_file: Path) -> list[str]:
    return [f"plugin {build / 'ambit_mosquitto.so'}", f"plugin_opt_url {url}", f"plugin_opt_token_file {token_file}"]


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def mosquitto(folder: Path, port: int, lines: Sequence[str]) -> Iterator[Mosquitto]:
    """`lines` must have a listener on that port. Raises RuntimeError, with the log, unless it starts and ends well."""
    config = folder / "mosquitto.conf"
    # Root would otherwise become the user `mosquitto`, who cannot read these files.
    config.write_text("\n".join([*lines, f"user {getpass.getuser()}", "log_dest stderr", ""]))
    with (folder / "mosquitto.log").open("ab") as log:
        broker = Mosquitto(subprocess.Popen([PROGRAM, "-c", config], stderr=log), folder)
    try:
        deadline = time.monotonic() + START_SECONDS
        while not listens(port):
            if broker.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"Mosquitto did not start:\n{broker.log()}")
            time.sleep(0.02)
        yield broker
        broker.process.terminate()
        if broker.process.wait(START_SECONDS) != 0:
            raise RuntimeError(f"Mosquitto failed:\n{broker.log()}")
    finally:
        broker.process.kill()
        broker.process.wait()
