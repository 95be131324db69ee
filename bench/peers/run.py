#!/usr/bin/env python3
"""Puts Ambit and its peers on the fleet workload. docs/performance.md has the method.

Exits with 1 if the target against Cerbos is missed, or if an engine fails or gives a wrong answer.
"""
import argparse
import sys
from collections.abc import Callable
from pathlib import Path

# Run as a script, this file sees only its own folder.
if not __package__:
    sys.path[0] = str(Path(__file__).resolve().parent.parent)

from http_rate import ambit, rates_in_turns, read_checks
from peers import chart, embedded
from peers.cerbos import cerbos
from peers.embedded import Budget, OverBudget, Timing
from peers.facts import Facts
from peers.results import AMBIT, DEVICES, Cell, Results, duration
from report import Figure, print_table
from workloads import workload

CERBOS = "Cerbos"
TIMES_CERBOS = 20
HTTP_ROUNDS = 3
FAILED = "FAILED"


def attempt(engine: str, measure: Callable[[], Timing]) -> Cell:
    try:
        timing = measure()
    except (OverBudget, RuntimeError) as error:
        print(f"  {engine}: {error}", file=sys.stderr)
        return str(error) if isinstance(error, OverBudget) else FAILED
    print(f"  {engine}: {duration(timing.nanoseconds)}, the mean of {timing.checks:,} checks", file=sys.stderr)
    return timing.nanoseconds


def measure_in_process(folder: Path, facts: Facts, budget: Budget) -> dict[str, Cell]:
    engines: dict[str, Callable[[], Timing]] = {
        AMBIT: lambda: embedded.time_ambit(folder),
        "Casbin, role graph": lambda: embedded.time_casbin("graph", folder, budget),
        "Casbin, policy rows": lambda: embedded.time_casbin("rows", folder, budget),
        "Cedar, WebAssembly": lambda: embedded.time_cedar(folder, facts, budget),
        "SpiceDB, in memory": lambda: embedded.time_spicedb(folder, budget),
    }
    return {engine: attempt(engine, measure) for engine, measure in engines.items()}


def measure_over_http(folder: Path, facts: Facts, seconds: int) -> dict[str, float]:
    with ambit(folder) as ours, cerbos(facts) as theirs:
        return rates_in_turns({AMBIT: ours, CERBOS: theirs}, read_checks(folder), HTTP_ROUNDS, seconds)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", choices=list(DEVICES), default=list(DEVICES))
    parser.add_argument("--load-seconds", type=float, default=45, help="the time that a peer has to load a size")
    parser.add_argument("--check-seconds", type=float, default=5, help="the time that it then spends on checks")
    parser.add_argument("--round-seconds", type=int, default=2, help="the length of a round under wrk")
    parser.add_argument("--chart", type=Path, metavar="FILE.svg")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    budget = Budget(arguments.load_seconds, arguments.check_seconds)
    embedded.build_peers()
    in_process = Results("One check, in process")
    over_http = Results("One request over HTTP, with one core under wrk")
    targets = []
    for size in arguments.sizes:
        folder = workload(size)
        print(f"Measuring {DEVICES[size]} devices", file=sys.stderr)
        facts = Facts(folder)
        for engine, cell in measure_in_process(folder, facts, budget).items():
            in_process.add(engine, size, cell)
        rates = measure_over_http(folder, facts, arguments.round_seconds)
        for engine, rate in rates.items():
            over_http.add(engine, size, 1e9 / rate)
        targets.append(Figure(f"Ambit over HTTP, {DEVICES[size]} devices", rates[AMBIT], "a second",
                              CERBOS, rates[CERBOS], at_least=TIMES_CERBOS))
    print(in_process.markdown(), end="\n\n")
    holds = print_table(targets)
    if arguments.chart:
        arguments.chart.write_text(chart.draw([in_process, over_http]), encoding="utf-8")
    failed = any(FAILED in cells.values() for cells in in_process.cells.values())
    return 0 if holds and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
