"""Authenticators and recovery codes, and the key that protects what must be read back."""

import base64
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from deployment import User, grant, ok, path, put
from people import OTHER_PASSWORD, PASSWORD, Person, is_in, token_of
from server import SINGLE, question

ADMIN = "user:admin"
FACTOR = path("me", "second-factor")
CODE = path("sign-in", "code")


@pytest.fixture
def world(live):
    return live("tenants")


def give(world, code):
    """Signs in anew, and gives that code."""
    return world.sign_in(ADMIN).send("POST", CODE, {"code": code})


def test_t3_a_tenant_admin_can_do_nothing_until_a_second_factor_is_set_up(world):
    admin = world.session(ADMIN)
    assert admin.read("me") == {"principal": ADMIN, "mfa": False, "next": "enrolment"}
    for method, target, body in [("GET", path("entities", "page:about"), None), ("POST", path("tokens"), {}),
                                 ("POST", SINGLE, question(ADMIN, "read", "page:about")),
                                 ("POST", path("me", "password"), {"current": PASSWORD, "password": OTHER_PASSWORD})]:
        admin.send(method, target, body).assert_error(401, "enrolment_required")
    ok(admin.send("POST", FACTOR))
    admin.send("POST", FACTOR + "/confirm", {"code": "00000"}).assert_error(400, "wrong_code")
    assert world.sign_in(ADMIN).next == "enrolment"

    admin.enrol()
    assert (admin.next, admin.reply["mfa"]) == (None, True)
    assert admin.read("entities", "page:about")["id"] == "page:about"
    assert [one["actor"] for one in world.events("second_factor_enrolled", "tenant:news")] == [ADMIN]


@pytest.mark.parametrize("ref, reads", [("user:demo-admin", "page:about"), ("user:staff", "platform:root")])
def test_t3_demo_accounts_and_superusers_are_exempt(world, ref, reads):
    person = world.session(ref)
    assert person.next is None and person.get("entities", reads).status == 200


def test_a_role_that_comes_during_a_session_is_of_no_use_until_enrolment(live):
    world = live("fleet")
    person = world.session("user:auditor")
    world["user:polar-admin"].change(put(grants=[grant("user:auditor", "admin", "site:harbour")]))
    assert person.read("me")["needs_mfa"]
    person.refused(put(grants=[grant("user:installer", "viewer", "site:harbour")]))
    person.enrol()
    person.change(put(grants=[grant("user:installer", "viewer", "site:harbour")]))


def test_the_qr_code_holds_the_secret(world, tmp_path):
    offer = ok(world.session(ADMIN).send("POST", FACTOR))
    picture = tmp_path / "code.png"
    subprocess.run(["rsvg-convert", "--output", picture], input=offer["qr_svg"].encode(), check=True)
    scanned = subprocess.run(["zbarimg", "--raw", "--quiet", "--nodbus", picture], capture_output=True, text=True)
    assert scanned.stdout.strip() == offer["uri"] == f"otpauth://totp/Ambit:admin?secret={offer['secret']}&issuer=Ambit"


def test_a_code_from_oathtool_is_accepted_once_and_only_once(world):
    secret = world.session(ADMIN).enrol()
    give(world, world.code(secret)).assert_error(401, "wrong_code")
    world.clock.advance(minutes=10)
    half = world.sign_in(ADMIN)
    half.get("entities", "page:about").assert_error(401, "code_required")
    half.send("POST", FACTOR).assert_error(401, "code_required")
    for seconds in -60, 60:
        give(world, world.code(secret, seconds=seconds)).assert_error(401, "wrong_code")
    for seconds in -30, 0, 30:
        code = world.code(secret, seconds=seconds)
        assert ok(give(world, f"{code[:3]} {code[3:]}"))["mfa"]
        give(world, code).assert_error(401, "wrong_code")
    world.restart()
    give(world, world.code(secret, seconds=30)).assert_error(401, "wrong_code")


def test_of_two_servers_only_one_accepts_a_code(world, serve):
    secret = world.session(ADMIN).enrol()
    other = serve(*world.place.arguments, environment=world.environment)
    for _ in range(3):
        world.clock.advance(hours=2)
        body = {"code": world.code(secret)}
        tries = [(server, world.sign_in(ADMIN).token) for server in (world.server, other) * 2]
        with ThreadPoolExecutor(len(tries)) as pool:
            statuses = pool.map(lambda one: one[0].request("POST", CODE, body, {
                "Authorization": f"Bearer {one[1]}", "Content-Type": "application/json"}).status, tries)
        assert sorted(statuses) == [200, 401, 401, 401]


def test_a_recovery_code_works_once_and_renewing_voids_the_rest(world):
    admin = world.session(ADMIN)
    admin.enrol()
    codes = admin.reply["recovery_codes"]
    assert len(set(codes)) == 10 and {len(base64.b32decode(code.replace("-", ""))) * 8 for code in codes} == {120}
    again = Person(world, ok(give(world, codes[0].lower())))
    assert again.read("me")["account"]["recovery_codes"] == 9
    assert give(world, codes[0]).status == 401
    fresh = ok(again.send("POST", path("me", "recovery-codes")))["recovery_codes"]
    assert (give(world, codes[1]).status, give(world, fresh[0]).status) == (401, 200)


def test_guesses_at_a_code_are_throttled_across_sign_ins_and_restarts(world):
    admin = world.session(ADMIN)
    secret = admin.enrol()
    world.clock.advance(minutes=5)
    assert [give(world, "abcdef").status for _ in range(5)] == [401] * 5
    world.restart()
    give(world, world.code(secret)).assert_error(429, "too_many_attempts")
    assert give(world, admin.reply["recovery_codes"][0]).status == 200


def test_an_unfinished_sign_in_lasts_15_minutes(world):
    secret = world.session(ADMIN).enrol()
    early, late = world.sign_in(ADMIN), world.sign_in(ADMIN)
    world.clock.advance(minutes=15, seconds=-1)
    early.step("sign-in", "code", code=world.code(secret))
    world.clock.advance(seconds=1)
    late.send("POST", CODE, {"code": world.code(secret, seconds=30)}).assert_error(401, "unauthenticated")
    assert is_in(early)


def test_a_reset_never_skips_the_factor(world):
    world.session("user:editor").enrol()
    admin = world[ADMIN]
    reply = ok(world.redeem(ok(admin.send("POST", path("accounts", "user:editor", "link")))["url"]))
    assert "token" not in reply and world.sign_in("user:editor").next == "code"
    ok(admin.send("PUT", path("accounts", "user:editor", "password"), {"password": OTHER_PASSWORD}))
    half = world.sign_in("user:editor", OTHER_PASSWORD)
    half.send("POST", path("me", "password"), {"password": PASSWORD}).assert_error(401, "code_required")
    ok(admin.send("DELETE", path("accounts", "user:editor", "second-factor")))
    assert half.get("me").status == 401 and world.sign_in("user:editor", OTHER_PASSWORD).next == "new_password"


def test_changing_one_s_factor_takes_a_recent_sign_in_and_no_token_can(world):
    person = world.session("user:editor")
    secret = person.enrol()
    token = User(world, ok(person.send("POST", path("tokens"), {}))["tokens"][0]["token"])
    world.clock.advance(minutes=15)
    for method, target in ("POST", FACTOR), ("DELETE", FACTOR), ("POST", path("me", "recovery-codes")):
        person.send(method, target).assert_error(409, "recent_sign_in_required")
        token.send(method, target).assert_error(409, "session_required")
    recent = world.sign_in("user:editor").step("sign-in", "code", code=world.code(secret))
    ok(recent.send("DELETE", FACTOR))
    assert not is_in(person) and world.sign_in("user:editor").next is None


def test_a_short_password_is_enough_only_beside_a_factor(world):
    person, short = world.session("user:editor"), "k7#Vq2xZ"
    person.send("POST", path("me", "password"), {"current": PASSWORD, "password": short}).assert_error(
        400, "weak_password", "15")
    person.enrol()
    person.step("me", "password", current=PASSWORD, password=short)
    ok(person.send("DELETE", FACTOR))
    assert world.sign_in("user:editor", short).next == "new_password"


@pytest.mark.sqlite_only
def test_no_secret_is_stored_logged_or_exported_in_the_clear(world, tmp_path):
    link = world.operate("account", "recover", "user:editor").strip()
    admin = world.session(ADMIN)
    seed = admin.enrol()
    secrets = [PASSWORD, token_of(link), seed, *admin.reply["recovery_codes"], admin.token[-43:],
               admin.reply["recovery_codes"][0].replace("-", ""), (world.data / "secret.key").read_text().strip(),
               ok(admin.send("POST", path("tokens"), {}))["tokens"][0]["token"][-43:],
               ok(admin.send("POST", path("support-tokens"), {"scope": "tenant:news", "hours": 1}))["token"][-43:]]
    world.try_sign_in(PASSWORD, PASSWORD)
    world.operate("backup", tmp_path / "backup.db")
    stored = b"".join(file.read_bytes() for file in [*world.data.glob("ambit.db*"), tmp_path / "backup.db"])
    shown = (world.operate("export") + world.operate("audit", "list") + world.server.log()
             + str(world.gateway.read("changes", limit=10_000))).encode()
    assert b"$argon2id$v=19$m=19456,t=2" in stored and b"argon2" not in shown and b"hash" not in shown
    raw_seed = base64.b32decode(seed)
    for secret in [*map(str.encode, secrets), raw_seed, raw_seed.hex().encode(), base64.b64encode(raw_seed)[:24]]:
        assert secret not in stored + shown
    assert (world.data / "secret.key").stat().st_mode & 0o777 == 0o600


@pytest.mark.sqlite_only
def test_the_key_may_come_from_the_environment_and_a_wrong_one_is_refused(live, ambit):
    key = "1f" * 32
    world = live("tenants", AMBIT_SECRET_KEY=key)
    secret = world.session(ADMIN).enrol()
    assert not (world.data / "secret.key").exists()
    for wrong, cause in ("2e" * 32, "not the key of this store"), ("abc", "64 hex digits"):
        done = ambit("serve", *world.place.arguments, "--listen", "127.0.0.1:0", env={"AMBIT_SECRET_KEY": wrong})
        assert done.returncode == 2 and cause in done.stderr and wrong not in done.stderr
    (world.data / "secret.key").write_text(key.upper() + "\r\n")
    world.restart(AMBIT_SECRET_KEY="")
    assert give(world, world.code(secret, seconds=30)).status == 200


@pytest.mark.sqlite_only
def test_without_its_key_a_store_serves_and_nobody_skips_the_factor(world):
    admin = world.session(ADMIN)
    secret = admin.enrol()
    (world.data / "secret.key").unlink()
    world.restart()
    assert "secret key is missing" in world.server.log() and world.allows("user:editor", "read", "page:about")
    give(world, world.code(secret, seconds=30)).assert_error(503, "secret_key_missing", "recovery code")
    admin.send("POST", FACTOR).assert_error(503, "secret_key_missing")
    world.restart("--replace-secret-key")
    renewed = Person(world, ok(give(world, admin.reply["recovery_codes"][0]))).enrol()
    world.restart()
    assert give(world, world.code(renewed, seconds=30)).status == 200
