import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Nothing that leads back to the checkout, and none of a calling make's or npm's settings.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not re.match("AMBIT_|PYTHONPATH|NODE_PATH|MAKEFLAGS|MFLAGS|MAKELEVEL|GIT_DIR|GIT_WORK_TREE", name)}


def run(*command, cwd=None, env=None, input=None, timeout=300):
    """The command's output. It must succeed."""
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT | (env or {}), input=input, timeout=timeout,
                          capture_output=True, text=True)
    assert done.returncode == 0, f"{command} gave {done.returncode}:\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    return done.stdout


def examples(page, language):
    """The code blocks of a page of the manual."""
    return re.findall(f"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)
