"""Each client installs, from its package and from the git URL, and asks the packaged server."""

import json
from pathlib import Path

import pytest

from commands import ROOT, examples, run

PYTHON_PROGRAM = """
import os
import ambit

client = ambit.Client(os.environ["AMBIT_URL"], os.environ["AMBIT_TOKEN"])
print(ambit.__file__)
print(client.check("user:plant-user", "read", "device:press"), client.check("user:plant-user", "read", "device:crane"))
"""

COMMONJS_PROGRAM = """
const { Ambit } = require("ambit-client");
const { createGuard } = require("ambit-client/express");

const ambit = new Ambit({ url: process.env.AMBIT_URL, token: process.env.AMBIT_TOKEN });
const guard = createGuard(ambit, { identify: () => ({ subject: "user:plant-user" }) });
guard("read", "device:press")({}, {}, (error) => console.log(error ?? "allowed"));
"""

TYPED_PROGRAM = """
import { Ambit } from "ambit-client";

export const allowed: Promise<boolean> = new Ambit({ url: "", token: "" }).check("user:a", "read", "device:b");
// @ts-expect-error
new Ambit({ url: 1 });
"""


def kinds_of_files(folder):
    """Shows a subpackage, a template or `py.typed` that was left out."""
    return {(path.parent.relative_to(folder), path.suffix) for path in folder.rglob("*.*") if path.suffix != ".pyc"}


@pytest.fixture(params=["package", "git"])
def source(request, package):
    """Given a package's pattern and what follows the git URL, says what to install."""
    if request.param == "package":
        return lambda pattern, _: package(pattern)
    url = request.getfixturevalue("git_url")
    return lambda _, fragment: f"git+{url}{fragment}"


def test_the_python_client_installs_and_asks(source, server, tmp_path):
    # Debian's own setuptools and urllib3 stand in for an index.
    run("/usr/bin/python3", "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(python, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--no-cache-dir",
        source("*.whl", "#subdirectory=integrations/python"), cwd=tmp_path)

    module, answers = run(python, "-c", PYTHON_PROGRAM, cwd=tmp_path, env=server.environment).splitlines()
    assert answers == "True False"
    assert Path(module).is_relative_to(tmp_path)
    assert kinds_of_files(Path(module).parent) == kinds_of_files(ROOT / "integrations/python/ambit")


def test_the_node_client_installs_and_asks(source, server, tmp_path):
    (tmp_path / "package.json").write_text("{}")
    run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source("*.tgz", ""), cwd=tmp_path)
    assert [path.name for path in (tmp_path / "node_modules").glob("[!.]*")] == ["ambit-client"]

    def output(name, program):
        (tmp_path / name).write_text(program)
        return run("node", name, cwd=tmp_path, env=server.environment | {"FORCE_COLOR": "0"}).splitlines()

    assert output("first.mjs", examples("node.md", "js")[0]) == ["true", "false", "[ 'kiln', 'press' ]"]
    assert output("guard.cjs", COMMONJS_PROGRAM) == ["allowed"]

    (tmp_path / "typed.mts").write_text(TYPED_PROGRAM)
    tsc = ROOT / "integrations/node/node_modules/.bin/tsc"
    run(tsc, "--strict", "--noEmit", "--module", "node16", "typed.mts", cwd=tmp_path)


def test_the_manifest_for_git_agrees_with_the_clients():
    outer, inner = (json.loads((ROOT / folder / "package.json").read_text()) for folder in [".", "integrations/node"])
    for key in (outer.keys() | inner.keys()) - {"description", "private", "type", "scripts", "devDependencies"}:
        assert outer.get(key) == inner.get(key), key
    assert outer["devDependencies"].items() <= inner["devDependencies"].items()
