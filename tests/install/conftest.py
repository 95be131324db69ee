"""Ambit as its users get it: from build/packages, and from the git URL of this repository's last commit."""

import os
from pathlib import Path

import pytest

from commands import ROOT, run
from using import serving


def pytest_addoption(parser):
    parser.addoption("--clone", action="store_true", help="run only the tests that compile Ambit from a git clone")


def pytest_configure(config):
    config.addinivalue_line("markers", "clone: compiles Ambit, which takes many minutes")


def pytest_collection_modifyitems(config, items):
    others = [item for item in items if bool(item.get_closest_marker("clone")) != config.getoption("--clone")]
    config.hook.pytest_deselected(items=others)
    items[:] = [item for item in items if item not in others]


@pytest.fixture(scope="session")
def package():
    """Finds the one package that matches a pattern."""
    folder = Path(os.environ.get("AMBIT_PACKAGES", ROOT / "build" / "packages")).resolve()

    def find(pattern):
        found = list(folder.glob(pattern))
        assert len(found) == 1, f"{folder} must have one {pattern}; run `make package`"
        return found[0]

    return find


@pytest.fixture(scope="session")
def unpacked(package, tmp_path_factory):
    """A folder that stands for `/` after the Debian packages are installed."""
    root = tmp_path_factory.mktemp("root")
    for name in ["ambit", "ambit-mosquitto", "libambit-dev"]:
        run("dpkg-deb", "--extract", package(f"{name}_*.deb"), root)
    return root


@pytest.fixture(scope="session")
def git_url():
    if not (ROOT / ".git").exists():
        pytest.skip("these sources are not a git repository")
    return ROOT.as_uri()


@pytest.fixture(scope="session")
def server(unpacked, tmp_path_factory):
    with serving(unpacked / "usr/bin/ambit", tmp_path_factory.mktemp("server")) as running:
        yield running
