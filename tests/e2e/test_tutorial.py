"""Follows the tutorial and the guides as a reader would, and holds the program to what they show.

A `console` block has commands, each after `$ ` and followed by its output, in which `...` stands for one word.
A `yaml`, `json` or `conf` block is a file, and a `diff` block an edit of one. The sentence before it ends with the
path. What takes `sudo` would change the machine, and is not run.
"""

import os
import re
import select
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest

from postgres import unused_port
from server import PATIENCE, ROOT

PRESETS = sorted(path.name for path in (ROOT / "presets").iterdir())
PAGES = ["tutorial.md", "presets.md", "mqtt.md", *(f"presets/{name}.md" for name in PRESETS)]
SHOWN_ADDRESS = "127.0.0.1:7480"
SHOWN_BROKER_PORT, SHOWN_PLUGINS = " 1884 ", "/usr/lib/ambit"
BLOCK = re.compile(r"(?:`(?P<path>[^`\n]+)`:\n\n)?^```(?P<kind>\w*)\n(?P<text>.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"((?:.*\\\n)*.*)\n((?s:.*))")


def is_as_shown(output, shown):
    return re.fullmatch(r"[\w-]+".join(map(re.escape, shown.split("..."))), output) is not None


class Terminal:
    """One shell for a whole page, so that its variables and its servers last. They get free ports."""

    def __init__(self, binary, folder):
        self.folder, self.scratch = folder / "reader", folder / "terminal"
        self.folder.mkdir()
        self.scratch.mkdir()
        (self.scratch / "ambit").symlink_to(binary)
        self.address = f"127.0.0.1:{unused_port()}"
        self.replacements = {SHOWN_ADDRESS: self.address, SHOWN_BROKER_PORT: f" {unused_port()} ",
                             SHOWN_PLUGINS: str(Path(binary).parent)}
        self.commands_run = 0
        environment = {"PATH": f"{self.scratch}:{os.environ['PATH']}", "AMBIT_LISTEN": self.address}
        self.shell = subprocess.Popen(["bash"], cwd=self.folder, env=environment, stdin=subprocess.PIPE,
                                      stdout=subprocess.PIPE, bufsize=0, start_new_session=True)

    def adapt(self, text):
        for shown, used in self.replacements.items():
            text = text.replace(shown, used)
        return text

    def run(self, command, shown):
        self.commands_run += 1
        log = self.scratch / str(self.commands_run)
        typed = self.adapt(command)
        self.shell.stdin.write(f"{{ {typed}\n}} </dev/null >'{log}' 2>&1; echo $?\n".encode())
        assert select.select([self.shell.stdout], [], [], PATIENCE)[0], f"it does not end: {command}"
        status = int(self.shell.stdout.readline())

        deadline = time.monotonic() + (PATIENCE if command.endswith("&") else 0)
        while not is_as_shown(output := log.read_text().replace(self.address, SHOWN_ADDRESS), shown):
            if time.monotonic() >= deadline:
                pytest.fail(f"$ {command}\n{output}but the page shows:\n{shown}")
            time.sleep(0.02)
        assert status == (1 if shown.startswith("deny") else 0), command

    def close(self):
        with self.shell, suppress(ProcessLookupError):
            os.killpg(self.shell.pid, signal.SIGKILL)


@pytest.fixture
def terminal(binary, tmp_path):
    opened = Terminal(binary, tmp_path)
    yield opened
    opened.close()


def edit(path, diff):
    text = "\n" + path.read_text()
    for hunk in diff.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old, new = ("\n" + "".join(line[1:] for line in lines if line[0] in kept) for kept in (" -", " +"))
        assert text.count(old) == 1, f"{path.name} must have this once:{old}"
        text = text.replace(old, new)
    path.write_text(text[1:])


@pytest.mark.parametrize("page", PAGES)
def test_a_page_works_as_it_shows(terminal, page):
    source = (ROOT / "docs" / page).read_text()
    for block in BLOCK.finditer(source):
        path, kind, text = block.groups()
        if kind == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                terminal.run(*COMMAND.fullmatch(step).groups())
        elif kind != "text" and not text.startswith("sudo "):
            assert path and kind in ("yaml", "json", "conf", "diff"), f"a reader could not follow this:\n{block[0]}"
            if kind == "diff":
                edit(terminal.folder / path, text)
            else:
                (terminal.folder / path).write_text(terminal.adapt(text))
    assert terminal.commands_run == source.count("\n$ ") > 0
