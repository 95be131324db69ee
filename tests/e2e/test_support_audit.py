"""T5: what the platform's staff try on a sealed tenant is in that tenant's audit log."""

import json

import pytest

from deployment import FUTURE, grant, ok, path, put, record
from server import BATCH, RESOURCES, SINGLE, entity, question, search

NEWS, STAFF = "tenant:news", "user:staff"
ADMIN_AREA = {"admin_area": True}
RENAME = put(entities=[record("page:about", name="Renamed")])


@pytest.fixture
def world(deploy):
    made = deploy("tenants")
    made[STAFF], made["user:admin"], made["user:shop-admin"]
    return made


def attempts(world, admin="user:admin", scope=NEWS):
    """As the tenant itself reads them, oldest first."""
    return [(entry["about"], "refusal" not in entry, entry["admin_area"]) for entry in reversed(
        world[admin].results("audit", scope=scope, actor=STAFF, event="staff_access"))]


@pytest.mark.parametrize("method, target, body, about", [
    ("GET", path("entities", "page:about"), None, ["page:about"]),
    ("GET", "/v1/entities/page%3Aabout", None, ["page:about"]),
    ("GET", path("scopes", NEWS, "members"), None, [NEWS]),
    ("GET", path("audit", scope=NEWS), None, [NEWS]),
    ("GET", path("accounts", "user:admin"), None, ["user:admin"]),
    ("POST", "/v1/changes", RENAME, ["page:about"]),
    ("POST", "/v1/changes", RENAME | {"dry_run": True}, ["page:about"]),
    ("POST", SINGLE, question("user:editor", "read", "page:about"), ["page:about"]),
    ("POST", SINGLE, question(STAFF, "read", "page:about", context=ADMIN_AREA), ["page:about"]),
])
def test_an_attempt_that_is_not_allowed_is_logged(world, method, target, body, about):
    reply = world[STAFF].send(method, target, body)
    assert reply.status == 403 or reply.json["decision"] is False
    assert attempts(world) == [(about, False, False)] and attempts(world, "user:shop-admin", "tenant:shop") == []


def test_what_support_reads_and_changes_is_logged(world):
    staff = world[STAFF]
    made = ok(world["user:admin"].send("POST", path("support-tokens"), {"scope": NEWS, "hours": 1}))
    ok(staff.send("POST", path("support-tokens", "activate"), {"token": made["token"]}))
    staff.read("entities", "page:about")
    staff.read("entities", type="post")
    staff.ask(search(STAFF, "read", "category"), RESOURCES)
    staff.change(RENAME)
    assert attempts(world) == [(about, True, False) for about in (
        ["page:about"], ["post:launch", "post:old"], ["category:world"])]
    assert world["user:admin"].results("audit", scope=NEWS, actor=STAFF)[0]["edits"][0]["key"] == "page:about"


def test_every_use_of_the_admin_area_is_logged_even_one_that_changes_nothing(world):
    for change in RENAME | {"dry_run": True}, RENAME, RENAME:
        world[STAFF].change(change, "/v1/admin/changes")
    assert [(entry.get("event"), entry["admin_area"])
            for entry in world["user:admin"].results("audit", scope=NEWS, actor=STAFF)] == [
        ("staff_access", True), (None, True), ("staff_access", True)]


def test_what_a_host_asks_on_behalf_of_staff_is_logged_once(deploy, tmp_path):
    world = deploy("tenants", "--decision-log", tmp_path / "decisions")
    items = [{"resource": entity(ref)} for ref in ("page:about", "page:prices", "platform:root")]
    world.gateway.ask(question(STAFF, "update", "page:about"))
    world.gateway.ask(question(STAFF, "read", "page:home", context=ADMIN_AREA, evaluations=items), BATCH)
    world.gateway.ask({**question(STAFF, "create", "post:new"), "resource": entity("post:new", parent=NEWS)})
    world.gateway.ask(search(STAFF, "read", "post", context=ADMIN_AREA), RESOURCES)
    assert attempts(world) == [(["page:about"], False, False), (["page:about"], True, True), ([NEWS], False, False),
                               (["post:launch", "post:old"], True, True)]
    assert attempts(world, "user:shop-admin", "tenant:shop") == [(["page:prices"], True, True)]
    world.server.stop()
    assert len([json.loads(line) for line in (tmp_path / "decisions").read_text().splitlines()]) == 5


def test_nobody_else_s_doings_and_nothing_outside_a_seal_is_logged_as_such(world):
    for ref in "user:editor", "user:shop-admin", "anonymous:visitor":
        world.gateway.ask(question(ref, "read", "page:about"))
    world["user:editor"].read("entities", "page:about")
    world[STAFF].read("entities", "user:invited-staff")
    world[STAFF].read("me")
    # Nor can anyone write into a tenant's log in the staff's name.
    forged = search(STAFF, "read", "page", options={"within": entity(NEWS)})
    assert world["user:shop-admin"].send("POST", RESOURCES, forged).status == 403
    assert world.operate("audit", "list", "--event", "staff_access") == ""


def test_staff_do_not_slip_out_of_the_log_by_a_home_inside_a_lent_grant_or_an_email(world):
    world.load(entities=[record("user:inside", NEWS), record("token:lent"),
                         record("user:viewer", attrs={"email": "viewer@news.example"})],
               grants=[grant("user:inside", "superuser"), grant("token:lent", "editor", NEWS, until=FUTURE)])
    for ref in "user:inside", "token:lent":
        world[ref].get("entities", "page:about")
    world[STAFF].change(put(grants=[grant("Viewer@news.example", "superuser")]))
    assert [(entry["actor"], entry["about"])
            for entry in world["user:admin"].results("audit", scope=NEWS, event="staff_access")] == [
        (STAFF, ["user:viewer"]), ("token:lent", ["page:about"]), ("user:inside", ["page:about"]),
        ("user:inside", ["user:inside"])]  # The oldest is its first request, for /v1/me.
