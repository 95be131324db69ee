"""API tokens and keys, and what a caller learns of itself."""

import json

from deployment import User, assert_forbidden, delete, grant, ok, path, put, record, rule
from people import is_in
from server import question


def issue(maker, **fields):
    made, = ok(maker.send("POST", path("tokens"), fields))["tokens"]
    user = User(maker.deployment, made["token"])
    user.made = made
    return user


def test_w4_a_token_belongs_to_a_workgroup_or_to_device_groups_and_is_a_principal_of_its_own(live):
    world = live("workgroups")
    reply = world["operator:root"].change(put(
        entities=[record("token:wide", "workgroup:lab"), record("device:probe", "workgroup:lab"),
                  record("device_group:bench", "workgroup:lab"), record("command:ping", "device:probe"),
                  record("token:narrow", "workgroup:lab", groups=["device_group:bench"])],
        tokens=[{"principal": "token:wide", "name": "Reports"}, "token:narrow"]))
    wide, narrow = (User(world, one["token"]) for one in reply["tokens"])
    assert "links" not in reply and wide.read("me")["principal"] == "token:wide"
    assert narrow.read("me")["groups"] == ["device_group:bench"]
    world["operator:root"].change(put(
        entities=[record("workgroup:lab", ruled=["command"])],
        rules=[rule("workgroup:lab", "allow", "device_group:bench", "command:*", actions=["run"], only="token")]))
    assert [user.ask(question(ref, "run", "command:ping"))["decision"]
            for user, ref in ((wide, "token:wide"), (narrow, "token:narrow"))] == [False, True]
    world["user:plain"].refused(put(tokens=["token:wide"]))
    world["operator:root"].change(delete(entities=["token:narrow"]))
    assert is_in(wide) and not is_in(narrow)


def test_a_personal_token_is_named_shown_once_and_revocable_and_has_its_last_use(live):
    world = live("fleet")
    owner = world.session("user:auditor")
    token = issue(owner, name="Energy report")
    assert owner.results("tokens") == [{"id": token.made["id"], "principal": "user:auditor", "name": "Energy report",
                                        "created": world.clock.text(), "expires": world.clock.text(days=90),
                                        "mfa": False}]
    for _ in range(2):
        world.clock.advance(minutes=7)
        assert is_in(token) and owner.results("tokens")[0]["last_used"] == world.clock.text()
    world.restart()
    assert json.loads(world.operate("token", "list", "user:auditor", "--json"))["tokens"][0]["last_used"] == \
        owner.results("tokens")[0]["last_used"] == world.clock.text()
    ok(owner.send("DELETE", path("tokens", token.made["id"])))
    assert not is_in(token)


def test_a_token_ends_when_it_expires_and_cannot_renew_itself(live):
    world = live("fleet")
    owner = world.session("user:auditor")
    for fields, cause in [({"expires": world.clock.text()}, "past"), ({"name": "x" * 257}, "256 bytes"),
                          ({"expires": world.clock.text(days=367)}, "no later than"), ({"expires": "soon"}, "expires"),
                          ({"expries": world.clock.text(days=1)}, "expries")]:
        reply = owner.send("POST", path("tokens"), fields)
        assert reply.status == 400 and cause in reply.json["error"]
    token = issue(owner, expires=world.clock.text(days=2))
    child = issue(token)
    assert token.send("POST", path("tokens"), {"expires": world.clock.text(days=3)}).status == 400
    world.clock.advance(days=2, seconds=-1)
    assert is_in(token) and is_in(child)
    world.clock.advance(seconds=1)
    assert not is_in(token) and not is_in(child)


def test_a_personal_token_inherits_the_session_s_second_factor_and_follows_its_owner_s_rights(live):
    world = live("fleet")
    admin = world.session("user:depot-manager")
    admin.enrol()
    token = issue(admin)
    assert token.made["mfa"] and token.get("scopes", "site:depot", "members").status == 200
    world["user:polar-admin"].change(delete(grants=[grant("user:depot-manager", "admin", "site:depot")]))
    assert_forbidden(token.get("scopes", "site:depot", "members"))


def test_a_device_gets_a_key_in_the_same_way(live):
    world = live("fleet")
    admin = world["user:polar-admin"]
    lasting = issue(admin, principal="device:freezer-1", name="Factory key")
    brief = User(world, world.operate("token", "create", "device:freezer-1", "--name", "Test rig",
                                      "--expires", world.clock.text(hours=1)).strip())
    assert brief.ask(question("device:freezer-1", "receive_commands", "device:freezer-1"))["decision"]
    assert_forbidden(world["user:store-clerk"].send("POST", path("tokens"), {"principal": "device:freezer-1"}))
    world.clock.advance(days=1000)
    assert is_in(lasting) and not is_in(brief)
    admin.change(put(entities=[record("device:freezer-1", active=False)]))
    assert not is_in(lasting) and admin.results("tokens", principal="device:freezer-1") == []


def test_s5_me_gives_a_host_its_switcher_and_tabs(live):
    world = live("sites")
    me = world["user:two-sites"].read("me")
    assert [(one["role"], one["at"]) for one in me["memberships"]] == [
        (one["role"], one["at"]) for one in world.stored("grants") if one["to"] == "user:two-sites"]
    assert [scope["id"] for scope in me["scopes"]] == ["site:depot", "site:plant"]
    for scope in me["scopes"]:
        assert scope["actions"] == [action for action in scope["actions"]
                                    if world.allows("user:two-sites", action, scope["id"])]
        assert ("view_firmware" in scope["actions"]) == ("read" in scope["within"].get("firmware", []))
        assert world["user:two-sites"].read("me", "scopes", scope["id"]) == scope
    assert {"view_firmware" in scope["actions"] for scope in me["scopes"]} == {True, False}
    assert me["platform"]["actions"] == [] and "administer" in world["user:global"].read("me")["platform"]["actions"]
    for ref in "user:annex-admin", "user:contractor", "user:nowhere":
        assert world[ref].read("me")["scopes"] == world[ref].read("me")["memberships"] == []
    for scope in "site:depot", "site:absent", "device:press":
        assert_forbidden(world["user:plant-user"].get("me", "scopes", scope))


def test_me_pages_through_every_scope_and_stops_at_a_seal(live):
    world = live("fleet")
    admin, found, cursor = world["user:polar-admin"], [], {}
    while not found or cursor["cursor"]:
        page = admin.read("me", limit=2, **cursor)
        found += [scope["id"] for scope in page["scopes"]]
        cursor = {"cursor": page["next_cursor"]}
    assert found == sorted(one["id"] for kind in ("tenant", "customer", "site")
                           for one in admin.results("entities", type=kind))
    staff = world["user:platform-admin"].read("me")["scopes"]
    assert {scope["id"].partition(":")[0] for scope in staff} == {"tenant"}
    assert [scope["within"] for scope in staff] == [{}] * len(staff)
    installer, = world["user:installer"].read("me")["scopes"]
    assert (installer["id"], installer["actions"]) == ("tenant:polar", []) and "move" in installer["within"]["device"]


def test_me_has_the_home_dashboard_while_it_may_be_read(live):
    world = live("fleet")
    me = world["user:wall-display"].read("me")
    assert (me["home_dashboard"], me["full_screen"]) == ("dashboard:temperatures", True)
    world["user:polar-admin"].change(
        delete(grants=[grant("user:wall-display", "dashboard_viewer", "dashboard:temperatures")]))
    assert "home_dashboard" not in world["user:wall-display"].read("me")
