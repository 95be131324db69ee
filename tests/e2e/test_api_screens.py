"""The reads that screens need: look-ups, counts, searches and the admin area."""

import pytest

from deployment import FUTURE, assert_forbidden, grant, may, path, record
from server import RESOURCES, entity, ids, search

ADMIN = "user:polar-admin"


def look_up(user, *refs, route="/v1/lookup"):
    return {one["id"]: one for one in user.ask({"refs": refs}, route)["results"]}


def keys(records, key="id"):
    return [one[key] for one in records]


def test_a_look_up_tells_nothing_of_what_the_caller_has_no_action_on(deploy):
    world = deploy("fleet")
    world.load(roles={"opener": may(["device"], ["update"]), "maker": may(["device"], ["create"])},
               grants=[grant("user:store-clerk", "opener", "device:cold-room"),
                       grant("user:store-clerk", "maker", "tenant:polar")])
    found = look_up(world["user:store-clerk"], "device:freezer-1", "device:cold-room", "device:spare", "device:absent",
                    "nonsense")
    assert found == {
        "device:freezer-1": {"id": "device:freezer-1", "name": "Freezer 1", "actions": ["read"], "decides": False,
                             "record": world.entity("device:freezer-1")},
        "device:cold-room": {"id": "device:cold-room", "actions": ["update"], "decides": False}}
    own = look_up(world[ADMIN], "device:freezer-1")["device:freezer-1"]
    assert (own["decides"], own["audited_in"]) == (True, "tenant:polar")
    assert "audited_in" not in look_up(world["user:platform-admin"], "tenant:polar")["tenant:polar"]


def test_a_look_up_names_those_in_the_caller_s_log_or_lists_of_members(deploy):
    world = deploy("fleet")
    world.load(roles={"audit": may(["site"], ["read_audit"])}, grants=[grant("user:installer", "audit", "site:depot")])
    assert look_up(world["user:installer"], "device:cold-room", "device:freezer-1") == {"device:cold-room": {
        "id": "device:cold-room", "name": "Cold room", "actions": [], "decides": False, "audited_in": "site:depot"}}
    assert look_up(world["user:depot-manager"], "user:night-guard", "user:engineer") == {
        "user:night-guard": {"id": "user:night-guard", "name": "Night guard", "actions": [], "decides": False}}
    assert look_up(world["user:platform-admin"], "user:engineer", "site:depot") == {}


@pytest.mark.parametrize("body", [{}, {"refs": "device:a"}, {"refs": [7]}, {"refs": ["device:a"] * 1001}])
def test_a_look_up_takes_a_short_list_of_refs(deploy, body):
    reply = deploy("fleet")[ADMIN].send("POST", "/v1/lookup", body)
    assert reply.status == 400 and "refs" in reply.json["error"]


def test_the_admin_area_reads_with_its_context_and_is_in_the_tenant_s_log(deploy):
    world = deploy("tenants")
    staff = world["user:staff"]
    assert keys(staff.results("entities", type="page", within="tenant:shop")) == []
    assert look_up(staff, "page:prices") == {}
    assert "page" in set(staff.read("admin", "rights")["within"]) - set(staff.read("me")["platform"]["within"])
    assert keys(staff.results("admin", "entities", type="page", within="tenant:shop")) == ["page:prices"]
    assert "update" in look_up(staff, "page:prices", route="/v1/admin/lookup")["page:prices"]["actions"]
    entries = world["user:shop-admin"].results("audit", scope="tenant:shop", event="staff_access")
    assert [(entry["admin_area"], entry["detail"].split()[1]) for entry in entries] == [
        (True, "/v1/admin/lookup"), (True, "/v1/admin/entities"), (False, "/v1/lookup"), (False, "/v1/entities")]


@pytest.mark.parametrize("query", [{}, {"type": "device"}, {"matching": "FREEZER"}, {"within": "site:depot"}])
def test_every_page_has_the_same_total(deploy, query):
    user = deploy("fleet")["user:technician"]
    count, cursor = len(user.results("entities", **query)), ""
    assert count > 2
    while True:
        page = user.read("entities", **query, total=True, limit=2, cursor=cursor)
        assert page["total"] == count
        if not (cursor := page["next_cursor"]):
            break


def test_members_page_alike_at_any_size_and_are_searched(deploy):
    world = deploy("workgroups")
    world.load(entities=[record("user:plain", name="Große Straße", attrs={"email": "first@example.org"})],
               grants=[grant("anyone", "viewers", "workgroup:farm"), grant("user:plain", "viewers", "workgroup:farm"),
                       grant("workgroup:farm", "member", "workgroup:farm", holding="viewers")])
    root = world["operator:root"]
    for route, size in (("scopes", "workgroup:farm"), 9), (("groups", "everyone:farm"), 11), (
            ("groups", "device_group:north"), 3):
        whole = root.results(*route, "members")
        assert len(whole) == size and keys(whole, "member") == sorted(keys(whole, "member"))
        assert [root.results(*route, "members", limit=limit) for limit in (1, 2, 3)] == [whole] * 3
    for route in ("scopes", "workgroup:farm"), ("groups", "everyone:farm"):
        for text in "STRASSE", "first@", "lai":
            assert keys(root.results(*route, "members", matching=text), "member") == ["user:plain"]


def test_roles_are_narrowed_to_those_that_can_be_assigned_or_are_owned(deploy):
    orgs = deploy("orgs")
    for caller, roles in ("user:org-admin", ["org_admin", "org_editor", "org_viewer"]), ("user:org-viewer", []):
        assert keys(orgs[caller].results("roles", at="org:acme", assignable=True), "key") == roles
    orgs["user:root"].get("roles", assignable=True).assert_error(400, "invalid_parameter", "at")
    fleet = deploy("fleet")
    assert keys(fleet[ADMIN].results("roles", owner="customer:freshway"), "key") == ["alarm_responder"]
    assert keys(fleet[ADMIN].results("roles", matching="energy AUD"), "key") == ["energy_auditor"]
    assert fleet["user:rivervale-admin"].results("roles", owner="customer:freshway") == []


def test_rules_are_narrowed_by_who_and_resource(deploy):
    admin = deploy("fleet")[ADMIN]
    assert keys(admin.results("rules", at="site:depot", who="user_group:trainees"), "effect") == ["deny", "allow"]
    assert keys(admin.results("rules", at="site:depot", who="user:*", resource="command:*"), "effect") == ["allow"]


def test_a_scope_offers_what_the_caller_has_further_down_in_it(deploy):
    world = deploy("fleet")
    world.load(grants=[grant("user:pharmacist", "dashboard_viewer", "dashboard:fleet-health")])
    within = world["user:pharmacist"].read("me", "scopes", "tenant:polar")["within"]
    assert (within["dashboard"], within["device"]) == (["read"], ["read"])


def test_memberships_can_be_cut_short_but_keep_support_access(deploy):
    world = deploy("fleet")
    support = grant("user:platform-support", "support", "tenant:rivervale", until=FUTURE)
    world.load(grants=[support, grant("user:platform-support", "view_devices", "token:gateway")])
    whole, short = (world["user:platform-support"].read("me", **query) for query in ({}, {"memberships": 1}))
    assert len(whole["memberships"]) == 3 and "memberships_unlisted" not in whole
    assert (short["memberships"], short["memberships_unlisted"], short["anywhere"]) == ([support], 2, whole["anywhere"])


def test_own_scopes_are_searched_and_say_what_is_possible_anywhere(deploy):
    world = deploy("sites")
    user = world["user:two-sites"]
    assert keys(user.results("me", "scopes")) == ["site:depot", "site:plant"]
    assert keys(user.results("me", "scopes", action="list_members")) == ["site:plant"]
    assert keys(user.results("me", "scopes", matching="DEP")) == ["site:depot"]
    anywhere = user.read("me")["anywhere"]
    assert "list_members" in anywhere["site"] and anywhere["device"] == ["read"] and "user" not in anywhere
    assert world["user:global"].read("me", "scopes", "site:annex")["suspended"]
    assert_forbidden(user.send("GET", path("me", "scopes", "site:annex")))


def test_the_right_to_create_a_scope_shows_no_other(deploy):
    outsider = deploy("orgs")["user:outsider"]
    assert keys(outsider.results("me", "scopes")) == keys(outsider.read("me")["scopes"]) == ["org:other"]
    assert_forbidden(outsider.get("me", "scopes", "org:acme"))
    assert ids(outsider.ask(search("user:outsider", "create", "org"), RESOURCES)) == ["other"]
    summary = outsider.ask({"subject": entity("user:outsider"), "resource": {"type": "org"}}, "/v1/summary/subject")
    assert ids(summary) == ["other"]
