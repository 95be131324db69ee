"""Throwaway PostgreSQL servers from Debian's package, for `make cluster`, the tests and the benchmarks."""
import os
import pwd
import random
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

USER = "ambit"
HOST = "127.0.0.1"
START_SECONDS = 60
# Ends a server with the thread that started it, even if that is killed.
TIED = ["setpriv", "--pdeathsig", "QUIT"]


def program(name: str) -> str:
    versions = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), key=lambda path: float(path.parts[-3]))
    found = str(versions[-1]) if versions else shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    if not found:
        raise RuntimeError(f"`{name}` is not installed: run scripts/install-packages test")
    return found


def as_owner() -> dict[str, Any]:
    """Options for `subprocess`. PostgreSQL and pgbouncer refuse to run as root."""
    options: dict[str, Any] = {"env": {"PATH": os.environ["PATH"]}, "cwd": "/", "start_new_session": True}
    if os.geteuid() == 0:
        nobody = pwd.getpwnam("nobody")
        options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
    return options


@contextmanager
def private_folder() -> Iterator[Path]:
    """Under /var/tmp, which is on a disk, open to any user, and short enough for the path of a socket."""
    with tempfile.TemporaryDirectory(prefix="ambit-postgres.", dir="/var/tmp") as name:
        if "user" in (owner := as_owner()):
            os.chown(name, owner["user"], owner["group"])
        yield Path(name)


def unused_port() -> int:
    """Below those of outgoing connections, so that it is still free after a restart."""
    while True:
        try:
            with socket.create_server((HOST, port := random.SystemRandom().randrange(20_000, 32_000))):
                return port
        except OSError:
            continue


class Postgres:
    """One server. It takes its password on loopback, and none on the socket in its private folder."""

    def __init__(self, folder: Path, password: str, settings: dict[str, str]) -> None:
        self.folder, self.password, self.settings = folder, password, settings
        self.port = unused_port()
        self.process: subprocess.Popen[bytes] | None = None

    def url(self, database: str = "postgres", *others: "Postgres") -> str:
        hosts = ",".join(f"{HOST}:{server.port}" for server in (self, *others))
        return f"postgresql://{USER}:{self.password}@{hosts}/{database}"

    def socket_url(self, database: str) -> str:
        """It saves the hashing of the password at each connection."""
        return f"postgresql://{USER}@{quote(str(self.folder), safe='')}:{self.port}/{database}"

    def run(self, name: str, *arguments: str | Path) -> str:
        done = subprocess.run([program(name), *arguments], capture_output=True, text=True, **as_owner())
        if done.returncode != 0:
            raise RuntimeError(f"{name} failed: {done.stderr}")
        return str(done.stdout)

    def client(self, name: str, *arguments: str | Path) -> str:
        """Runs one of PostgreSQL's own clients against it."""
        return self.run(name, "-h", self.folder, "-p", str(self.port), "-U", USER, *arguments)

    def sql(self, statement: str, database: str = "postgres") -> str:
        return self.client("psql", "-XAtq", "-d", database, "-c", statement).strip()

    def start(self) -> None:
        settings = {"port": str(self.port), "listen_addresses": HOST, "unix_socket_directories": str(self.folder),
                    "jit": "off", **self.settings}
        command = [program("postgres"), "-D", str(self.folder / "data"), *(f"--{k}={v}" for k, v in settings.items())]
        with (self.folder / "log").open("ab") as log:
            self.process = subprocess.Popen(TIED + command, stdout=log, stderr=log, **as_owner())
        deadline = time.monotonic() + START_SECONDS
        while not self.is_ready():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError("PostgreSQL did not start:\n" + (self.folder / "log").read_text()[-2000:])
            time.sleep(0.02)

    def is_ready(self) -> bool:
        try:
            return bool(self.client("pg_isready"))
        except RuntimeError:
            return False

    def stop(self, crash: bool = True) -> None:
        if self.process:
            self.process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
            self.process.wait()
            self.process = None

    @contextmanager
    def running(self) -> Iterator["Postgres"]:
        try:
            self.start()
            yield self
        finally:
            self.stop()

    def promote(self) -> None:
        self.sql("SELECT pg_promote()")


@contextmanager
def postgres(**settings: str) -> Iterator[Postgres]:
    """An empty server with those settings, which is gone afterwards."""
    with private_folder() as folder:
        server = Postgres(folder, secrets.token_hex(16), settings)
        (folder / "password").write_text(server.password)
        (folder / "password").chmod(0o644)
        # A collation other than "C", so that whatever needs byte order must ask for it.
        server.run("initdb", "-D", folder / "data", "-U", USER, "--pwfile", folder / "password", "--auth-local=trust",
                   "--auth-host=scram-sha-256", "-E", "UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en",
                   "--no-sync")
        with server.running():
            yield server


@contextmanager
def standby_of(primary: Postgres) -> Iterator[Postgres]:
    """A streaming copy. It is synchronous if the primary's `synchronous_standby_names` says so."""
    with private_folder() as folder:
        primary.client("pg_basebackup", "-D", folder / "data", "-R", "--checkpoint=fast", "--no-sync")
        settings = primary.settings | {"wal_retrieve_retry_interval": "50"}
        with Postgres(folder, primary.password, settings).running() as copy:
            yield copy


@contextmanager
def pgbouncer(server: Postgres, via_port: int | None = None) -> Iterator[str]:
    """A pooler in transaction mode. It gives the start of a URL, to which a database's name is added."""
    with private_folder() as folder:
        port = unused_port()
        files = {"users": f'"{USER}" "{server.password}"\n', "ini": f"""
[databases]
* = host={HOST if via_port else server.folder} port={via_port or server.port}
[pgbouncer]
listen_addr = {HOST}
listen_port = {port}
unix_socket_dir =
auth_type = md5
auth_file = {folder / "users"}
pool_mode = transaction
server_round_robin = 1
server_login_retry = 0.1
max_client_conn = 1000
"""}
        for name, text in files.items():
            (folder / name).write_text(text)
            (folder / name).chmod(0o644)
        with (folder / "log").open("wb") as log, subprocess.Popen(
                [*TIED, program("pgbouncer"), folder / "ini"], stderr=log, **as_owner()) as process:
            try:
                while "process up" not in (said := (folder / "log").read_text()):
                    if process.poll() is not None:
                        raise RuntimeError("pgbouncer did not start:\n" + said)
                    time.sleep(0.02)
                yield f"postgresql://{USER}:{server.password}@{HOST}:{port}/"
            finally:
                process.kill()
