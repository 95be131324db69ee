"""What a new user does with the program and the library, wherever they came from."""

import contextlib
import json
import re
import select
import subprocess
import urllib.parse
import urllib.request
from dataclasses import dataclass

from commands import ENVIRONMENT, examples, run

SERVICE = {"entities": [{"id": "token:web"}], "grants": [{"to": "token:web", "role": "enforcer"}]}
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Server:
    url: str
    token: str

    @property
    def environment(self):
        return {"AMBIT_URL": self.url, "AMBIT_TOKEN": self.token}


@contextlib.contextmanager
def serving(program, folder, arguments=("serve",)):
    """Serves the sites preset from a store in the folder, on a free port."""
    data = ["--data", folder / "data"]
    run(program, "import", *data, "--preset", "sites")
    run(program, "import", *data, "-", input=json.dumps(SERVICE))
    token = run(program, "token", "create", *data, "token:web").strip()
    command = [program, *arguments, *data, "--listen", "127.0.0.1:0", "--json"]
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert select.select([process.stdout], [], [], 60)[0], "the server did not start"
            yield Server(json.loads(process.stdout.readline())["url"], token)
        finally:
            process.kill()


def assert_serves_with_console(server):
    def decision(device):
        question = {"subject": {"type": "user", "id": "plant-user"}, "action": {"name": "read"},
                    "resource": {"type": "device", "id": device}}
        headers = {"Authorization": f"Bearer {server.token}", "Content-Type": "application/json"}
        request = urllib.request.Request(f"{server.url}/access/v1/evaluation", json.dumps(question).encode(), headers)
        with DIRECT.open(request, timeout=60) as reply:
            return json.load(reply)["decision"]

    assert (decision("press"), decision("crane")) == (True, False)
    console = f"{server.url}/console/"
    with DIRECT.open(console, timeout=60) as reply:
        script = re.search(r'<script[^>]* src="([^"]+)"', reply.read().decode())
    assert script, "the console's page has no script"
    with DIRECT.open(urllib.parse.urljoin(console, script[1]), timeout=60) as reply:
        assert "javascript" in reply.headers["Content-Type"]
        assert len(reply.read()) > 10_000


def assert_links_and_decides(folder, project, *options, timeout=300):
    """Builds the manual's program with that CMakeLists.txt, and runs it."""
    assert len(project.splitlines()) <= 10
    (folder / "CMakeLists.txt").write_text(project)
    (folder / "main.cpp").write_text(examples("library.md", "cpp")[0])
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", *options)
    run("cmake", "--build", folder / "build", "--parallel", "2", timeout=timeout)
    assert run(folder / "build" / "decide").split() == ["granted", "0", "1"]
