"""Each preset is administered as the system that it stands for."""

import pytest

from deployment import FORBIDDEN, assert_forbidden, delete, grant, may, membership, ok, path, put, record, rule


def implied(reply, kind):
    return [edit for edit in reply["implied"] if edit["kind"] == kind]


SITE_CHANGES = {
    "create a user": put(entities=[record("user:new")]),
    "give a membership": put(grants=[grant("user:nowhere", "site_user", "site:plant")]),
    "revoke a membership": delete(grants=[grant("user:plant-user", "site_user", "site:plant")]),
    "assign a device": put(entities=[record("device:fresh", "site:plant")]),
    "transfer in bulk": put(entities=[record("device:press", "site:depot"), record("device:kiln", "site:depot")]),
}


@pytest.mark.parametrize("change", SITE_CHANGES.values(), ids=SITE_CHANGES)
def test_sites_only_a_global_admin_manages_people_and_devices(deploy, change):
    sites = deploy("sites")
    for other in "user:plant-admin", "user:plant-user", "user:nowhere":
        sites[other].refused(change)
    before = sites.operate("export")
    sites["user:global"].change(change)
    assert sites.operate("export") != before


def test_sites_a_transfer_and_a_membership_take_effect_at_once(deploy):
    sites = deploy("sites")
    sites["user:global"].change(SITE_CHANGES["transfer in bulk"])
    assert [sites.allows(who, "read", "device:kiln") for who in ("user:plant-admin", "user:depot-admin")] == [
        False, True]
    ok(sites["user:global"].send("PUT", path("scopes", "site:depot", "members", "user:nowhere"), {"role": "site_user"}))
    assert sites.allows("user:nowhere", "read", "device:kiln")


def test_sites_an_inactive_site_takes_no_members_or_devices(deploy):
    admin = deploy("sites")["user:global"]
    for change in (put(grants=[grant("user:nowhere", "site_user", "site:annex")]),
                   put(entities=[record("device:fresh", "site:annex")]),
                   put(entities=[record("device:new", "site:annex")])):
        admin.refused(change, 409, "site:annex")
    admin.change(put(entities=[record("site:annex", active=True)]))
    admin.change(put(entities=[record("device:fresh", "site:annex")]))


def test_sites_shared_firmware_gives_no_control(deploy):
    sites = deploy("sites")
    share = grant("site:depot", "view_firmware", "firmware:plant-beta", holding="view_firmware")
    sites["user:depot-admin"].refused(put(grants=[share]))
    assert not sites.allows("user:depot-admin", "read", "firmware:plant-beta")
    sites["user:global"].change(put(grants=[share]))
    assert sites["user:depot-admin"].read("entities", "firmware:plant-beta")["parent"] == "site:plant"
    sites["user:depot-admin"].refused(put(entities=[record("firmware:plant-beta", name="Ours")]))
    sites["user:depot-admin"].refused(delete(entities=["firmware:plant-beta"]))
    sites["user:plant-admin"].change(put(entities=[record("firmware:plant-beta", name="Beta")]))
    sites["user:global"].change(delete(grants=[share]))
    assert_forbidden(sites["user:depot-admin"].get("entities", "firmware:plant-beta"))


def test_customers_a_new_owner_gets_its_groups(deploy):
    world = deploy("customers")
    reply = world["user:tenant-admin"].change(put(entities=[record("customer:d", "tenant:a")]))
    assert {"Administrators", "Users", "All"} == {edit["after"]["name"] for edit in implied(reply, "entity")}
    assert {edit["after"]["role"] for edit in implied(reply, "grant")} == {"administrator", "read_only"}
    world["user:tenant-admin"].change(
        put(entities=[record("user:dora", "customer:d", groups=["user_group:customer:d/admins"])]))
    assert world.allows("user:dora", "create", "device:d1", parent="customer:d")

    world["user:tenant-admin"].refused(put(entities=[record("tenant:new")]))
    # The platform's operators cannot look inside, even at what they have just made.
    assert world["operator:sys"].change(put(entities=[record("tenant:new")]))["implied"] == []
    assert world.entity("device_group:tenant:new/all")["auto"] is True


def test_customers_an_entity_joins_many_groups_of_its_one_owner(deploy):
    world = deploy("customers")
    admin = world["user:tenant-admin"]
    admin.change(put(entities=[record("device:a4", "tenant:a", groups=["device_group:a", "device_group:b"])]))
    assert world.allows("user:group-admin", "update", "device:a4")
    admin.refused(put(memberships=[membership("device_group:a", "device:b1")]), 400, "device_group:a")


def test_customers_administrators_define_roles_and_attach_them(deploy):
    world = deploy("customers")
    admin = world["user:tenant-admin"]
    generic, = ok(admin.send("POST", "/v1/roles", may(["device"], ["rpc_call"], owner="tenant:a", name="Caller")))[
        "generated_roles"]
    of_group, = ok(admin.send("POST", "/v1/roles", {"owner": "tenant:a", "name": "Writer", "permissions": [
        {"types": ["device"], "actions": ["write_telemetry"], "reach": "members"}]}))["generated_roles"]
    admin.change(put(grants=[grant("user_group:sales", generic, "customer:b"),
                             grant("user_group:sales", of_group, "device_group:b")]))
    assert [world.allows("user:seller", "rpc_call", f"device:{one}") for one in ("b2", "a1")] == [True, False]
    assert [world.allows("user:seller", "write_telemetry", f"device:{one}") for one in ("a2", "a1")] == [True, False]
    for other in "user:facility", "user:seller", "user:rival":
        world[other].refused(put(roles={"": may(["device"], ["read"], owner="tenant:a", name="Mine")}))


def test_customers_a_group_is_given_up_or_down_but_never_sideways(deploy):
    world = deploy("customers")
    admin = world["user:tenant-admin"]
    for to, at in (("user_group:supervisors", "device_group:a"), ("user_group:supervisors", "device_group:c-all"),
                   ("user_group:b-users", "device_group:a")):
        admin.change(put(grants=[grant(to, "group_read_write", at)]))
    assert world.allows("user:occupant", "update", "device:a1")
    admin.refused(put(grants=[grant("user_group:b-users", "group_read_write", "device_group:c-all")]))


def test_customers_a_new_owner_takes_all_beneath_and_ends_the_old_groups(deploy):
    world = deploy("customers")
    assert world.allows("user:seller", "update", "customer:b")
    world["user:facility"].refused(put(entities=[record("customer:b", "customer:c")]))
    world["user:tenant-admin"].change(put(entities=[
        record("customer:b", "customer:c"), record("user_group:c-users", "customer:c"),
        record("user:cleo", "customer:c", groups=["user_group:c-users"])],
        grants=[grant("user_group:c-users", "read_only", "customer:c")]))
    assert "groups" not in world.entity("customer:b") and not world.allows("user:seller", "update", "customer:b")
    assert world.allows("user:cleo", "read", "device:b2")


def test_customers_credentials_logs_and_settings_each_take_their_own_permission(deploy):
    world = deploy("customers")
    admin, seller = world["user:tenant-admin"], world["user:seller"]
    assert world.allows("user:seller", "update", "device:c1") and world.allows("user:seller", "update", "customer:b")
    seller.refused(put(tokens=["device:c1"]))
    assert_forbidden(seller.get("audit", scope="customer:b"))
    own = ["read_audit", "write_white_labeling", "write_settings"]
    assert [action for action in own if world.allows("user:seller", action, "tenant:a")] == []
    for action in own:
        key, = admin.change(put(roles={"": may(["tenant"], [action], owner="tenant:a", name=action)}))[
            "generated_roles"]
        admin.change(put(grants=[grant("user:seller", key, "tenant:a")]))
        assert [one for one in own if world.allows("user:seller", one, "tenant:a")] == own[:own.index(action) + 1]
    assert seller.read("audit", scope="tenant:a")["results"]
    assert admin.change(put(tokens=["device:c1"]))["tokens"][0]["principal"] == "device:c1"


def test_tenants_an_admin_manages_people_and_settings(deploy):
    world = deploy("tenants")
    settings = record("tenant:news", name="The News",
                      attrs={"slug": "news", "domain": "news.example", "homepage": "page:home"})
    hire = put(entities=[record("user:new", "tenant:news")], grants=[grant("user:new", "editor", "tenant:news")])
    for other in "user:editor", "user:shop-admin", "user:staff":
        world[other].refused(put(entities=[settings]))
        world[other].refused(hire)
    world["user:admin"].change(put(entities=[settings]))
    world["user:admin"].change(hire)
    assert world.entity("tenant:news")["attrs"] == settings["attrs"] and world.allows("user:new", "read", "page:about")
    world["user:shop-admin"].refused(put(entities=[record("tenant:shop", attrs={"slug": "NEWS"})]), 409, "slug")


def test_tenants_two_admins_are_the_limit_until_the_model_says_otherwise(deploy):
    world = deploy("tenants")
    promote = ("PUT", path("scopes", "tenant:news", "members", "user:editor"), {"role": "tenant_admin"})
    with world.unchanged():
        reply = world["user:admin"].send(*promote)
    assert reply.status == 409 and "tenant_admin" in reply.json["error"]
    role = world["user:admin"].read("model")["roles"]["tenant_admin"]
    world.load(roles={"tenant_admin": role | {"max_holders": 3}})
    ok(world["user:admin"].send(*promote))
    assert world.allows("user:editor", "grant", "tenant:news")


def test_orgs_a_creator_becomes_the_owner(deploy):
    orgs = deploy("orgs")
    reply = orgs["user:group-viewer"].change(put(entities=[record("org:new")]))
    assert [edit["after"] for edit in reply["implied"]] == [grant("user:group-viewer", "org_owner", "org:new")]
    orgs["user:org-viewer"].refused(put(entities=[record("group:pumps", "org:acme")]))
    orgs["user:org-editor"].change(put(entities=[record("group:pumps", "org:acme")]))
    assert orgs["user:org-editor"].results("scopes", "group:pumps", "members") == [
        {"member": "user:org-editor", "roles": [{"role": "group_owner"}]}]


def test_orgs_only_the_root_admin_registers_users(deploy):
    orgs = deploy("orgs")
    orgs["user:org-owner"].refused(put(entities=[record("user:new")]))
    orgs["user:root"].change(put(entities=[record("user:new")]))
    orgs["user:new"].change(put(entities=[record("org:new")]))


def test_orgs_admins_assign_members_but_never_an_owner(deploy):
    orgs = deploy("orgs")
    admin = orgs["user:org-admin"]

    def member(ref):
        return path("scopes", "org:acme", "members", ref)

    for role in "org_viewer", "org_admin":
        ok(admin.send("PUT", member("user:outsider"), {"role": role}))
        assert admin.results("grants", at="org:acme", to="user:outsider") == [grant("user:outsider", role, "org:acme")]
    ok(admin.send("DELETE", member("user:outsider")))
    assert not orgs.allows("user:outsider", "read", "org:acme")
    with orgs.unchanged():
        assert_forbidden(admin.send("PUT", member("user:org-admin"), {"role": "org_owner"}))
        assert_forbidden(admin.send("PUT", member("user:org-owner"), {"role": "org_viewer"}))
        assert_forbidden(admin.send("DELETE", member("user:org-owner")))


def test_orgs_an_owner_hands_over_in_one_step(deploy):
    orgs = deploy("orgs")
    old = [grant("user:org-owner", "org_owner", "org:acme"), grant("user:org-admin", "org_admin", "org:acme")]
    new = [grant("user:org-owner", "org_admin", "org:acme"), grant("user:org-admin", "org_owner", "org:acme")]
    orgs["user:org-admin"].refused(delete(grants=old) | put(grants=new))
    orgs["user:org-owner"].refused(delete(grants=old[1:]) | put(grants=new[1:]), 409, "org_owner")
    orgs["user:org-owner"].change(delete(grants=old) | put(grants=new))
    assert [orgs.allows(who, "delete", "org:acme") for who in ("user:org-owner", "user:org-admin")] == [False, True]


def test_orgs_leaving_an_org_ends_the_roles_in_its_groups_and_a_new_role_does_not(deploy):
    orgs = deploy("orgs")
    member = path("scopes", "org:acme", "members", "user:org-viewer")
    ok(orgs["user:org-admin"].send("PUT", member, {"role": "org_editor"}))
    assert orgs.allows("user:org-viewer", "update", "thing:v1")
    # The admin has no right in the group, so needs none, and is told of nothing there.
    assert ok(orgs["user:org-admin"].send("DELETE", member))["implied"] == []
    assert not orgs.allows("user:org-viewer", "read", "thing:v1")
    reply = ok(orgs["user:org-owner"].send("DELETE", path("scopes", "org:acme", "members", "user:org-editor")))
    assert [edit["before"] for edit in reply["implied"]] == [grant("user:org-editor", "group_viewer", "group:valves")]


def test_orgs_a_thing_needs_a_profile_of_its_own_group(deploy):
    orgs = deploy("orgs")
    owner = orgs["user:org-owner"]
    for thing in (record("thing:m2", "group:meters"),
                  record("thing:m2", "group:meters", attrs={"profile": "profile:valve"}),
                  record("thing:m1", attrs={"profile": "profile:valve"}),
                  record("thing:m1", attrs={"profile": None}),
                  record("thing:m1", "group:valves")):
        assert thing["id"] in owner.refused(put(entities=[thing]), 400, "profile").json["error"]
    owner.refused(delete(entities=["profile:meter"]), 409, "profile:meter")
    owner.change(put(entities=[record("thing:m1", "group:valves", attrs={"profile": "profile:valve"})]))
    owner.change(delete(entities=["profile:meter"]))


def test_orgs_every_lack_of_rights_reads_the_same(deploy):
    outsider = deploy("orgs")["user:outsider"]
    replies = [outsider.send(*request) for name in ("acme", "absent") for request in (
        ("GET", path("entities", f"org:{name}")),
        ("DELETE", path("entities", f"org:{name}")),
        ("PUT", path("entities", "group:new"), {"parent": f"org:{name}"}),
        ("GET", path("scopes", f"org:{name}", "members")),
        ("PUT", path("scopes", f"org:{name}", "members", "user:outsider"), {"role": "org_viewer"}),
        ("DELETE", path("scopes", f"org:{name}", "members", "user:org-viewer")),
        ("DELETE", path("scopes", f"org:{name}", "members", "user:root")),
        ("GET", path("rules", at=f"org:{name}")),
        ("GET", path("audit", scope=f"org:{name}")),
        ("POST", "/v1/roles", {"owner": f"org:{name}", "name": "Mine"}),
        ("POST", "/v1/tokens", {"principal": f"user:{'root' if name == 'acme' else name}"}),
        ("POST", "/v1/admin/changes", put(entities=[record("org:mine")])))]
    assert {(reply.status, reply.body) for reply in replies} == {(403, FORBIDDEN)}
    assert len({tuple(reply.headers.keys()) for reply in replies[:11]}) == 1


def test_workgroups_rules_are_switched_on_and_managed_with_their_own_permission(deploy):
    world = deploy("workgroups")
    world.load(grants=[grant("user:lab", "manage_access", "workgroup:lab")])
    switch_on = put(entities=[record("workgroup:lab", ruled=["command"])])
    allow = put(rules=[rule("workgroup:lab", "allow", "user:*", "command:*", actions=["run"])])
    for change in switch_on, allow:
        world["user:keeper"].refused(change)
    world["user:tester"].refused(put(entities=[record("workgroup:farm", ruled=[])]))
    world["user:tester"].refused(
        put(rules=[rule("workgroup:farm", "allow", "user:tester", "command:*", actions="all")]))

    world["user:lab"].change(switch_on)
    assert not world.allows("user:lab", "run", "command:snap")
    assert world.allows("user:lab", "create", "dashboard:new", parent="workgroup:lab")
    world["user:lab"].change(allow)
    assert world.allows("user:lab", "run", "command:snap")


def test_workgroups_roles_are_made_and_given(deploy):
    world = deploy("workgroups")
    keeper = world["user:keeper"]
    world["user:plain"].refused(put(roles={"": {"owner": "workgroup:farm", "name": "Rebooters"}}))
    key, = keeper.change(put(roles={"": {"owner": "workgroup:farm", "name": "Rebooters"}}))["generated_roles"]
    keeper.change(put(rules=[rule("workgroup:farm", "allow", "workgroup:farm", "command:reboot", holding=key,
                                  actions=["run"])]))
    assert not world.allows("user:plain", "run", "command:reboot")
    world["user:plain"].refused(put(grants=[grant("user:plain", key, "workgroup:farm")]))
    keeper.change(put(grants=[grant("user:plain", key, "workgroup:farm")]))
    assert world.allows("user:plain", "run", "command:reboot")


def test_workgroups_a_command_s_creator_may_read_run_and_manage_it(deploy):
    world = deploy("workgroups")
    command = put(entities=[record("command:mine", "device:inverter")])
    # The rule that the creation would add does not authorise it.
    world["user:tester"].refused(command)
    assert not world.allows("user:north", "run", "command:echo")
    world["user:north"].change(command)
    assert all(world.allows("user:north", action, "command:mine") for action in ("read", "run", "manage"))
    assert not world.allows("user:tester", "manage", "command:mine")
