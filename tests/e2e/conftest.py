import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

pytest_plugins = ["backends", "server", "deployment", "databases", "stores", "people", "providers", "brokers"]


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("AMBIT_BINARY", ROOT / "build" / "ambit")).resolve()


@pytest.fixture
def ambit(binary, tmp_path):
    """Runs the program in an empty folder."""

    def run(*arguments, **options):
        options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 60} | options
        return subprocess.run([binary, *arguments], **options)

    return run
