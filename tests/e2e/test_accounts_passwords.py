"""Links, initial passwords, one's own password, the first administrator, and recovery."""

import json
import subprocess
import unicodedata
from urllib.parse import urlencode

import pytest

from deployment import assert_forbidden, delete, grant, ok, path, put, record
from people import JSON, OTHER_PASSWORD, PASSWORD, PUBLIC_URL, is_in, token_of

NEW = record("user:new", "customer:b", attrs={"email": "New.Person@Example.com"})
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def test_c5_a_new_user_s_link_is_shown_to_the_administrator_and_works_once(live):
    world = live("customers")
    link, = world["user:facility"].change(put(entities=[NEW]))["links"]
    assert (link["principal"], link["expires"]) == ("user:new", world.clock.text(hours=24))
    assert link["url"] == f"{PUBLIC_URL}/activate?token={link['token']}"
    world.try_sign_in("new.person@example.com").assert_error(401, "wrong_credentials")

    assert ok(world.redeem(link["url"])) == {"principal": "user:new"}
    assert world.sign_in("new.person@EXAMPLE.com").read("me")["email"] == "New.Person@Example.com"
    world.redeem(link["url"], OTHER_PASSWORD).assert_error(400, "invalid_link")
    assert [(one["actor"], one["about"]) for one in world.events("link_used", "customer:b")] == [
        ("user:new", ["user:new"])]


def test_c5_a_link_lasts_24_hours(live):
    world = live("customers")
    early, late = world["user:facility"].change(
        put(entities=[record("user:a", "customer:b"), record("user:b", "customer:b")]))["links"]
    world.clock.advance(hours=24, seconds=-1)
    ok(world.redeem(early["url"]))
    world.clock.advance(seconds=1)
    world.redeem(late["url"]).assert_error(400, "invalid_link")


def test_only_a_person_who_is_really_created_gets_a_link(live):
    admin = live("customers")["user:facility"]
    assert "links" not in admin.change(put(entities=[NEW]) | {"dry_run": True})
    assert "links" not in admin.change(put(entities=[record("device:new", "customer:b")]))
    assert "links" in ok(admin.send("POST", "/v1/changes", put(entities=[NEW]), Idempotency_Key="k"))
    assert "links" not in ok(admin.send("POST", "/v1/changes", put(entities=[NEW]), Idempotency_Key="k"))
    assert "links" not in admin.change(put(entities=[NEW | {"name": "Renamed"}]))


def test_a_reset_link_replaces_the_one_before_and_ends_the_sessions(live):
    world = live("customers")
    before, admin = world.session("user:occupant"), world["user:facility"]
    first, second = (ok(admin.send("POST", path("accounts", "user:occupant", "link"))) for _ in range(2))
    assert is_in(before) and admin.read("accounts", "user:occupant")["link_expires"] == second["expires"]
    world.redeem(first["url"], OTHER_PASSWORD).assert_error(400, "invalid_link")
    ok(world.redeem(second["url"], OTHER_PASSWORD))
    assert not is_in(before) and world.try_sign_in("user:occupant").status == 401
    assert is_in(world.sign_in("user:occupant", OTHER_PASSWORD))


@pytest.mark.parametrize("method, part, body", [
    ("POST", "link", None), ("PUT", "password", {"password": PASSWORD}), ("DELETE", "second-factor", None)])
def test_a_customer_s_admin_cannot_take_over_an_account_above_them(live, method, part, body):
    world = live("customers")
    admin = world["user:facility"]
    # One stands above them; the other stands beneath them, with a role from above.
    world.load(grants=[grant("user:occupant", "administrator", "tenant:a")])
    for ref in "user:tenant-admin", "user:occupant", "operator:sys", "user:rival", "user:absent":
        assert_forbidden(admin.send(method, path("accounts", ref, part), body))
    admin.send(method, path("accounts", "user:facility", part), body).assert_error(409, "own_account")
    assert any("user:occupant" in entry.get("attempt", "")
               for entry in world["user:tenant-admin"].results("audit", scope="tenant:a", refused=True))


def test_s5_a_global_admin_gives_an_initial_password_which_must_be_changed(live):
    world = live("sites")
    admin, target = world["user:global"], path("accounts", "user:new", "password")
    link, = admin.change(put(entities=[record("user:new", attrs={"email": "new@example.com"})],
                             grants=[grant("user:new", "site_user", "site:plant")]))["links"]
    assert_forbidden(world["user:plant-admin"].send("PUT", target, {"password": PASSWORD}))
    ok(admin.send("PUT", target, {"password": PASSWORD}))
    world.redeem(link["url"]).assert_error(400, "invalid_link")

    person = world.sign_in("new@example.com")
    assert person.read("me") == {"principal": "user:new", "mfa": False, "next": "new_password"}
    person.get("entities", "site:plant").assert_error(401, "new_password_required")
    person.send("POST", path("me", "second-factor")).assert_error(401, "new_password_required")
    person.send("POST", path("me", "password"), {"password": PASSWORD}).assert_error(400, "weak_password", "differ")
    assert person.step("me", "password", password=OTHER_PASSWORD).next is None
    assert person.read("me")["memberships"] == [grant("user:new", "site_user", "site:plant")]
    assert world.sign_in("new@example.com", OTHER_PASSWORD).next is None
    assert [one["actor"] for one in world.events("password_given")] == ["user:global"]


def test_s5_everyone_changes_their_own_password_with_the_current_one(live):
    world = live("sites")
    person, other = world.session("user:nowhere"), world.sign_in("user:nowhere")
    target = path("me", "password")
    person.send("POST", target, {"password": OTHER_PASSWORD}).assert_error(400, "missing_field", "current")
    person.send("POST", target, {"current": "wrong", "password": OTHER_PASSWORD}).assert_error(400, "wrong_password")
    world["user:nowhere"].send("POST", target, {"current": PASSWORD, "password": OTHER_PASSWORD}).assert_error(
        409, "session_required")
    person.step("me", "password", current=PASSWORD, password=OTHER_PASSWORD)
    assert is_in(person) and not is_in(other) and world.try_sign_in("user:nowhere").status == 401
    assert len(world.events("password_changed")) == len(world.events("password_change_failed")) == 1


def test_a_password_is_long_and_uncommon_and_needs_no_mix_of_characters(live):
    world = live("fleet")
    link = world.operate("account", "recover", "auditor@polar.example.com").strip()
    for weak, cause in [("zq8#Lw2!xv9Rk4", "15 characters"), ("é" * 14, "15 characters"),
                        ("passwordpassword", "guess"), ("123456789012345", "guess"), ("a" * 40, "guess"),
                        ("qwertyuiopasdfgh", "guess"), ("auditor@polar.example.com", "guess")]:
        reply = world.redeem(link, weak)
        reply.assert_error(400, "weak_password", cause)
        assert weak not in reply.json["error"]
    assert world.redeem(link, "x" * 1025).status == 400
    long = "crème brûlée über 🚲 " * 3 + "and a nul \0 far beyond the seventy-second byte: x"
    ok(world.redeem(link, long))
    assert is_in(world.sign_in("user:auditor", unicodedata.normalize("NFD", long)))
    assert world.try_sign_in("user:auditor", long[:-1] + "y").status == 401


def test_a_reused_id_starts_with_no_account(live):
    world = live("customers")
    before, admin = world.session("user:occupant"), world["user:facility"]
    before.enrol()
    old = ok(admin.send("POST", path("accounts", "user:occupant", "link")))
    admin.change(delete(entities=["user:occupant"]))
    world.load(entities=[record("user:occupant", "customer:b")])
    assert admin.read("accounts", "user:occupant") == {
        "password": False, "must_change": False, "second_factor": False, "recovery_codes": 0, "identities": []}
    assert not is_in(before) and world.redeem(old["url"]).status == 400


def test_namesakes_of_two_types_each_sign_in_with_their_own_password(live):
    world = live("customers")
    world.load(entities=[record(ref, attrs={"email": "same@example.com"}) for ref in ("operator:sys", "user:rival")])
    world.activate("operator:sys")
    world.activate("user:rival", OTHER_PASSWORD)
    assert [world.sign_in("same@example.com", password).reply["principal"]
            for password in (PASSWORD, OTHER_PASSWORD)] == ["operator:sys", "user:rival"]


def test_a_new_store_prints_one_link_for_its_first_administrator_and_has_no_default_account(live):
    world = live("fleet")
    link = world.server.announced["link"]
    assert link["principal"] == "user:platform-admin"
    for password in "admin", "ambit", PASSWORD:
        world.try_sign_in("admin@example.com", password).assert_error(401, "wrong_credentials")
    world.restart()
    assert "link" not in world.server.announced
    ok(world.redeem(link["url"]))
    assert world.sign_in("admin@example.com").next == "enrolment"


def test_in_a_store_with_only_a_model_the_link_creates_the_administrator(ambit, serve, tmp_path):
    ambit("init", "sites", ".")
    assert ambit("import", "--data", "data", "model.yaml").returncode == 0
    server = serve("--data", tmp_path / "data")
    body = {"token": token_of(server.announced["link"]["url"]), "password": PASSWORD}
    server.request("POST", "/v1/links/redeem", body, JSON).assert_error(400, "invalid_field", "email")
    body["token"] = token_of(ambit("account", "recover", "--data", "data").stdout.strip())
    ok(server.request("POST", "/v1/links/redeem", body | {"email": "first@example.com"}, JSON))
    assert ambit("check", "--data", "data", "user:first@example.com", "administer", "platform:root").returncode == 0
    ok(server.request("POST", "/v1/sign-in", {"email": "first@example.com", "password": PASSWORD}, JSON))
    assert ambit("account", "recover", "--data", "data").returncode == 2


def test_the_operator_recovers_an_administrator_who_lost_everything(live):
    world = live("fleet")
    world.session("user:platform-admin").enrol()
    world.activate("admin@example.com", OTHER_PASSWORD)
    assert world.sign_in("admin@example.com", OTHER_PASSWORD).next == "code"
    link = json.loads(world.operate("account", "recover", "admin@example.com", "--remove-second-factor", "--json"))
    ok(world.redeem(link["url"]))
    assert world.sign_in("admin@example.com").next == "enrolment"
    for ref, cause in ("user:nobody", "not the ref or the email"), ("device:spare", "has no account"):
        done = subprocess.run([world.binary, "account", "recover", *world.place.arguments, ref], capture_output=True)
        assert done.returncode == 2 and cause in done.stderr.decode()


def test_the_link_opens_a_page_that_sets_the_password(live):
    world = live("customers")
    hostile = '"><script>alert(1)</script>@example.com'
    link, = world["user:facility"].change(put(entities=[NEW | {"attrs": {"email": hostile}}]))["links"]

    def submit(password):
        return world.server.request("POST", "/activate", urlencode(
            {"token": link["token"], "email": hostile, "password": password}).encode(), FORM)

    for _ in range(2):
        page = world.server.request("GET", link["url"].removeprefix(PUBLIC_URL), headers={})
        assert page.status == 200 and b"<script" not in page.body and link["token"].encode() in page.body
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]
    assert (submit("short").status, b"15 characters" in submit("short").body) == (400, True)
    assert b"Your password is set" in submit(PASSWORD).body and is_in(world.sign_in(hostile))
    assert (submit(PASSWORD).status, b"does not work" in submit(PASSWORD).body) == (400, True)


@pytest.mark.parametrize("change", [put(grants=[grant("user:occupant", "administrator", "tenant:a")]),
                                    put(entities=[record("user:facility", active=False)])])
def test_a_reset_link_is_void_once_its_maker_could_not_make_it(live, change):
    world = live("customers")
    link = ok(world["user:facility"].send("POST", path("accounts", "user:occupant", "link")))
    world["user:tenant-admin"].change(change)
    world.redeem(link["url"]).assert_error(400, "invalid_link")


def test_staff_get_no_link_or_key_for_someone_whom_they_create_through_a_seal(live):
    staff = live("tenants")["user:staff"]
    mole = put(entities=[record("user:mole", "tenant:news")])
    staff.refused(put(**mole["put"], tokens=["user:mole"]), route="/v1/admin/changes")
    assert "links" not in staff.change(mole, "/v1/admin/changes")
    assert staff.change(put(entities=[record("tenant:new"), record("user:first", "tenant:new")],
                            grants=[grant("user:first", "tenant_admin", "tenant:new")]), "/v1/admin/changes")["links"]


@pytest.mark.parametrize("fate", [put(entities=[record("user:freshway-admin", active=False)]),
                                  delete(entities=["user:freshway-admin"])])
def test_a_first_link_does_not_outlive_its_maker(live, fate):
    world = live("fleet")
    early, late = world["user:freshway-admin"].change(
        put(entities=[record(ref, "customer:freshway") for ref in ("user:early", "user:late")]))["links"]
    ok(world.redeem(early["url"]))
    world["user:polar-admin"].change(fate)
    world.redeem(late["url"]).assert_error(400, "invalid_link")
