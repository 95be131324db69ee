#!/usr/bin/env python3
"""Writes the fleet workload: fleet.py DEVICES OUT_DIR [SEED]

Tenants own three levels of customers, ten to a parent. Each leaf has 100 devices, two device groups
and ten users. A million devices come with about 102,000 users and 31,000 grants.
Half of the checks ask about a device near the user, half about any device.
Expected answers follow from the construction, not from an engine.
"""
import json
import random
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

Record = dict[str, object]
# The user's id, the action, the device's number, and whether it is allowed.
Check = tuple[str, str, int, bool]

CHECKS = 200_000
QUERIES = 5_000
OWNERS = ["tenant", "customer"]
MODEL = {
    "types": {
        "tenant": {"scope": True},
        "customer": {"scope": True, "parents": OWNERS},
        "user": {"principal": True, "parents": OWNERS},
        "device": {"parents": OWNERS},
        "user_group": {"parents": OWNERS, "members": ["user"]},
        "device_group": {"parents": OWNERS, "members": ["device"]},
    },
    "roles": {
        "admin": {"permissions": [{"types": "all", "actions": "all", "reach": "below"}]},
        "viewer": {"permissions": [{"types": ["device"], "actions": ["read"]}]},
        "technician": {
            "permissions": [{"types": ["device"], "actions": ["read", "update"], "reach": "members"}]
        },
    },
}


@dataclass(frozen=True)
class User:
    id: str
    owner: str
    team: str
    role: str
    near: range
    reached: range

    def may(self, action: str, device: int) -> bool:
        return device in self.reached and (action == "read" or self.role != "viewer")


def owner_ref(level: int, device: int) -> str:
    """The owner that stands `level` steps above the device's own customer."""
    first = device - device % (100 * 10**level)
    return f"tenant:t{first}" if level == 3 else f"customer:c{level}-{first}"


class Fleet:
    def __init__(self, devices: int) -> None:
        self.devices = devices
        self.entities: list[Record] = []
        self.grants: list[Record] = []
        self.rules: list[Record] = []
        self.users: list[User] = []
        for first in range(0, devices, 100_000):
            self._add_owner(3, first, "platform:root")

    def _add_team(self, owner: str, role: str, size: int, at: str, near: range, reached: range) -> None:
        group = f"user_group:{owner.split(':')[1]}-{role}"
        self.entities.append({"id": group, "parent": owner})
        self.grants.append({"to": group, "role": role, "at": at})
        for _ in range(size):
            user = User(f"u{len(self.users)}", owner, group, role, near, reached)
            self.entities.append({"id": f"user:{user.id}", "parent": owner, "groups": [group]})
            self.users.append(user)

    def _add_owner(self, level: int, first: int, parent: str) -> None:
        span = range(first, min(first + 100 * 10**level, self.devices))
        ref = owner_ref(level, first)
        self.entities.append({"id": ref, "parent": parent})
        self._add_team(ref, "admin", 2, ref, span, span)
        if level:
            for start in span[:: 10 ** (level + 1)]:
                self._add_owner(level - 1, start, ref)
            return
        groups = [f"device_group:g{first}-{k}" for k in range(2)]
        self.entities.extend({"id": group, "parent": ref} for group in groups)
        self._add_team(ref, "viewer", 5, ref, span, span)
        self._add_team(ref, "technician", 3, groups[0], span, span[:20])
        for n in span:
            device: Record = {"id": f"device:d{n}", "parent": ref}
            if (k := (n - first) // 20) < 2:
                device["groups"] = [groups[k]]
            self.entities.append(device)

    def questions(self, rng: random.Random, users: list[User]) -> Iterable[tuple[User, str, int]]:
        for _ in range(CHECKS):
            user = rng.choice(users)
            device = rng.choice(user.near) if rng.random() < 0.5 else rng.randrange(self.devices)
            yield user, rng.choice(["read", "update"]), device

    def write(self, out: Path, checks: Iterable[Check]) -> None:
        out.mkdir(parents=True, exist_ok=True)
        (out / "model.json").write_text(json.dumps(MODEL, indent=1))
        with (out / "data.jsonl").open("w") as data:
            for key, records in ("entities", self.entities), ("grants", self.grants), ("rules", self.rules):
                data.writelines(json.dumps({key: [record]}) + "\n" for record in records)
        with (out / "checks.tsv").open("w") as table:
            table.writelines(f"user:{u}\t{action}\tdevice:d{n}\t{int(ok)}\n" for u, action, n, ok in checks)


def queries(fleet: Fleet, rng: random.Random) -> Iterable[tuple[str, str, list[str]]]:
    """Lists and who: the kind, whom or what it is about, and the ids that it must give, in order."""
    admins = [user for user in fleet.users if user.owner.startswith("tenant:")]
    technicians = [user for user in fleet.users if user.role == "technician"]
    devices = {span: sorted(f"d{n}" for n in span) for span in {user.reached for user in admins + technicians}}
    for user in admins[::2]:
        yield "whole_list", f"user:{user.id}", devices[user.reached]
    readers: dict[str, list[User]] = {}
    for user in fleet.users:
        readers.setdefault(user.owner, []).append(user)
    for _ in range(QUERIES):
        for kind, users in ("admin_page", admins), ("technician_page", technicians):
            user = rng.choice(users)
            yield kind, f"user:{user.id}", devices[user.reached][:100]
        n = rng.randrange(fleet.devices)
        nearby = (user for level in range(4) for user in readers[owner_ref(level, n)])
        yield "who", f"device:d{n}", sorted(user.id for user in nearby if user.may("read", n))


def write_fleet(devices: int, out: Path, seed: int = 1) -> None:
    fleet = Fleet(devices)
    questions = fleet.questions(random.Random(seed), fleet.users)
    fleet.write(out, ((user.id, action, n, user.may(action, n)) for user, action, n in questions))
    with (out / "queries.tsv").open("w") as table:
        table.writelines("\t".join([kind, ref, *ids]) + "\n" for kind, ref, ids in queries(fleet, random.Random(seed)))


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    write_fleet(int(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:]))
