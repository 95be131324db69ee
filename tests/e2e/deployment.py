"""A store with `ambit serve` on it, and principals who call it. The fixtures of the API's tests."""

import json
import os
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import pytest

from backends import Place
from server import SINGLE, Reply, Serve, Server, entity

ROOT_REF = "platform:root"
GATEWAY = "token:test-gateway"
FORBIDDEN = b'{"error":"You may not do this, or what it names does not exist.","code":"forbidden"}'
FUTURE = "2999-01-01T00:00:00Z"

Record = dict[str, Any]


def record(ref: str, parent: str | None = None, **fields: Any) -> Record:
    return {"id": ref, **({"parent": parent} if parent else {}), **fields}


def grant(to: str, role: str, at: str = ROOT_REF, **fields: Any) -> Record:
    return {"to": to, "role": role, "at": at, **fields}


def rule(at: str, effect: str, who: str, resource: str, **fields: Any) -> Record:
    return {"at": at, "effect": effect, "who": who, "resource": resource, **fields}


def membership(group: str, member: str) -> Record:
    return {"group": group, "member": member}


def may(types: Any, actions: Any, **fields: Any) -> Record:
    """A role with one permission."""
    return {"permissions": [{"types": types, "actions": actions}], **fields}


def put(**parts: Any) -> Record:
    return {"put": parts}


def delete(**parts: Any) -> Record:
    return {"delete": parts}


def path(*segments: str, **query: Any) -> str:
    values = {name: json.dumps(value) if isinstance(value, bool) else value for name, value in query.items()}
    return "/v1/" + "/".join(quote(part, safe=":") for part in segments) + ("?" + urlencode(values) if query else "")


def ok(reply: Reply) -> Any:
    assert reply.status == 200, reply.body
    return reply.json


def assert_forbidden(reply: Reply) -> None:
    assert (reply.status, reply.body) == (403, FORBIDDEN)


class User:
    """Whoever has one token."""

    def __init__(self, deployment: "Deployment", token: str) -> None:
        self.deployment = deployment
        self.token = token

    def send(self, method: str, target: str, body: Any = None, **headers: str) -> Reply:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        content_type = "text/csv" if target.startswith("/v1/import") else "application/json"
        return self.deployment.server.request(
            method, target, body, {"Authorization": f"Bearer {self.token}", "Content-Type": content_type} | named)

    def raw(self, method: str, target: str, body: Any = None) -> bytes:
        """A request's bytes, for a test that needs its own connection."""
        text = "" if body is None else json.dumps(body)
        return (f"{method} {target} HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer {self.token}\r\n"
                f"Content-Type: application/json\r\nContent-Length: {len(text)}\r\n\r\n{text}").encode()

    def get(self, *segments: str, **query: Any) -> Reply:
        return self.send("GET", path(*segments, **query))

    def read(self, *segments: str, **query: Any) -> Any:
        return ok(self.get(*segments, **query))

    def results(self, *segments: str, **query: Any) -> list[Any]:
        """Of every page."""
        page = self.read(*segments, **query)
        found = list(page["results"])
        while page["next_cursor"]:
            page = self.read(*segments, **query, cursor=page["next_cursor"])
            found += page["results"]
        return found

    def ask(self, body: Any, route: str = SINGLE) -> Any:
        return ok(self.send("POST", route, body))

    def change(self, change: Record, route: str = "/v1/changes") -> Any:
        return ok(self.send("POST", route, change))

    def refused(self, change: Record, status: int = 403, naming: str = "", route: str = "/v1/changes") -> Reply:
        """Also holds that nothing changed."""
        with self.deployment.unchanged():
            reply = self.send("POST", route, change)
            assert reply.status == status, reply.body
        assert naming in reply.json["error"]
        if status == 403:
            assert_forbidden(reply)
        return reply


def operate(binary: Path, place: Place, *arguments: str | Path, environment: dict[str, str] | None = None) -> str:
    done = subprocess.run([binary, *arguments, *place.arguments], capture_output=True, text=True, timeout=60,
                          env={**os.environ, **(environment or {})})
    assert done.returncode == 0, done.stderr
    return done.stdout


def load(binary: Path, place: Place, document: Record, *arguments: str) -> None:
    file = place.folder.with_name("document.json")
    file.write_text(json.dumps(document))
    operate(binary, place, "import", file, *arguments)


class Deployment:
    def __init__(self, binary: Path, place: Place, server: Server, gateway_token: str) -> None:
        self.binary, self.place, self.data, self.server = binary, place, place.folder, server
        self.gateway = User(self, gateway_token)
        self._users: dict[str, User] = {}
        self.environment: dict[str, str] = {}

    def operate(self, *arguments: str | Path) -> str:
        """Runs a command of the operator's against the store."""
        return operate(self.binary, self.place, *arguments, environment=self.environment)

    def __getitem__(self, ref: str) -> User:
        """That principal, with a token from the operator."""
        if ref not in self._users:
            self._users[ref] = User(self, self.operate("token", "create", ref).strip())
            # From here on, the server has the revision that made the token.
            ok(self._users[ref].get("me"))
        return self._users[ref]

    def load(self, **document: Any) -> None:
        """Imports it as the operator, and returns once the server has it."""
        load(self.binary, self.place, document)
        ok(User(self, self.operate("token", "create", GATEWAY).strip()).get("me"))

    def add_follower(self, ref: str) -> None:
        """Stores a principal that may follow all changes."""
        self.load(types={"platform": {"actions": ["follow_changes"]}},
                  roles={"follower": may(["platform"], ["follow_changes"], at=["platform"])},
                  entities=[record(ref)], grants=[grant(ref, "follower")])

    def stored(self, part: str) -> list[Any]:
        """What the store itself holds, such as its `grants`."""
        return [one for line in self.operate("export").splitlines() for one in json.loads(line).get(part, [])]

    def entity(self, ref: str) -> Any:
        return next((one for one in self.stored("entities") if one["id"] == ref), None)

    def allows(self, subject: str, action: str, on: str, **properties: Any) -> bool:
        """For a subject with a second factor."""
        asked = {"subject": entity(subject), "action": {"name": action}, "resource": entity(on, **properties),
                 "context": {"mfa": True}}
        return bool(self.gateway.ask(asked)["decision"])

    @contextmanager
    def unchanged(self) -> Iterator[None]:
        before = self.operate("export")
        yield
        assert self.operate("export") == before


Deploy = Callable[..., Deployment]
Template = Callable[[str], tuple[Path, str]]


@pytest.fixture(scope="session")
def template(binary: Path, tmp_path_factory: pytest.TempPathFactory) -> Template:
    """A preset's store to copy, and the token of a gateway that has `decide` at its platform."""

    @cache
    def make(preset: str) -> tuple[Path, str]:
        place = Place(tmp_path_factory.mktemp(preset) / "data")
        load(binary, place, {"entities": [record(GATEWAY)], "grants": [grant(GATEWAY, "enforcer")]}, "--preset", preset)
        return place.folder, operate(binary, place, "token", "create", GATEWAY).strip()

    return make


@pytest.fixture
def deploy(binary: Path, template: Template, new_place: Callable[..., Place], serve: Serve) -> Deploy:
    """Serves a fresh store of that preset, with the given further arguments."""

    def start(preset: str, *arguments: str | Path) -> Deployment:
        original, token = template(preset)
        place = new_place(original)
        return Deployment(binary, place, serve(*place.arguments, "--threads", "1", *arguments), token)

    return start
