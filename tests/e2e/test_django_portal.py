"""How the example portal starts and stops. `tests/browser/portal.spec.ts` goes through its pages."""

import os
import re
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from server import PATIENCE, ROOT

pytestmark = pytest.mark.sqlite_only

RUN = [sys.executable, ROOT / "examples" / "portal" / "run.py"]


@pytest.fixture
def options(binary, tmp_path):
    return {"env": os.environ | {"AMBIT_BINARY": str(binary), "TMPDIR": str(tmp_path)}, "text": True,
            "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def test_it_says_how_to_sign_in_and_ctrl_c_stops_everything(options, tmp_path):
    # The operator's own settings must not lead it to their store.
    options["env"]["AMBIT_CONFIG"] = "/nowhere.yaml"
    with subprocess.Popen([*RUN, "--port", "0"], **options) as run:
        try:
            said = ""
            while "Ctrl-C" not in said:
                assert (line := run.stdout.readline()), run.stderr.read()
                said += line
            configuration, = tmp_path.glob("*/mosquitto.conf")
            ports = [int(re.search(r"listener (\d+) 127.0.0.1", configuration.read_text())[1]),
                     *(urlsplit(url).port for url in re.findall(r"http://127.0.0.1:\S+", said))]
            run.send_signal(signal.SIGINT)
            assert run.wait(PATIENCE) == 0
        finally:
            run.kill()
        assert "Traceback" not in run.stderr.read()
    for role in "Global Admin", "Site Admin", "Site User":
        assert re.search(rf"\S+@sites.example.com +{role}", said)
    assert len(ports) == 3 and not list(tmp_path.iterdir())
    for port in ports:
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", port))


def test_a_busy_port_or_a_missing_build_is_named(options, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        busy = subprocess.run([*RUN, "--port", str(taken.getsockname()[1])], timeout=60, **options)
    assert busy.returncode == 1 and "`--port N` picks another" in busy.stderr
    options["env"]["AMBIT_BINARY"] = str(tmp_path / "ambit")
    unbuilt = subprocess.run([*RUN, "--port", "0"], timeout=60, **options)
    assert unbuilt.returncode == 1 and "`make example` builds them" in unbuilt.stderr
    assert not list(tmp_path.iterdir())
