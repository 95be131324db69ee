"""Looks up what a host would hand to Cedar or Cerbos with each request, since they hold no data."""
import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from http_rate import Check

ACTIONS_OF_ROLE = {"admin": ("read", "update"), "technician": ("read", "update"), "viewer": ("read",)}


class Facts:
    def __init__(self, workload: Path) -> None:
        self._parents: dict[str, str] = {}
        self._groups: dict[str, list[str]] = {}
        self._grantees: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        with (workload / "data.jsonl").open() as data:
            for document in map(json.loads, data):
                for entity in document.get("entities", ()):
                    self._parents[entity["id"]] = entity["parent"]
                    if "groups" in entity:
                        self._groups[entity["id"]] = entity["groups"]
                for grant in document.get("grants", ()):
                    for action in ACTIONS_OF_ROLE[grant["role"]]:
                        self._grantees[grant["at"], action].append(grant["to"])

    def groups(self, ref: str) -> list[str]:
        return self._groups.get(ref, [])

    def granted(self, action: str, resource: str) -> list[str]:
        """The user groups that may do this, by a grant at one of the resource's groups or ancestors."""
        places = [*self.groups(resource), resource]
        while places[-1] in self._parents:
            places.append(self._parents[places[-1]])
        return [group for place in places for group in self._grantees.get((place, action), ())]

    def write(self, checks: Iterable[Check], out: Path) -> None:
        """Writes a line of JSON for each check: its fields, `groups` and `granted`."""
        with out.open("w") as lines:
            for check in checks:
                found = {"groups": self.groups(check.subject), "granted": self.granted(check.action, check.resource)}
                print(json.dumps(check._asdict() | found), file=lines)
