"""Who may change what: each kind of change, with the right that it takes and without."""

import pytest

from deployment import (FUTURE, User, delete, grant, may, membership, ok, put, record, rule)

ADMIN_AREA = "/v1/admin/changes"


@pytest.fixture
def world(deploy):
    return deploy("customers")


def equip(world, name, at, types, actions, **role):
    """Gives `user:clerk`, of tenant a, one more role."""
    world.load(entities=[record("user:clerk", "tenant:a")], roles={name: may(types, actions, **role)},
               grants=[grant("user:clerk", name, at)])
    return world["user:clerk"]


@pytest.mark.parametrize("action, change", [
    ("create", put(entities=[record("device:new", "tenant:a")])),
    ("update", put(entities=[record("device:a1", name="Renamed")])),
    ("delete", delete(entities=["device:a1"]))])
def test_an_entity_takes_the_action_that_is_done_to_it(world, action, change):
    others = [one for one in ("read", "create", "update", "delete") if one != action]
    clerk = equip(world, "others", "tenant:a", ["device"], others)
    clerk.refused(change)
    equip(world, "it", "tenant:a", ["device"], [action]).change(change)


def test_a_reference_takes_read_on_what_it_names(world):
    clerk = equip(world, "people", "tenant:a", ["user"], ["read", "update"])
    for dashboard in "dashboard:rounds", "dashboard:absent":
        clerk.refused(put(entities=[record("user:seller", attrs={"home_dashboard": dashboard})]))
    equip(world, "boards", "tenant:a", ["dashboard"], ["read"]).change(
        put(entities=[record("user:seller", attrs={"home_dashboard": "dashboard:rounds"})]))


def test_the_server_sets_the_creator_and_auto_is_fixed(world):
    admin = world["user:tenant-admin"]
    admin.change(put(entities=[record("device_group:new", "tenant:a")]))
    assert world.entity("device_group:new")["created_by"] == "user:tenant-admin"
    admin.refused(put(entities=[record("device_group:new", created_by="user:seller")]), 400, "created_by")
    admin.refused(put(entities=[record("device_group:new", auto=True)]), 400, "auto")


def test_a_protected_attribute_takes_administer_instead_of_update(deploy):
    world = deploy("tenants")
    for value in False, None:
        world["user:admin"].refused(put(entities=[record("user:demo-admin", attrs={"demo": value})]))
    world["user:admin"].refused(put(entities=[record("user:new", "tenant:news", attrs={"demo": True})]))
    assert not world.allows("user:staff", "update", "user:editor")
    world["user:staff"].change(put(entities=[record("user:editor", attrs={"demo": True})]))
    world["user:staff"].refused(put(entities=[record("user:editor", name="Renamed", attrs={"demo": False})]))


def test_ruled_takes_manage_rules_instead_of_update(world):
    change = put(entities=[record("customer:c", ruled=["device"])])
    equip(world, "updater", "tenant:a", ["customer"], ["read", "update"]).refused(change)
    assert not world.allows("user:facility", "update", "customer:b")
    world["user:facility"].change(put(entities=[record("customer:b", ruled=["asset"])]))


def test_a_scope_is_suspended_and_resumed_only_from_above(deploy):
    orgs = deploy("orgs")
    assert orgs.allows("user:group-owner", "delete", "group:meters")
    for active in False, True:
        change = put(entities=[record("group:meters", active=active)])
        orgs["user:group-owner"].refused(change)
        orgs["user:org-owner"].change(change)
        assert orgs.allows("user:group-owner", "read", "thing:m1") == active


def test_a_move_takes_move_and_create_at_the_destination(world):
    move = put(entities=[record("device:c1", "customer:b")])
    clerk = equip(world, "mover", "tenant:a", ["device", "customer"], ["read", "move"])
    clerk.refused(move)
    # To someone with no right on it, this is the creation of an id that is taken.
    world["user:facility"].refused(move, 409, "taken")
    # They would gain `rpc_call` on it.
    equip(world, "receiver", "customer:b", ["device"], ["create", "rpc_call"]).refused(move)
    equip(world, "granter", "customer:c", ["device"], ["grant"]).change(move)
    assert world.allows("user:facility", "read", "device:c1")


def test_a_move_takes_along_what_it_makes_sideways_and_says_so(world):
    admin = world["user:tenant-admin"]
    shared = grant("user_group:b-users", "read_only", "device:a3")
    admin.change(put(grants=[shared, grant("user_group:sales", "read_only", "device:a3")]))
    reply = admin.change(put(entities=[record("device:a3", "customer:c")]))
    assert [(edit["kind"], edit["before"], "after" in edit) for edit in reply["implied"]] == [("grant", shared, False)]
    assert "groups" not in world.entity("device:a3")
    assert [world.allows(who, "read", "device:a3") for who in ("user:occupant", "user:group-admin", "user:seller")] == [
        False, False, True]


def test_a_grant_takes_grant_and_a_role_that_may_be_assigned(world):
    given = grant("user:seller", "read_only", "device:a1")
    clerk = equip(world, "assigner", "tenant:a", ["device"], ["read"], assigns=["read_only"])
    clerk.refused(put(grants=[given]))
    # `grant` and `assigns` must come from one grant.
    equip(world, "granter", "tenant:a", ["device"], ["grant"]).refused(put(grants=[given]))
    equip(world, "both", "tenant:a", ["device"], ["grant"], assigns=["read_only"]).change(put(grants=[given]))
    clerk.refused(put(grants=[given | {"role": "supervisor"}]))
    world["user:seller"].refused(put(grants=[given | {"until": FUTURE}]))
    world["user:seller"].refused(delete(grants=[given]))
    clerk.change(delete(grants=[given]))


def test_held_hands_on_no_more_than_is_held_and_for_no_longer(world):
    world.load(entities=[record("user:clerk", "tenant:a")],
               roles={"lead": {"assigns": "held", "permissions": [
                   {"types": ["device"], "actions": ["read"], "reach": "below"},
                   {"types": ["device"], "actions": ["rpc_call"], "when": "context.mfa"},
                   {"types": ["customer"], "actions": ["grant"]}]},
                   "reader": may(["device"], ["read"]), "caller": may(["device"], ["rpc_call"])},
               grants=[grant("user:clerk", "lead", "customer:c", until="2900-01-01T00:00:00Z")])
    clerk = world["user:clerk"]
    for role, until in ("reader", None), ("reader", FUTURE), ("caller", "2800-01-01T00:00:00Z"):
        clerk.refused(put(grants=[grant("user:seller", role, "customer:c", until=until)]))
    clerk.change(put(grants=[grant("user:seller", "reader", "customer:c", until="2900-01-01T00:00:00Z")]))
    clerk.refused(put(grants=[grant("user:seller", "reader", "customer:c", until=None)]))


def test_members_take_add_member_and_remove_member(world):
    world.load(entities=[record("asset_group:plain", "tenant:a"), record("asset:one", "tenant:a")])
    joining = [membership("asset_group:plain", "asset:one")]
    clerk = equip(world, "editor", "tenant:a", ["asset", "asset_group"], ["read", "update"])
    clerk.refused(put(memberships=joining))
    clerk.refused(put(entities=[record("asset:one", groups=["asset_group:plain"])]))
    equip(world, "adder", "tenant:a", ["asset_group"], ["add_member"]).change(put(memberships=joining))
    clerk.refused(delete(memberships=joining))
    clerk.refused(put(entities=[record("asset:one", groups=[])]))
    equip(world, "remover", "tenant:a", ["asset_group"], ["remove_member"]).change(delete(memberships=joining))


def test_a_new_entity_needs_only_create_inside_its_group(world):
    supervisor = world["user:supervisor"]
    supervisor.refused(put(entities=[record("dashboard:new", "tenant:a")]))
    supervisor.change(put(entities=[record("dashboard:new", "tenant:a", groups=["dashboard_group:supervisors"])]))
    # An automatic group needs nothing.
    creator = equip(world, "creator", "customer:c", ["device"], ["create"])
    creator.change(put(entities=[record("device:c2", "customer:c")]))
    assert world.allows("user:seller", "update", "device:c2")


def test_joining_a_grant_s_target_takes_grant_on_the_entity(world):
    joining = put(memberships=[membership("device_group:a", "device:a2")])
    equip(world, "adder", "tenant:a", ["device", "device_group"], ["read", "add_member"]).refused(joining)
    equip(world, "granter", "device:a2", ["device"], ["grant"]).change(joining)
    assert world.allows("user:group-admin", "update", "device:a2")


def test_joining_a_grantee_takes_the_right_to_assign_its_grants(world):
    clerk = equip(world, "people", "tenant:a", ["user", "user_group"], ["read", "create", "add_member"])
    clerk.refused(put(memberships=[membership("user_group:a-admins", "user:clerk")]))
    clerk.refused(put(entities=[record("user:puppet", "tenant:a", groups=["user_group:a-admins"])]))
    world["user:tenant-admin"].change(put(memberships=[membership("user_group:a-admins", "user:clerk")]))


def test_a_grant_from_outside_is_entrusted_to_whoever_runs_the_group(world):
    world["user:tenant-admin"].change(put(grants=[grant("user_group:b-users", "group_read_write", "device_group:a")]))
    assert not world.allows("user:facility", "read", "device:a1")
    world["user:facility"].change(put(entities=[record("user:new", "customer:b", groups=["user_group:b-users"])]))
    assert world.allows("user:new", "update", "device:a1")


def test_changing_whom_a_rule_names_takes_manage_rules(deploy):
    world = deploy("workgroups")
    world.load(roles={"people": may("all", ["read", "grant", "add_member", "remove_member"], assigns=["viewers"],
                                    owner="workgroup:farm")},
               grants=[grant("user:tester", "people", "workgroup:farm")])
    changes = [delete(grants=[grant("user:viewer", "viewers", "workgroup:farm")]),
               put(grants=[grant("user:plain", "viewers", "workgroup:farm")]),
               delete(memberships=[membership("device_group:north", "user:north")])]
    for change in changes:
        world["user:tester"].refused(change)
    world.load(roles={"ruler": may(["workgroup"], ["manage_rules"])},
               grants=[grant("user:tester", "ruler", "workgroup:farm")])
    for change in changes:
        world["user:tester"].change(change)


def test_a_custom_role_takes_manage_roles_and_holding_it_for_good(world):
    reader = may(["device"], ["read"], owner="customer:c", name="Reader")
    clerk = equip(world, "reads", "customer:c", ["device"], ["read"])
    clerk.refused(put(roles={"": reader}))
    key, = equip(world, "roles", "customer:c", ["customer"], ["manage_roles"]).change(
        put(roles={"": reader}))["generated_roles"]
    wider = may(["device"], ["read", "update"])
    clerk.refused(put(roles={key: wider}))
    world.load(roles={"updates": wider}, grants=[grant("user:clerk", "updates", "customer:c", until=FUTURE)])
    clerk.refused(put(roles={key: wider}))
    world["user:tenant-admin"].change(put(roles={key: wider}))


@pytest.mark.parametrize("assigns", ["all", ["administrator"]])
def test_a_custom_role_assigns_only_what_is_held(world, assigns):
    admin = world["user:tenant-admin"]
    admin.refused(put(roles={"": {"owner": "tenant:a", "name": "Boss", "assigns": assigns}}))
    admin.change(put(roles={"": {"owner": "tenant:a", "name": "Boss", "assigns": "held"}}))


def test_rules_take_manage_rules_at_their_scope(world):
    named = rule("customer:b", "deny", "user:occupant", "device:*")
    world["user:facility"].refused(put(rules=[named | {"at": "tenant:a", "actions": "all"}]))
    world["user:occupant"].refused(put(rules=[named | {"actions": "all"}]))
    world["user:facility"].change(put(rules=[named | {"actions": "all"}]))
    world["user:occupant"].refused(delete(rules=[named]))
    world["user:facility"].change(delete(rules=[named]))
    assert world.stored("rules") == []


def test_credentials_and_email_take_the_right_to_assign_all_that_the_principal_has(world):
    world.load(entities=[record("user:plain", "tenant:a")])
    clerk = equip(world, "desk", "tenant:a", ["user"], ["read", "update"])
    for user in "user:plain", "user:tenant-admin":
        clerk.refused(put(tokens=[user]))
        clerk.refused(put(entities=[record(user, attrs={"email": "clerk@example.com"})]))
    equip(world, "keys", "tenant:a", ["user"], ["manage_credentials"])
    clerk.change(put(tokens=["user:plain"], entities=[record("user:plain", attrs={"email": "plain@example.com"})]))
    clerk.refused(put(tokens=["user:tenant-admin"]))
    clerk.refused(put(entities=[record("user:tenant-admin", attrs={"email": "clerk@example.com"})]))
    # A direct grant counts wherever it is.
    world.load(grants=[grant("user:occupant", "read_only", "tenant:a")])
    world["user:facility"].refused(put(tokens=["user:occupant"]))


def test_whoever_creates_a_principal_gets_its_first_key(world):
    clerk = equip(world, "creator", "tenant:a", ["device"], ["create"])
    issued, = clerk.change(put(entities=[record("device:new", "tenant:a")], tokens=["device:new"]))["tokens"]
    assert User(world, issued["token"]).read("me")["principal"] == "device:new"
    clerk.refused(put(tokens=["device:new"]))


@pytest.mark.parametrize("change", [lambda ref: put(entities=[record(ref, active=False)]),
                                    lambda ref: delete(entities=[ref])], ids=["suspend", "delete"])
def test_ending_a_principal_takes_the_right_to_assign_its_grants_here(world, change):
    world.load(entities=[record("user:plain", "tenant:a")], grants=[grant("user:seller", "read_only", "customer:c"),
                                                                    grant("user:occupant", "read_only", "tenant:a")])
    clerk = equip(world, "desk", "tenant:a", ["user"], ["read", "update", "delete"])
    clerk.refused(change("user:seller"))
    clerk.change(change("user:plain"))
    # A grant above the principal's parent does not shield it.
    world["user:facility"].change(change("user:occupant"))


def test_types_and_built_in_roles_take_administer(deploy):
    sites = deploy("sites")
    changes = [put(types={"valve": {"parents": ["site"]}}), put(roles={"fitter": may(["valve"], ["read"])}),
               put(roles={"site_user": {"options": ["view_devices", "view_data", "view_firmware", "fitter"]}})]
    for change in changes:
        sites["user:plant-admin"].refused(change)
        sites["user:global"].change(change)
    switched_on = grant("user:plant-user", "site_user", "site:plant") | {"with": ["fitter"]}
    sites["user:global"].change(put(entities=[record("valve:v1", "site:plant")], grants=[switched_on]))
    assert sites.allows("user:plant-user", "read", "valve:v1")


def test_with_a_sealed_type_the_model_is_the_operator_s(world):
    for route in "/v1/changes", ADMIN_AREA:
        world["operator:sys"].refused(put(types={"tenant": {"sealed": False}}), route=route)
        world["operator:sys"].refused(put(roles={"spy": may("all", "all")}), route=route)
    world.load(types={"valve": {"parents": ["tenant"]}})
    ok(world["user:tenant-admin"].send("PUT", "/v1/entities/valve:v1", {"parent": "tenant:a"}))
