"""The plain routes: what they build, and what they show to whom."""

import pytest

from deployment import FUTURE, User, assert_forbidden, delete, grant, may, ok, path, put, rule
from server import RESOURCES, ids, search


@pytest.fixture
def world(deploy):
    return deploy("fleet")


@pytest.fixture
def admin(world):
    return world["user:polar-admin"]


@pytest.mark.parametrize("name", [
    "a/b", "a:b", "100%", "%2F", "a+b c", "..", "a?b=c&d#e", "{ref}", "🔑'\"\\", "é" * 512])
def test_any_id_goes_through_a_path_and_a_query(world, admin, name):
    ref = f"user:{name}"
    ok(admin.send("PUT", path("entities", ref), {"parent": "tenant:polar"}))
    assert admin.read("entities", ref)["id"] == ref
    ok(admin.send("PUT", path("groups", "user_group:engineers", "members", ref)))
    ok(admin.send("PUT", path("scopes", "site:depot", "members", ref), {"role": "viewer"}))
    assert ref in [one["member"] for one in admin.results("groups", "user_group:engineers", "members", limit=1)]
    assert admin.results("grants", to=ref) == [grant(ref, "viewer", "site:depot")]
    ok(admin.send("DELETE", path("grants", to=ref, role="viewer", at="site:depot")))
    ok(admin.send("DELETE", path("groups", "user_group:engineers", "members", ref)))
    assert not world.allows(ref, "read", "device:cold-room")
    ok(admin.send("DELETE", path("entities", ref)))
    assert_forbidden(admin.get("entities", ref))


@pytest.mark.parametrize("target, naming", [
    ("/v1/entities/user:a%2", "%25"), ("/v1/entities/user:%zz", "%25"), ("/v1/entities/user:%-1", "%25"),
    ("/v1/entities/user:%ff", "UTF-8"), ("/v1/entities?tpye=user", "`type`"), ("/v1/entities?type=a&type=b", "twice"),
    ("/v1/entities?limit=0", "1 or more"), ("/v1/entities?limit=-1", "whole number"), ("/v1/entities?limit=", "whole"),
    ("/v1/entities?direct=yes", "`true`"), ("/v1/rules", "`at` is required"), ("/v1/me?x=1", "`x`")])
def test_a_bad_path_or_query_is_named(admin, target, naming):
    admin.send("GET", target).assert_error(400, "invalid_parameter", naming)


@pytest.mark.parametrize("target", ["/v1/entities/", "/v1/entities/device:a/b", "/v1/entities/device:spare/",
                                    "/v1/scopes//members"])
def test_a_parameter_is_exactly_one_segment(admin, target):
    admin.send("GET", target).assert_error(404, "not_found")


def test_what_was_read_can_be_put_back_and_changes_nothing(world, admin):
    for segments in ("entities", "user:trainee"), ("entities", "dashboard:fleet-health"), ("roles", "energy_auditor"):
        seen = admin.get(*segments)
        assert ok(admin.send("PUT", path(*segments), seen.json))["revision"] == seen.headers["Ambit-Revision"]


def test_a_body_cannot_contradict_its_path(world, admin):
    member = path("scopes", "site:depot", "members", "user:auditor")
    with world.unchanged():
        for target, body, naming in ((path("entities", "device:spare"), {"id": "device:freezer-1"}, "`id`"),
                                     (path("roles", "energy_auditor"), {"key": "admin"}, "`key`"),
                                     (member, {"role": "viewer", "at": "tenant:polar"}, "`at`"),
                                     (member, {"role": "viewer", "holding": "admin"}, "`holding`")):
            admin.send("PUT", target, body).assert_error(400, "invalid_field", naming)


def test_a_plain_route_names_a_fault_from_its_record_on(admin):
    reply = admin.send("PUT", path("entities", "device:spare"), {"attrs": {"serial": 7}})
    assert reply.status == 400 and "`attrs.serial` (entity `device:spare`)" in reply.json["error"]


@pytest.mark.parametrize("caller", ["user:polar-admin", "user:store-clerk", "user:platform-admin", "token:gateway"])
def test_entities_are_those_that_the_caller_may_read_on_any_size_of_page(world, caller):
    expected = [f"{kind}:{name}" for kind in sorted({*world[caller].read("model")["types"], "platform"})
                for name in ids(world.gateway.ask(search(caller, "read", kind, context={"mfa": True}), RESOURCES))]
    for limit in 1, 7, 1000:
        assert [one["id"] for one in world[caller].results("entities", limit=limit)] == expected


def test_entities_are_narrowed_and_a_cursor_outlives_writes_but_not_its_query(admin):
    def names(**query):
        return [one["id"] for one in admin.results("entities", **query)]

    assert names(type="device", within="tenant:polar", direct=True) == ["device:spare"]
    assert names(within="site:harbour", matching="FREEZER 2") == ["device:freezer-2"]
    assert names(within="tenant:rivervale") == names(within="tenant:absent") == []
    first = admin.read("entities", type="firmware", limit=1)
    admin.change(delete(entities=[first["results"][0]["id"]]))
    rest = admin.read("entities", type="firmware", cursor=first["next_cursor"])
    assert ([one["id"] for one in rest["results"]], rest["next_cursor"]) == (["firmware:fc200-2.5-beta"], "")
    for query in {"type": "device", "cursor": first["next_cursor"]}, {"type": "firmware", "cursor": "zz"}:
        admin.get("entities", **query).assert_error(400, "invalid_token")


def test_hidden_and_absent_records_get_the_same_reply(world):
    stranger = world["user:rivervale-admin"]
    for segments, hidden, absent in ((("entities", "{}"), "device:spare", "device:absent"),
                                     (("scopes", "{}", "members"), "site:depot", "site:absent"),
                                     (("groups", "{}", "members"), "user_group:engineers", "user_group:absent"),
                                     (("roles", "{}"), "energy_auditor", "absent")):
        for name in hidden, absent:
            assert_forbidden(stranger.get(*(part.format(name) for part in segments)))
    for name in "site:depot", "site:absent":
        assert_forbidden(stranger.get("roles", at=name))
        assert_forbidden(stranger.get("rules", at=name))
        assert stranger.results("grants", at=name) == []
    for name in "user:auditor", "user:absent":
        assert_forbidden(stranger.get("tokens", principal=name))
        assert stranger.results("grants", to=name) == []


def test_members_are_shown_with_their_roles_to_those_who_may_list_them(world, admin):
    assert admin.results("scopes", "site:hillside", "members") == [
        {"member": "user:store-manager", "name": "Store manager", "email": "harbour@freshway.example.com",
         "roles": [{"role": "viewer", "without": ["view_data"]}]}]
    everyone = admin.results("scopes", "tenant:polar", "members")
    assert len(everyone) == 4 and everyone == admin.results("scopes", "tenant:polar", "members", limit=1)
    assert_forbidden(world["user:store-manager"].get("scopes", "site:hillside", "members"))


def test_setting_a_role_replaces_the_others_in_one_change(world, admin):
    admin.change(put(grants=[grant("user:auditor", role, "customer:medistore") for role in ("viewer", "technician")]))
    member = path("scopes", "customer:medistore", "members", "user:auditor")
    ok(admin.send("PUT", member, {"role": "engineer", "until": FUTURE}))
    assert admin.results("grants", at="customer:medistore", to="user:auditor") == [
        grant("user:auditor", "engineer", "customer:medistore", until=FUTURE)]
    assert len(admin.read("audit", scope="customer:medistore")["results"][0]["edits"]) == 3
    for _ in range(2):
        ok(admin.send("DELETE", member))
    assert admin.results("grants", at="customer:medistore", to="user:auditor") == []


def test_a_group_shows_all_members_with_list_members_and_readable_ones_with_read(world, admin):
    def members(caller, group):
        return [one["member"] for one in world[caller].results("groups", group, "members")]

    assert members("user:polar-admin", "device_group:tenant:polar/unassigned") == ["device:spare"]
    world.load(roles={"groups": may(["user_group"], ["read"])},
               grants=[grant("user:trainee", "groups", "tenant:polar")])
    assert members("user:trainee", "user_group:field-service") == ["user:trainee"]
    assert len(members("user:polar-admin", "user_group:field-service")) == 3
    assert_forbidden(admin.get("groups", "site:depot", "members"))


def test_grants_are_one_s_own_or_at_a_target_that_one_manages(world, admin):
    clerk = world["user:store-clerk"]
    own = [grant("user:store-clerk", "dashboard_editor", "dashboard:temperatures"), grant("user:*", "self_service"),
           grant("user:store-clerk", "viewer", "site:harbour")]
    assert clerk.results("grants", limit=1) == own
    assert clerk.results("grants", at="site:harbour") == own[2:]
    assert len(admin.results("grants", at="site:harbour")) == 2
    assert clerk.results("grants", to="user:store-manager") == []
    # The manager created this dashboard, and so may `grant` there.
    assert world["user:store-manager"].results("grants", to="user:store-clerk") == own[:1]
    assert [one["holding"] for one in admin.results("grants", to="site:harbour")] == ["view_firmware"]


def test_a_grant_to_anyone_does_not_give_away_other_tenants(deploy):
    assert {one["at"] for one in deploy("tenants")["user:viewer"].results("grants")} == {"platform:root", "tenant:news"}


def test_rules_are_made_read_and_deleted_with_manage_rules(world):
    manager = world["user:depot-manager"]
    named = rule("site:depot", "deny", "user:*", "command:*", outside="user_group")
    before = manager.results("rules", at="site:depot", limit=2)
    assert len(before) == 7
    ok(manager.send("POST", "/v1/rules", named | {"actions": ["run"]}))
    assert named | {"actions": ["run"]} in manager.results("rules", at="site:depot")
    ok(manager.send("DELETE", path("rules", **named)))
    assert manager.results("rules", at="site:depot") == before
    assert_forbidden(world["user:technician"].get("rules", at="site:depot"))


def test_custom_roles_are_shown_where_they_are_usable_and_the_caller_has_a_right(world):
    def custom(caller, **query):
        return [role["key"] for role in world[caller].results("roles", limit=5, **query) if "owner" in role]

    assert custom("user:store-clerk") == custom("user:polar-admin") == ["alarm_responder", "energy_auditor"]
    assert custom("user:medistore-admin") == custom("user:polar-admin", at="site:pharmacy") == ["energy_auditor"]
    assert custom("user:rivervale-admin") == custom("user:platform-admin") == custom("token:gateway") == []
    usable = [role["key"] for role in world["user:polar-admin"].results("roles", at="site:depot")]
    assert "viewer" in usable and "dashboard_viewer" not in usable
    model = world["user:rivervale-admin"].read("model")
    assert model["types"]["tenant"]["sealed"] and "admin" in model["roles"] and "energy_auditor" not in model["roles"]


def test_a_role_gets_a_generated_key_and_is_changed_and_deleted_by_it(admin):
    key, = ok(admin.send("POST", "/v1/roles", {"owner": "site:depot", "name": "Packer"}))["generated_roles"]
    ok(admin.send("PUT", path("roles", key), {"includes": ["view_devices"]}))
    assert admin.read("roles", key) == {"key": key, "owner": "site:depot", "name": "Packer",
                                        "includes": ["view_devices"]}
    ok(admin.send("DELETE", path("roles", key)))
    assert_forbidden(admin.get("roles", key))


def test_a_token_is_shown_once_and_stops_when_it_is_revoked(world, admin):
    issued, = ok(admin.send("POST", "/v1/tokens", {"principal": "device:spare"}))["tokens"]
    device = User(world, issued.pop("token"))
    assert admin.results("tokens", principal="device:spare") == [issued]
    assert [(one["id"], one["current"], "token" in one) for one in device.results("tokens")] == [
        (issued["id"], True, False)]
    assert device.token not in admin.get("audit", scope="tenant:polar").body.decode()
    for token in issued["id"], "absent":
        assert_forbidden(world["user:rivervale-admin"].send("DELETE", path("tokens", token)))
    ok(admin.send("DELETE", path("tokens", issued["id"])))
    device.get("me").assert_error(401, "unauthenticated")
    admin.send("POST", "/v1/tokens", {"principal": "device:spare", "hours": 1}).assert_error(
        400, "invalid_change", "hours")
