#!/usr/bin/env python3
"""Measures Mosquitto with the plugin against Mosquitto with no access control."""
import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import fleet
import mqtt
from broker import mosquitto, plugin_lines
from cluster import node
from http_rate import SATURATED, processor_seconds
from postgres import HOST, unused_port
from report import Figure, print_table
from shared_stores import ADMIN, ADMIN_FACTS, Client, memory_of
from workloads import BUILD, workload

SIZES = {"10k": 10_000, "1m": 1_000_000}
PUBLISHERS = 500
BURST = 10
PAYLOAD = b"x" * 64
# Many short ones, so that a machine whose speed drifts treats both brokers alike.
ROUNDS, ROUND_SECONDS = 61, 0.5
CHANGES = 200
KEYS_IN_CHANGE = 10_000
READER, FOLLOWER = "service:ingest", "service:broker"
READING = {"to": READER, "role": "ingest", "at": "platform:root"}
TOPIC = "devices/{device}/telemetry"
ADDITIONS: dict[str, Any] = {
    "types": {
        "platform": {"actions": ["follow_changes"]},
        "service": {"principal": True},
        "device": {"principal": True, "parents": fleet.OWNERS},
        "telemetry": {"parents": ["device"], "external": True,
                      "topics": {TOPIC: {"publish": "create", "receive": "read"}}},
    },
    "roles": {
        "uplink": {"permissions": [
            {"types": ["telemetry"], "actions": ["create"], "when": "resource.parent == subject.ref"}]},
        "ingest": {"permissions": [{"types": ["telemetry"], "actions": ["read"]}]},
        "follower": {"permissions": [{"types": ["platform"], "actions": ["follow_changes"]}]},
    },
}
FACTS = {"entities": [{"id": READER}, {"id": FOLLOWER}],
         "grants": [READING, {"to": "device:*", "role": "uplink"}, {"to": FOLLOWER, "role": "follower"}]}


def make_keys(admin: Client, refs: list[str]) -> dict[str, str]:
    keys: dict[str, str] = {}
    for first in range(0, len(refs), KEYS_IN_CHANGE):
        made = admin.send("POST", "/v1/changes", {"put": {"tokens": refs[first:first + KEYS_IN_CHANGE]}})
        keys |= {token["principal"]: token["token"] for token in made["tokens"]}
    return keys


@contextmanager
def served_fleet(name: str, folder: Path) -> Iterator[tuple[int, str]]:
    """The server's port, and the token of ADMIN."""
    base: dict[str, Any] = fleet.MODEL
    model = {part: base[part] | ADDITIONS[part] for part in base}
    program, store = str(BUILD / "ambit"), ["--data", str(folder / "data")]
    subprocess.run([program, "import", *store, workload(name) / "data.jsonl", "-"], text=True, check=True,
                   input="\n".join(map(json.dumps, [model, FACTS, ADMIN_FACTS])), stdout=subprocess.DEVNULL)
    token = subprocess.check_output([program, "token", "create", *store, ADMIN], text=True).strip()
    with node([program, "serve", "--json", "--listen", f"{HOST}:0", *store], {}) as announced:
        yield announced["port"], token


class Load:
    """The publishers and the subscriber of one broker."""

    def __init__(self, pid: int, port: int, devices: list[str], keys: dict[str, str]) -> None:
        self.pid, self.port = pid, port
        self.subscriber = mqtt.connect(port, READER, keys[READER], TOPIC.format(device="+"))
        self.publishers = [(mqtt.connect(port, ref, keys[ref]),
                            mqtt.message(TOPIC.format(device=ref.partition(":")[2]), PAYLOAD)) for ref in devices]

    def rate(self) -> float:
        """Messages delivered a second. It fails if one is lost."""
        bursts = [(connection, message * BURST) for connection, message in self.publishers]
        wave, room = sum(len(burst) for _, burst in bursts), bytearray(1 << 20)
        waves = received = 0
        start, worked = time.monotonic(), processor_seconds(self.pid)
        while (goes_on := time.monotonic() - start < ROUND_SECONDS) or received < waves * wave:
            if goes_on and received >= (waves - 1) * wave:
                for connection, burst in bursts:
                    connection.sendall(burst)
                waves += 1
                continue
            # Waking this process for each message would slow both brokers, and hide their difference.
            time.sleep(0.002)
            received += self.subscriber.recv_into(room)
        seconds = time.monotonic() - start
        rate, busy = waves * BURST * len(bursts) / seconds, (processor_seconds(self.pid) - worked) / seconds
        print(f"  {rate:,.0f} a second, broker {busy:.0%} busy" + ("" if busy >= SATURATED else ": it was held back"),
              file=sys.stderr)
        return rate

    def flows(self) -> bool:
        publisher, message = self.publishers[0]
        mqtt.exchange(publisher, message + mqtt.PING, mqtt.PONG)
        self.subscriber.sendall(mqtt.PING)
        first = mqtt.read_exactly(self.subscriber, len(mqtt.PONG))
        return first != mqtt.PONG and mqtt.read_exactly(self.subscriber, len(message)).endswith(mqtt.PONG)

    def check_it_refuses(self) -> None:
        mqtt.exchange(self.publishers[0][0], self.publishers[1][1] + mqtt.PING, mqtt.PONG)
        mqtt.exchange(self.subscriber, mqtt.PING, mqtt.PONG)


def check_patience(start: float) -> None:
    if time.monotonic() - start > 30:
        raise RuntimeError("a change never reached the broker")


def delays(admin: Client, load: Load) -> Iterator[float]:
    """Of revocations and of grants: from before the change is sent until the broker obeys it."""
    for verb in ["delete", "put"] * CHANGES:
        start = time.monotonic()
        admin.send("POST", "/v1/changes", {verb: {"grants": [READING]}})
        while load.flows() != (verb == "put"):
            check_patience(start)
        yield time.monotonic() - start


def admissions(admin: Client, load: Load) -> Iterator[float]:
    """Of new devices: from before the change is sent until the broker lets the device in."""
    for number in range(CHANGES):
        ref, start = f"device:new{number}", time.monotonic()
        made = admin.send("POST", "/v1/changes",
                          {"put": {"entities": [{"id": ref, "parent": "tenant:t0"}], "tokens": [ref]}})
        while not mqtt.admits(load.port, ref, made["tokens"][0]["token"]):
            check_patience(start)
        yield time.monotonic() - start


def figures(name: str, folder: Path, running: ExitStack) -> list[Figure]:
    print(f"Importing the workload {name}, and making a key for each device", file=sys.stderr)
    server_port, token = running.enter_context(served_fleet(name, folder))
    refs = [f"device:d{number}" for number in range(SIZES[name])]
    keys = make_keys(Client(server_port, token), [READER, FOLLOWER, *refs])
    (folder / "token").write_text(keys[FOLLOWER])
    devices, cores = random.Random(1).sample(refs, PUBLISHERS), sorted(os.sched_getaffinity(0))

    def start(kind: str, *lines: str) -> Load:
        (folder / kind).mkdir()
        port = unused_port()
        broker = running.enter_context(mosquitto(
            folder / kind, port, [f"listener {port} {HOST}", "max_queued_messages 100000", *lines]))
        os.sched_setaffinity(broker.process.pid, cores[-1:])
        return Load(broker.process.pid, port, devices, keys)

    plain = start("plain", "allow_anonymous true")
    began = time.monotonic()
    guarded = start("guarded", *plugin_lines(BUILD, f"http://{HOST}:{server_port}", folder / "token"))
    load_seconds = time.monotonic() - began
    guarded.check_it_refuses()
    os.sched_setaffinity(0, cores[:1])
    print("Rounds, without and with the plugin in turn", file=sys.stderr)
    rounds = [(plain.rate(), guarded.rate()) for _ in range(ROUNDS)]
    # The round whose ratio is the median: two separate medians may come from a fast minute and a slow one.
    without, with_plugin = sorted(rounds, key=lambda rates: rates[1] / rates[0])[ROUNDS // 2]
    slowest = max(delays(Client(server_port, token), guarded))
    latest = max(admissions(Client(server_port, token), guarded))
    return [
        Figure("Messages through the broker", with_plugin, "a second", "with no access control", without, at_least=0.8),
        Figure("A revocation or a grant, at worst", 1e3 * slowest, "ms", "a second", 1e3, at_most=1),
        Figure("A new device is let in, at worst", 1e3 * latest, "ms", "a second", 1e3, at_most=1),
        Figure("The broker's start", load_seconds, "s", "millions of devices", len(refs) / 1e6),
        Figure("Its resident memory", memory_of(guarded.pid), "bytes", "devices", len(refs)),
        Figure("The same, at its peak while loading", memory_of(guarded.pid, "VmHWM"), "bytes", "devices", len(refs)),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", choices=SIZES, default="1m")
    with tempfile.TemporaryDirectory(dir=BUILD, prefix="broker-") as folder, ExitStack() as running:
        holds = print_table(figures(parser.parse_args().size, Path(folder), running))
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
