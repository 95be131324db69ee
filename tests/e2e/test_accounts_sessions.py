"""Sessions and their ends, cookies, and what a stranger can do at the sign-in."""

import json
import re

import pytest

from deployment import User, assert_forbidden, ok, path, put, record
from people import JSON, OTHER_PASSWORD, PASSWORD, PUBLIC_URL, Browser, eventually, is_in
from server import SINGLE, question

EDITOR = "user:editor"
COOKIE = "__Host-ambit_session"


@pytest.fixture
def world(live):
    made = live("tenants")
    made.load(entities=[record(EDITOR, attrs={"email": "editor@news.example"})])
    made.activate(EDITOR)
    return made


def test_a_session_ends_after_an_idle_hour(world):
    person = world.sign_in(EDITOR)
    for _ in range(3):
        world.clock.advance(hours=1, seconds=-1)
        assert is_in(person)
    world.clock.advance(hours=1)
    assert not is_in(person) and not is_in(person)


def test_a_session_ends_after_24_hours_however_busy_and_is_cleared_away(world):
    person = world.sign_in(EDITOR)
    for _ in range(47):
        world.clock.advance(minutes=30)
        assert is_in(person)
    person.step("me", "password", current=PASSWORD, password=OTHER_PASSWORD)
    world.clock.advance(minutes=30, seconds=-1)
    assert is_in(person)
    world.clock.advance(seconds=1)
    assert not is_in(person)
    world.clock.advance(hours=1)
    eventually(lambda: world.events("sessions_cleared"))
    world.operate("audit", "verify")


def test_a_session_and_its_idle_time_outlive_a_restart(world):
    busy, idle = world.sign_in(EDITOR), world.sign_in(EDITOR)
    world.clock.advance(minutes=50)
    assert is_in(busy)
    world.restart()
    world.clock.advance(minutes=50)
    assert is_in(busy) and not is_in(idle)


def test_a_person_lists_and_ends_their_sessions(world):
    first, second, third = (world.sign_in(EDITOR) for _ in range(3))
    listed = first.results("sessions")
    assert [(one["address"], one["last_used"]) for one in listed] == [("192.0.2.1", world.clock.text())] * 3
    assert first.results("tokens") == []
    own, = [one["id"] for one in second.results("sessions") if one.get("current")]
    assert_forbidden(world["user:viewer"].send("DELETE", path("sessions", own)))
    assert_forbidden(world["user:viewer"].get("sessions", principal=EDITOR))
    assert ok(first.send("DELETE", path("sessions", own))) == {"ended": 1}
    assert [is_in(one) for one in (first, second, third)] == [True, False, True]
    assert ok(first.send("DELETE", path("sessions"))) == {"ended": 1}
    assert [is_in(one) for one in (first, third)] == [True, False]
    ok(first.send("POST", path("sign-out")))
    assert not is_in(first)

    again = world.sign_in(EDITOR)
    ok(world["user:admin"].send("DELETE", path("sessions", principal=EDITOR)))
    assert not is_in(again)


def test_signing_in_keeps_the_revision_and_is_in_the_tenant_s_log_but_not_in_the_stream(world):
    admin = world["user:admin"]
    revision = admin.get("me").headers["Ambit-Revision"]
    assert world.try_sign_in("editor@news.example", "wrong").status == 401
    world.sign_in("editor@news.example")
    assert admin.get("me").headers["Ambit-Revision"] == revision
    assert [(one["event"], one["actor"], one.get("refusal"), one["detail"].endswith("192.0.2.1"))
            for one in admin.results("audit", scope="tenant:news", about=EDITOR)[:2]] == [
        ("signed_in", EDITOR, None, True), ("sign_in_failed", "anonymous", "wrong_credentials", True)]
    admin.change(put(entities=[record(EDITOR, active=False)]))
    change, = world.gateway.read("changes", after=revision)["results"]
    assert [edit["kind"] for edit in change["edits"]] == ["entity"]


def test_suspending_an_account_ends_every_credential_for_good(world):
    session, admin = world.sign_in(EDITOR), world["user:admin"]
    personal = User(world, ok(session.send("POST", path("tokens"), {}))["tokens"][0]["token"])
    credentials = [session, personal, world[EDITOR]]
    link = ok(admin.send("POST", path("accounts", EDITOR, "link")))
    admin.change(put(entities=[record(EDITOR, active=False)]))
    assert not any(map(is_in, credentials))
    world.try_sign_in(EDITOR).assert_error(401, "wrong_credentials")
    admin.send("POST", path("accounts", EDITOR, "link")).assert_error(409, "suspended")
    admin.change(put(entities=[record(EDITOR, active=True)]))
    assert not any(map(is_in, credentials)) and world.redeem(link["url"]).status == 400
    assert is_in(world.sign_in(EDITOR))


def test_suspending_a_scope_ends_its_sessions_and_stops_its_tokens_and_keys(live):
    world = live("fleet")
    session, token, key = world.session("user:store-clerk"), world["user:store-clerk"], world["device:freezer-1"]
    outside = world.session("user:auditor")
    world["user:polar-admin"].change(put(entities=[record("customer:freshway", active=False)]))
    assert [is_in(one) for one in (session, token, key, outside)] == [False, False, False, True]
    assert world.try_sign_in("user:store-clerk").status == 401
    world["user:polar-admin"].change(put(entities=[record("customer:freshway", active=True)]))
    assert [is_in(one) for one in (session, token, key)] == [False, True, True]


def test_the_cookie_is_host_only_and_out_of_a_script_s_reach(world, deploy):
    reply = Browser(world).sign_in(EDITOR)
    assert "token" not in ok(reply)
    assert re.fullmatch(COOKIE + r"=ambit_[\w-]{60}; Path=/; Max-Age=86400; HttpOnly; SameSite=Lax; Secure",
                        reply.headers["Set-Cookie"])
    plain = deploy("tenants")
    token = json.loads(plain.operate("account", "recover", EDITOR, "--json"))["token"]
    ok(plain.server.request("POST", "/v1/links/redeem", {"token": token, "password": PASSWORD}, JSON))
    assert re.fullmatch(r"ambit_session=.*SameSite=Lax", Browser(plain).sign_in(EDITOR).headers["Set-Cookie"])


@pytest.mark.parametrize("headers, passes", [
    ({"Ambit-CSRF": "1", "Sec-Fetch-Site": "same-origin"}, True),
    ({"Ambit-CSRF": "1", "Origin": PUBLIC_URL}, True),
    ({}, False),
    ({"Ambit-CSRF": "1"}, False),
    ({"Sec-Fetch-Site": "same-origin", "Origin": PUBLIC_URL}, False),
    ({"Ambit-CSRF": "1", "Sec-Fetch-Site": "same-site", "Origin": PUBLIC_URL}, False),
    ({"Ambit-CSRF": "1", "Sec-Fetch-Site": "cross-site"}, False),
    ({"Ambit-CSRF": "1", "Origin": PUBLIC_URL + ".example.org"}, False),
    ({"Ambit-CSRF": "1", "Origin": "null"}, False),
])
def test_csrf_a_cookie_writes_and_signs_in_only_from_the_server_s_own_script(world, headers, passes):
    browser = Browser(world)
    ok(browser.sign_in(EDITOR))
    replies = [browser.send("PUT", path("entities", "page:about"), {"name": "Forged"}, headers),
               browser.send("POST", SINGLE, question(EDITOR, "read", "page:about"), headers),
               Browser(world).sign_in(EDITOR, headers=headers)]
    assert [(reply.status, reply.json.get("code")) for reply in replies] == [
        (200, None) if passes else (403, "cross_site")] * 3
    assert ("name" in world.entity("page:about")) == passes
    read = browser.send("GET", path("me"), headers=headers)
    assert read.status == 200 and "Access-Control-Allow-Origin" not in read.headers


def test_fixation_a_planted_session_is_never_adopted(world):
    planted = world.session("user:viewer").token
    for value in planted, "ambit_0123456789abcdef_" + "A" * 43:
        browser = Browser(world)
        browser.cookies[COOKIE] = value
        ok(browser.sign_in(EDITOR))
        assert browser.cookies[COOKIE] != value and not is_in(User(world, value))
    twice = {"Cookie": f"{COOKIE}={browser.cookies[COOKIE]}; {COOKIE}={world.sign_in('user:viewer').token}"}
    assert browser.send("GET", path("me"), headers=twice).status == 401
    assert browser.send("GET", path("me"), headers={"Cookie": f"{COOKIE}={world[EDITOR].token}"}).status == 401
    ok(browser.send("POST", path("sign-out")))
    assert browser.cookies == {}


def test_fixation_each_step_of_a_sign_in_renews_the_session(world):
    secret = world.sign_in(EDITOR).enrol()
    world.clock.advance(seconds=30)
    browser = Browser(world)
    assert ok(browser.sign_in(EDITOR))["next"] == "code"
    half = User(world, browser.cookies[COOKIE])
    assert "token" not in ok(browser.send("POST", path("sign-in", "code"), {"code": world.code(secret)}))
    assert half.get("me").status == 401 and ok(browser.send("GET", path("me")))["mfa"]


def waits(world, login, tries, address=lambda n: f"198.51.100.{n}"):
    """The delay that each failure leads to, which it then sits out."""
    found = []
    while len(found) < tries:
        reply = world.try_sign_in(login(len(found)), "wrong", address(len(found)))
        if reply.status == 429:
            reply.assert_error(429, "too_many_attempts")
            found[-1] = int(reply.headers["Retry-After"])
            world.clock.advance(seconds=found[-1])
        else:
            found.append(0)
    return found[:-1]


def test_throttling_delays_grow_for_an_account_whatever_the_address_or_case(world):
    spellings = ["editor@news.example", "EDITOR@news.example"]
    assert waits(world, lambda n: spellings[n % 2], 17) == [0] * 4 + [2 ** n for n in range(10)] + [900, 900]
    assert world.try_sign_in(spellings[0], PASSWORD, "203.0.113.9").status == 429
    world.clock.advance(seconds=900)
    assert world.try_sign_in(spellings[0], PASSWORD, "203.0.113.9").status == 200


def test_throttling_a_lookalike_s_success_clears_nothing(world):
    world.load(entities=[record("user:EDITOR", "tenant:shop")])
    world.activate("user:EDITOR")
    statuses = []
    for n in range(6):
        statuses.append(world.try_sign_in(EDITOR, "wrong", "198.51.100.1").status)
        ok(world.try_sign_in("user:EDITOR", PASSWORD, f"203.0.113.{n}"))
    assert statuses == [401] * 5 + [429]


def test_throttling_a_stranger_cannot_lock_the_owner_out(world):
    waits(world, lambda n: EDITOR, 12)
    assert world.try_sign_in(EDITOR, PASSWORD, "203.0.113.9").status == 429
    assert is_in(world.sign_in(EDITOR))


def test_throttling_delays_grow_for_a_network_whatever_the_account(world):
    spread = waits(world, lambda n: f"guess{n}@example.com", 34, lambda n: f"10.9.8.7, 2001:db8:1:2::{n + 1:x}")
    assert spread == [0] * 29 + [1, 2, 4, 8]
    assert world.try_sign_in(EDITOR, PASSWORD, "2001:db8:1:3::1").status == 200


def test_throttling_ignores_a_forwarded_address_from_anyone_but_a_trusted_proxy(deploy):
    server = deploy("tenants").server
    statuses = [server.request("POST", "/v1/sign-in", {"email": f"{n}@example.com", "password": "x"},
                               JSON | {"X-Forwarded-For": f"198.51.100.{n}"}).status for n in range(36)]
    assert statuses[:30] == [401] * 30 and 429 in statuses[30:]


def test_throttling_covers_guesses_at_the_current_password(world):
    person = world.sign_in(EDITOR)
    assert [person.send("POST", path("me", "password"), {"current": "wrong", "password": OTHER_PASSWORD}).status
            for _ in range(6)] == [400] * 5 + [429]


def test_enumeration_every_failure_reads_alike_and_is_throttled_alike(world):
    world.activate("user:other-editor")
    world["user:admin"].change(put(entities=[record("user:other-editor", active=False)]))
    tries = [("nobody@news.example", PASSWORD), ("editor@news.example", OTHER_PASSWORD), ("user:viewer", PASSWORD),
             ("user:other-editor", PASSWORD), ("user:closed-admin", PASSWORD), ("page:home", PASSWORD)]
    seen = [[(reply.status, reply.body, sorted(reply.headers.items()))
             for reply in (world.try_sign_in(login, password, f"198.51.100.{n}") for _ in range(6))]
            for n, (login, password) in enumerate(tries)]
    assert [one[0] for one in seen[0]] == [401] * 5 + [429] and all(one == seen[0] for one in seen)
    # Each did the same work: one hash, and one entry in the log, without what was typed.
    assert len(world.events("sign_in_failed")) == 5 * len(tries)
    assert "nobody@" not in world.operate("audit", "list")


def test_a_stranger_s_body_is_small(world):
    world.try_sign_in(EDITOR, "x" * 20_000).assert_error(413, "body_too_large", "16384")
    client = world.server.connect()
    client.ask(b"POST /v1/sign-in HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\n"
               b"Transfer-Encoding: chunked\r\n\r\n5000\r\n").assert_error(413, "body_too_large")
    for body in {}, {"email": EDITOR}, {"email": EDITOR, "password": 7}, {"email": EDITOR, "pasword": PASSWORD}:
        assert world.visit("/v1/sign-in", body).status == 400


def test_a_sign_in_on_another_server_leaves_a_session_that_is_in_use(live, serve):
    world = live("fleet")
    person = world.session("user:auditor")
    other = serve(*world.place.arguments, environment=world.environment)
    for _ in range(3):
        world.clock.advance(minutes=25)
        assert is_in(person)
    later = ok(other.request("POST", "/v1/sign-in", {"email": "user:auditor", "password": PASSWORD}, JSON))
    eventually(lambda: is_in(User(world, later["token"])))
    assert is_in(person)
