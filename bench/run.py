#!/usr/bin/env python3
"""Runs the benchmark, and exits with 1 if a target is missed. docs/performance.md has the method."""
import json
import subprocess
import sys

from report import Figure, print_table
from workloads import BUILD, workload


def measure(*names: str) -> dict[str, float]:
    command = [BUILD / "ambit_bench", *map(workload, names)]
    print(f"Measuring {', '.join(names)}", file=sys.stderr)
    figures: dict[str, float] = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return figures


def main() -> int:
    small = measure("10k")
    grown = measure("30k", "30k-grants")
    large = measure("1m", "1m-grants", "1m-rules", "1m-groups")
    figures = [
        Figure("One check, 10,000 devices", small["check"], "ns", "the floor", small["floor"], 4),
        Figure("One check", large["check"], "ns", "the floor", large["floor"], 4),
        Figure("A check within a batch of 1,000", large["batch"], "ns", "the floor", large["floor"]),
        Figure("A check with 1,000,000 grants", large["1m-grants"], "ns", "one check", large["check"], 3),
        Figure("The same, 30,000 devices", grown["30k-grants"], "ns", "with 934 grants", grown["check"], 3),
        Figure("A check with 100,000 rules in its scope", large["1m-rules"], "ns", "one check", large["check"], 3),
        Figure("A check by a user in 500 groups", large["1m-groups"], "ns", "one check", large["check"], 3),
    ]
    return 0 if print_table(figures) else 1


if __name__ == "__main__":
    sys.exit(main())
