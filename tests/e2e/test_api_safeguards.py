"""What holds for every change, whatever its caller's rights, and the faults that other systems had."""

from itertools import permutations

import pytest

from deployment import (FUTURE, Deployment, User, assert_forbidden, delete, grant, may, membership, ok, path, put,
                        record, rule)
from server import Server

ADMIN_AREA = "/v1/admin/changes"


@pytest.fixture
def world(deploy):
    return deploy("customers")


def test_no_grant_goes_to_another_tenant(world):
    for to in "user:rival", "user:absent":
        world["user:tenant-admin"].refused(put(grants=[grant(to, "read_only", "tenant:a")]))


def test_a_holding_grant_crosses_no_seal(deploy):
    fleet = deploy("fleet")
    share = grant("site:waterworks", "view_firmware", "firmware:fc200-2.4", holding="view_firmware")
    fleet["user:polar-admin"].refused(put(grants=[share]))
    fleet["user:polar-admin"].change(put(grants=[share | {"to": "site:pharmacy"}]))


def test_a_grant_to_everyone_takes_administer_and_no_role_with_holder_limits(deploy):
    orgs = deploy("orgs")
    for to in "anyone", "user:*":
        orgs["user:org-owner"].refused(put(grants=[grant(to, "org_viewer", "org:acme")]))
        orgs["user:root"].refused(put(grants=[grant(to, "group_owner", "group:valves")]), 400, "group_owner")
    orgs["user:root"].refused(put(grants=[grant("org:acme", "group_owner", "group:valves", holding="org_admin")]), 400)
    orgs["user:root"].change(put(grants=[grant("anyone", "group_viewer", "group:valves")]))
    assert orgs.allows("user:stranger", "read", "thing:v1")


def test_a_grantee_is_named_by_ref_or_email_and_listed_with_no_more(deploy):
    orgs = deploy("orgs")
    orgs.load(types={"user": {"principal": True, "attrs": {"email": {"kind": "string", "unique": True},
                                                           "salary": "number"}}},
              entities=[record("user:ana", name="Ana", attrs={"email": "ana@example.com", "salary": 7})])
    admin = orgs["user:group-admin"]
    assert_forbidden(admin.get("entities", "user:ana"))
    for name, role in ("user:ana", "group_viewer"), ("Ana@Example.com", "group_editor"):
        ok(admin.send("PUT", path("scopes", "group:meters", "members", name), {"role": role}))
        assert orgs["user:group-viewer"].results("scopes", "group:meters", "members")[0] == {
            "member": "user:ana", "name": "Ana", "email": "ana@example.com", "roles": [{"role": role}]}
    ok(admin.send("DELETE", path("scopes", "group:meters", "members", "ana@example.com")))
    assert not orgs.allows("user:ana", "read", "thing:m1")


def test_the_most_holders_count_through_groups_and_resumed_accounts(world):
    world.load(roles={"keyholder": may(["device"], ["rpc_call"], max_holders=1)},
               entities=[record("user:away", "tenant:a", active=False, groups=["user_group:sales"])],
               grants=[grant("user_group:sales", "keyholder", "tenant:a")])
    admin = world["user:tenant-admin"]
    for change in (put(memberships=[membership("user_group:sales", "user:supervisor")]),
                   put(entities=[record("user:away", active=True)]),
                   put(grants=[grant("user:supervisor", "keyholder", "tenant:a")])):
        admin.refused(change, 409, "keyholder")
    admin.change(put(grants=[grant("user:seller", "keyholder", "tenant:a")]))


def test_the_last_admin_stays_in_bulk_by_demotion_and_by_a_deadline(deploy):
    world = deploy("tenants")
    admin = world["user:admin"]
    own, spare = (grant(who, "tenant_admin", "tenant:news") for who in ("user:admin", "user:demo-admin"))
    admin.refused(delete(grants=[own, spare]), 409, "tenant_admin")
    admin.refused(delete(entities=["user:admin", "user:demo-admin"]), 409, "tenant_admin")
    admin.change(delete(grants=[spare]))
    admin.refused(put(grants=[own | {"until": FUTURE}]), 409, "tenant_admin")
    with world.unchanged():
        reply = admin.send("PUT", path("scopes", "tenant:news", "members", "user:admin"), {"role": "viewer"})
    reply.assert_error(409, "holder_limit", "tenant_admin")


def test_the_last_admin_goes_only_by_a_right_from_above(world):
    leave = delete(memberships=[membership("user_group:b-admins", "user:facility")])
    world["user:facility"].refused(leave, 409, "administrator")
    world["user:facility"].refused(delete(entities=["user_group:b-admins"]), 409, "administrator")
    world["user:tenant-admin"].change(leave)


def test_suspension_is_exempt_but_for_the_platform_s_last_administrator(world):
    world["operator:sys"].refused(put(entities=[record("operator:sys", active=False)]), 409)
    world["user:facility"].change(put(entities=[record("user:facility", active=False)]))


def test_a_deletion_takes_cascade_and_leaves_nothing_for_a_reused_id(world):
    admin, facility = world["user:tenant-admin"], world["user:facility"]
    admin.change(put(grants=[grant("user:facility", "read_only", "tenant:a"),
                             grant("user:seller", "read_only", "device:b1")],
                     rules=[rule("tenant:a", "deny", "user:facility", "device:b1", actions="all")],
                     entities=[record("user:seller", attrs={"home_dashboard": "dashboard:lobby"})]))
    admin.refused(delete(entities=["customer:b"]), 409, "cascade")
    reply = ok(admin.send("DELETE", path("entities", "customer:b", cascade=True)))
    assert {"device:b2", "user:facility", "user:seller"} <= {edit["key"] for edit in reply["implied"]}
    assert "attrs" not in world.entity("user:seller") and world.stored("rules") == []

    admin.change(put(entities=[record("customer:b", "tenant:a"), record("user:facility", "customer:b"),
                               record("device:b1", "customer:b")]))
    assert facility.get("me").status == 401
    assert not world.allows("user:facility", "read", "device:a1")
    assert not world.allows("user:seller", "read", "device:b1")
    assert not world.allows("user:seller", "update", "customer:b")


def test_a_suspended_scope_takes_no_children_or_grants_at_any_depth(world):
    admin = world["user:tenant-admin"]
    admin.change(put(entities=[record("customer:b", active=False)]))
    for scope in "customer:b", "customer:b-floor":
        admin.refused(put(entities=[record("device:new", scope)]), 409)
        admin.refused(put(grants=[grant("user:seller", "read_only", scope)]), 409)
    admin.change(delete(grants=[grant("user_group:b-users", "read_only", "customer:b")]))


def test_what_a_creation_adds_counts_for_the_rest_of_the_change(deploy):
    orgs = deploy("orgs")
    orgs["user:outsider"].change(put(
        entities=[record("profile:p", "group:g"), record("group:g", "org:new"), record("org:new")],
        grants=[grant("user:org-viewer", "org_viewer", "org:new")]))
    assert orgs.allows("user:org-viewer", "read", "org:new")
    # The owner's grant that a new group would bring does not pay for its creation.
    orgs["user:org-viewer"].refused(put(entities=[record("group:h", "org:new")]))


def test_the_ids_that_a_creation_could_add_are_reserved(world):
    world["user:rival"].refused(put(entities=[record("user_group:customer:d/admins", "tenant:z")]), 409, "on_create")
    world["user:tenant-admin"].change(put(entities=[record("customer:d", "tenant:a")]))


def test_a_new_tenant_s_admin_is_appointed_in_the_same_change_and_never_later(world):
    staff = world["operator:sys"]
    tenant = record("tenant:new")
    first = record("user:first", "tenant:new", groups=["user_group:tenant:new/admins"])
    staff.refused(put(entities=[tenant], grants=[grant("operator:sys", "administrator", "tenant:new")]))
    staff.refused(put(entities=[tenant, record("device:spy", "tenant:a")]))
    staff.refused(put(entities=[tenant, record("user:x", "tenant:new")],
                      grants=[grant("user:x", "read_only", "tenant:new")]))
    reply = staff.change(put(entities=[tenant, first, record("user:second", "tenant:new")], tokens=["user:first"],
                             grants=[grant("user:second", "administrator", "tenant:new")]))
    User(world, reply["tokens"][0]["token"]).change(put(entities=[record("device:n1", "tenant:new")]))
    assert world.allows("user:second", "read", "device:n1") and not world.allows("operator:sys", "read", "device:n1")
    for route in "/v1/changes", ADMIN_AREA:
        staff.refused(put(entities=[first | {"id": "user:third"}]), route=route)
        staff.refused(put(grants=[grant("operator:sys", "administrator", "tenant:new")]), route=route)
        staff.refused(put(tokens=["user:first"]), route=route)


def test_the_support_role_cannot_be_granted(world):
    for caller in "user:tenant-admin", "operator:sys":
        world[caller].refused(put(grants=[grant("operator:sys", "support", "tenant:a")]))


def test_with_seals_only_the_operator_gives_decide_at_the_platform(deploy):
    fleet = deploy("fleet")
    role = fleet["user:platform-admin"].read("model")["roles"]["platform_admin"]
    fleet.load(roles={"platform_admin": role | {"assigns": "all"}})
    fleet["user:platform-admin"].refused(put(grants=[grant("user:platform-support", "enforcer")]))
    fleet["user:platform-admin"].refused(put(tokens=["token:gateway"]))
    deploy("sites")["user:global"].change(put(grants=[grant("user:nowhere", "enforcer")]))


def test_only_the_admin_routes_are_the_admin_area(deploy):
    world = deploy("tenants")
    edit = put(entities=[record("page:about", name="Taken down")])
    world["user:staff"].refused(edit)
    world["user:staff"].refused(edit | {"context": {"admin_area": True}}, 400, "context")
    world["user:admin"].refused(edit, route=ADMIN_AREA)
    world["user:staff"].change(edit, ADMIN_AREA)
    entry = world["user:admin"].read("audit", scope="tenant:news", about="page:about", refused=False)["results"][0]
    assert (entry["actor"], entry["admin_area"]) == ("user:staff", True)


def test_a_token_has_its_maker_s_second_factor_and_its_owner_s_rights_of_the_moment(deploy):
    world = deploy("tenants")
    own = User(world, world["user:admin"].change(put(tokens=["user:admin"]))["tokens"][0]["token"])
    assert (own.read("me")["principal"], own.read("me")["mfa"]) == ("user:admin", True)
    own.change(put(entities=[record("tag:a", "tenant:news")]))
    ok(world["user:demo-admin"].send("PUT", path("scopes", "tenant:news", "members", "user:admin"), {"role": "viewer"}))
    own.refused(put(entities=[record("tag:b", "tenant:news")]))


def test_a_moved_device_s_alarms_follow_at_once(world):
    assert world.allows("user:occupant", "read", "alarm:1", parent="device:b1")
    world["user:tenant-admin"].change(put(entities=[record("device:b1", "customer:c")]))
    assert not world.allows("user:occupant", "read", "alarm:1", parent="device:b1")
    asked = {"subject": {"type": "user", "id": "occupant"}, "action": {"name": "read"}, "resource": {"type": "alarm"},
             "mapping": {"parent": {"column": "device", "type": "device"}}, "dialect": "sqlite"}
    assert set(world.gateway.ask(asked, "/v1/filter")["sql"]["sqlite"]["parameters"]) - {""} == {"b2"}


def test_a_member_who_comes_back_starts_clean(deploy):
    orgs = deploy("orgs")
    member = path("scopes", "org:acme", "members", "user:org-viewer")
    ok(orgs["user:org-admin"].send("DELETE", member))
    ok(orgs["user:org-admin"].send("PUT", member, {"role": "org_viewer"}))
    assert orgs.allows("user:org-viewer", "read", "org:acme") and not orgs.allows("user:org-viewer", "read", "thing:v1")


@pytest.mark.parametrize("order", permutations([
    delete(roles=["group_read_write"]), delete(entities=["user_group:group-a-admins"]),
    delete(entities=["user:group-admin"])]))
def test_a_role_a_group_and_a_user_go_in_any_order(world, ambit, tmp_path, order):
    world.load(grants=[grant("user:group-admin", "group_read_write", "device_group:b")])
    for change in order:
        world["user:tenant-admin"].change(change)
    export = world.operate("export")
    assert not any(name in export for name in ("group_read_write", "group-a-admins", "user:group-admin"))
    (tmp_path / "export.jsonl").write_text(export)
    assert ambit("validate", "export.jsonl").returncode == 0


def test_a_half_valid_update_changes_nothing(world):
    admin = world["user:tenant-admin"]
    emptied = delete(memberships=[membership("device_group:a", one) for one in ("device:a1", "device:a3")])
    refilled = put(memberships=[membership("device_group:a", one) for one in ("device:a2", "device:b1")])
    admin.refused(emptied | refilled, 400)
    admin.refused(emptied | put(memberships=[membership("device_group:a", "device:z1")]))
    assert [one["member"] for one in admin.results("groups", "device_group:a", "members")] == ["device:a1", "device:a3"]


def test_an_acknowledged_change_outlives_a_kill(world, binary, serve):
    doomed = Server(binary, *world.place.arguments)
    try:
        admin = User(Deployment(binary, world.place, doomed, ""), world["user:tenant-admin"].token)
        revision = admin.change(put(entities=[record("device:last", "tenant:a")],
                                    grants=[grant("user:seller", "read_only", "device:last")]))["revision"]
    finally:
        doomed.process.kill()
        doomed.process.communicate()
    world.server = serve(*world.place.arguments)
    assert world["user:seller"].get("entities", "device:last").status == 200
    ok(world.gateway.send("GET", "/v1/me", Ambit_Revision=revision))


@pytest.mark.parametrize("change, naming", [
    (put(roles={"site_user": {"at": ["platform"]}}), "user:plant-user"),
    (put(roles={"site_user": {"options": ["view_devices"]}}), "user:tailored"),
    (put(types={"firmware": {"parents": ["platform"]}}), "firmware:plant-beta"),
    (delete(types=["firmware"]), "firmware")])
def test_a_model_that_the_facts_do_not_fit_is_refused_with_their_names(deploy, change, naming):
    assert naming in deploy("sites")["user:global"].refused(change, 400).body.decode()


def test_sharing_a_dashboard_shares_nothing_else(deploy):
    fleet = deploy("fleet")
    fleet["user:store-manager"].change(
        put(grants=[grant("user:night-guard", "dashboard_viewer", "dashboard:temperatures")]))
    guard = fleet["user:night-guard"]
    assert [one["id"] for one in guard.results("entities", within="site:harbour")] == ["dashboard:temperatures"]
    fleet["user:store-manager"].refused(put(grants=[grant("user:night-guard", "viewer", "site:harbour")]))
    # To read a device is not to command it, or to have its keys.
    assert guard.read("entities", "device:cold-room")
    assert not fleet.allows("user:night-guard", "run", "command:cold-room/defrost")
    guard.refused(put(tokens=["device:cold-room"]))
    assert_forbidden(guard.get("tokens", principal="device:cold-room"))
