#!/usr/bin/env python3
"""Runs the benchmark, and exits with 1 if a target is missed. docs/performance.md has the method."""
import json
import subprocess
import sys
from pathlib import Path

from http_rate import measure_http
from report import Figure, print_table
from sign_in_flood import measure_flood
from stores import store_of
from workloads import BUILD, workload

Figures = dict[str, float]


def measure(*names: str) -> Figures:
    command = [BUILD / "ambit_bench", *map(workload, names)]
    print(f"Measuring {', '.join(names)}", file=sys.stderr)
    figures: Figures = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return figures


def measure_store(store: Path) -> Figures:
    with store_of(workload("10k")) as small:
        print("Measuring changes, restarts and a preview", file=sys.stderr)
        figures: Figures = json.loads(
            subprocess.check_output([BUILD / "ambit_store_bench", workload("1m"), store, small]))
    return figures


def store_figures(measured: Figures) -> list[Figure]:
    def timed(name: str, key: str, baseline_name: str, baseline: str, at_most: float) -> Figure:
        return Figure(name, measured[key] / 1e6, "ms", baseline_name, measured[baseline] / 1e6, at_most)

    return [
        timed("A small change", "change", "a bare SQLite commit", "bare_commit", 2),
        timed("The same", "change", "at 10,000 devices", "change_small", 2),
        Figure("Checks during 200 changes a second", measured["checks_busy"], "a second",
               "idle", measured["checks_idle"], at_least=0.8),
        Figure("Changes meanwhile", measured["changes_a_second"], "a second", "the aim", 200, at_least=0.98),
        timed("A restart", "restart", "the load from JSON Lines", "load", 2),
        timed("Preview of a grant at a tenant", "preview", "its whole list", "tenant_list", 3),
    ]


def against_floors(name: str, measured: Figures, at_most: float) -> list[Figure]:
    return [
        Figure(name, measured["check"], "ns", "the floor", measured["floor"], at_most),
        Figure("The same", measured["check"], "ns", "the floor without overlap", measured["floor_alone"]),
    ]


def main() -> int:
    small = measure("10k")
    tenth = measure("100k")
    dense = measure("30k", "30k-grants")
    large = measure("1m", "1m-few-grants", "1m-grants", "1m-rules", "1m-groups")
    with store_of(workload("1m")) as store:
        http = measure_http(workload("1m"), store)
        flood = measure_flood(workload("1m"), store)
        stored = measure_store(store)

    def in_checks(name: str, key: str, at_most: float) -> Figure:
        return Figure(name, large[key], "ns", "one check", large["check"], at_most)

    figures = [
        *against_floors("One check", large, 2),
        *against_floors("One check, 10,000 devices", small, 3),
        Figure("A check within a batch of 1,000", large["batch"], "ns", "the floor", large["floor"], 1),
        in_checks("First page of 100, tenant admin", "admin_page", 100),
        in_checks("First page, technician (20 results)", "technician_page", 100),
        in_checks("A result in a whole list of 100,000", "whole_list", 0.25),
        in_checks("Who can read one device", "who", 200),
        in_checks("A check with 1,000,000 grants", "1m-grants", 3),
        Figure("The same", large["1m-grants"], "ns", "with 1,000 grants", large["1m-few-grants"], 3),
        Figure("The same, 30,000 devices", dense["30k-grants"], "ns", "with 934 grants", dense["check"]),
        in_checks("A check with 100,000 rules in its scope", "1m-rules", 3),
        in_checks("A check by a user in 500 groups", "1m-groups", 3),
        Figure("Evaluations over HTTP, one core", http["ambit"], "a second", "nginx", http["nginx"], at_least=0.7),
        Figure("The same, with a store's token", http["store"], "a second", "nginx", http["nginx"], at_least=0.7),
        Figure("Resident memory", large["resident_bytes"], "bytes", "entities", large["entities"], 300),
        Figure("Load time", large["load_seconds"], "s", "a tenth of the data", tenth["load_seconds"], 15),
        *store_figures(stored),
        Figure("Evaluations during a flood of sign-ins", flood["flooded"], "a second", "idle", flood["idle"],
               at_least=0.5),
        Figure("Resident memory meanwhile", flood["flooded_bytes"], "bytes", "before", flood["calm_bytes"], 1.25),
    ]
    return 0 if print_table(figures) else 1


if __name__ == "__main__":
    sys.exit(main())
