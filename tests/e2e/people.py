"""A served store whose clock the test sets, and people who sign in to it. The fixtures of the tests of accounts."""

import json
import subprocess
import time
from datetime import datetime, timedelta, timezone
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest

from deployment import Deployment, User, ok, path
from server import PATIENCE

PUBLIC_URL = "https://access.example.test"
PASSWORD = "plum harbour seven lanterns"
OTHER_PASSWORD = "quiet otter mends bicycles"
JSON = {"Content-Type": "application/json"}


class Clock:
    """The time that the program sees, through libfaketime. It stands still until it is moved."""

    def __init__(self, file):
        self.file = file
        self.now = datetime.now(timezone.utc).replace(microsecond=0)
        self.advance(seconds=2)
        library, = Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
        self.environment = {"LD_PRELOAD": str(library), "FAKETIME_TIMESTAMP_FILE": str(file), "TZ": "UTC",
                            "FAKETIME_NO_CACHE": "1", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}

    def advance(self, **span):
        self.now += timedelta(**span)
        draft = self.file.with_suffix(".new")
        draft.write_text(self.now.strftime("%Y-%m-%d %H:%M:%S"))
        draft.replace(self.file)

    def text(self, **span):
        return (self.now + timedelta(**span)).strftime("%Y-%m-%dT%H:%M:%SZ")


def token_of(link):
    return parse_qs(urlsplit(link).query)["token"][0]


def eventually(condition):
    """For what the server does by itself."""
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        time.sleep(0.05)


class World(Deployment):
    def __init__(self, binary, place, serve, gateway_token, clock, arguments, environment):
        self.clock, self._serve = clock, serve
        self._arguments = [*place.arguments, "--threads", "1", "--public-url", PUBLIC_URL,
                           "--trusted-proxy", "127.0.0.1", *arguments]
        environment = clock.environment | environment
        super().__init__(binary, place, serve(*self._arguments, environment=environment), gateway_token)
        self.environment = environment

    def restart(self, *arguments, **environment):
        self.server.stop()
        self.server = self.another_server(*arguments, **environment)

    def another_server(self, *arguments, **environment):
        return self._serve(*self._arguments, *arguments, environment=self.environment | environment)

    def visit(self, target, body, address="192.0.2.1"):
        return self.server.request("POST", target, body, JSON | {"X-Forwarded-For": address})

    def redeem(self, link, password=PASSWORD, **fields):
        return self.visit("/v1/links/redeem", {"token": token_of(link), "password": password, **fields})

    def activate(self, ref, password=PASSWORD):
        ok(self.redeem(self.operate("account", "recover", ref).strip(), password))

    def try_sign_in(self, login, password=PASSWORD, address="192.0.2.1"):
        return self.visit("/v1/sign-in", {"email": login, "password": password}, address)

    def sign_in(self, login, password=PASSWORD):
        return Person(self, ok(self.try_sign_in(login, password)))

    def session(self, ref):
        """Activates the account, and signs in."""
        self.activate(ref)
        return self.sign_in(ref)

    def code(self, secret, **span):
        """From an authenticator that is no part of Ambit."""
        return subprocess.check_output(["oathtool", "--totp", "--base32", "--now", self.clock.text(**span), secret],
                                       text=True).strip()

    def events(self, name, scope=None):
        """From the audit log, oldest first."""
        lines = self.operate("audit", "list", "--event", name, *(["--scope", scope] if scope else []))
        return [json.loads(line) for line in reversed(lines.splitlines())]


class Person(User):
    """Has a session, and takes the one that each step gives in its place."""

    def __init__(self, world, reply):
        super().__init__(world, reply["token"])
        self.reply = reply

    @property
    def next(self):
        return self.reply.get("next")

    def step(self, *segments, **body):
        self.reply = ok(self.send("POST", path(*segments), body))
        self.token = self.reply["token"]
        return self

    def enrol(self):
        """Returns the authenticator's secret."""
        secret = ok(self.send("POST", path("me", "second-factor")))["secret"]
        self.step("me", "second-factor", "confirm", code=self.deployment.code(secret))
        return secret


def is_in(user):
    status = user.get("model").status
    assert status in (200, 401)
    return status == 200


class Browser:
    """Keeps the server's cookies. A request is one from the server's own script, unless headers say otherwise."""

    OWN_SCRIPT = {"Ambit-CSRF": "1", "Sec-Fetch-Site": "same-origin"}

    def __init__(self, world):
        self.world, self.cookies = world, {}

    def send(self, method, target, body=None, headers=OWN_SCRIPT):
        jar = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        reply = self.world.server.request(method, target.removeprefix(PUBLIC_URL), body,
                                          JSON | {"Cookie": jar} | headers)
        for line in reply.headers.get_all("Set-Cookie", []):
            for name, cookie in SimpleCookie(line).items():
                self.cookies[name] = cookie.value
        self.cookies = {name: value for name, value in self.cookies.items() if value}
        return reply

    def sign_in(self, login, **options):
        return self.send("POST", "/v1/sign-in", {"email": login, "password": PASSWORD, "cookie": True}, **options)


@pytest.fixture
def clock(tmp_path):
    return Clock(tmp_path / "clock")


@pytest.fixture
def live(binary, template, new_place, serve, clock):
    """Serves a fresh store of that preset, on the clock. Loopback is a trusted proxy."""

    def start(preset, *arguments, **environment):
        original, token = template(preset)
        return World(binary, new_place(original), serve, token, clock, arguments, environment)

    return start
