#!/usr/bin/env python3
"""Runs clang-tidy on every source file, or on those named.

It takes some seconds a file, so one that passed is skipped until it, a header of ours that it
includes, its compile command, the settings or clang-tidy itself changes.
"""
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "lint"
# Version 22 leaves system headers alone, on which earlier ones spend three quarters of their time.
TIDY = ["clang-tidy-22", "-p", str(BUILD), "--quiet"]
ANALYZER = [f"--extra-arg={word}" for word in ("-Xclang", "-analyzer-config", "-Xclang")]
# The analyzer's budget for one function. In tests, its deep mode spends that inside GoogleTest's macros.
DEEP = [*ANALYZER, "--extra-arg=max-nodes=75000"]
SHALLOW = [*ANALYZER, "--extra-arg=mode=shallow"]
FOLDERS = ["src", "integrations/mosquitto", "tests", "bench"]
INCLUDE_ROOTS = [ROOT / "include", ROOT / "src", ROOT / "tests"]


def with_headers(path: Path, found: set[Path]) -> set[Path]:
    found.add(path)
    for name in re.findall(r'^#include [<"](.+?)[>"]', path.read_text(), re.MULTILINE):
        for header in (folder / name for folder in [path.parent, *INCLUDE_ROOTS]):
            if header.is_file() and header not in found:
                with_headers(header, found)
    return found


def passes(source: Path, setup: str) -> bool:
    inputs = [ROOT / ".clang-tidy", *sorted(with_headers(source, set()))]
    digest = hashlib.sha256(b"\0".join([setup.encode(), *(path.read_bytes() for path in inputs)]))
    stamp = BUILD / "tidy" / digest.hexdigest()
    if stamp.exists():
        return True
    depth = SHALLOW if source.is_relative_to(ROOT / "tests") else DEEP
    result = subprocess.run([*TIDY, *depth, source], capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.parent.mkdir(exist_ok=True)
    stamp.touch()
    return True


def main() -> int:
    sources = [Path(name).resolve() for name in sys.argv[1:]] or [
        path for folder in FOLDERS for path in sorted((ROOT / folder).rglob("*.cpp"))
    ]
    version = subprocess.run([TIDY[0], "--version"], capture_output=True, text=True, check=True).stdout
    commands = {entry["file"]: entry["command"] for entry in json.loads((BUILD / "compile_commands.json").read_text())}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda source: passes(source, version + commands.get(str(source), "")), sources))
    print(f"clang-tidy: {results.count(False)} of {len(results)} files have findings")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
