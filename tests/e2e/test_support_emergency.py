"""Emergency access: asked for, answered or waited out, used, and ended."""

import json

import pytest

from deployment import User, assert_forbidden, delete, grant, ok, path, put, record
from people import eventually

NEWS, STAFF = "tenant:news", "user:staff"
REASON = "Ticket 4711: <b>both</b> admins have left"
NEW_ADMIN = put(entities=[record("user:heir", NEWS, attrs={"email": "heir@news.example"})],
                grants=[grant("user:heir", "tenant_admin", NEWS)])
REPLACING = NEW_ADMIN | delete(grants=[grant("user:demo-admin", "tenant_admin", NEWS)])


@pytest.fixture
def world(live):
    return live("tenants")


def ask(world, by=STAFF, **fields):
    return world[by].send("POST", path("emergency-requests"), {"scope": NEWS, "reason": REASON, "hours": 3} | fields)


def answer(world, request, word, by="user:admin"):
    return world[by].send("POST", path("emergency-requests", request["id"], word))


def states(world):
    return [one["state"] for one in json.loads(world.operate("emergency", "list", "--json"))["requests"]]


def is_inside(world):
    return world[STAFF].get("entities", "page:about").status == 200


def let_time_pass(world, **span):
    """Returns once the server has looked at what is due, which another tenant's request shows."""
    world.load(entities=[record("user:watch")], grants=[grant("user:watch", "superuser")])
    world.clock.advance(**span)
    world.clock.advance(hours=-24)
    probe = ok(ask(world, "user:watch", scope="tenant:shop", hours=1))
    world.clock.advance(hours=24)
    eventually(lambda: {one["id"]: one["state"] for one in world["user:watch"].results(
        "emergency-requests", scope="tenant:shop")}[probe["id"]] == "open")


def test_t6_unanswered_it_opens_after_24_hours_and_staff_appoint_a_new_admin(world):
    request = ok(ask(world))
    assert (request["state"], request["opens"]) == ("waiting", world.clock.text(hours=24))
    for ref in "user:admin", "user:demo-admin":
        notice, = world[ref].results("notifications")
        assert notice["kind"] == "emergency_requested" and REASON in notice["text"]
    let_time_pass(world, hours=24, seconds=-1)
    assert not is_inside(world)
    world[STAFF].refused(REPLACING)

    world.clock.advance(seconds=1)
    eventually(lambda: is_inside(world))
    world[STAFF].refused(NEW_ADMIN, 409, "at most 2")
    link, = world[STAFF].change(REPLACING)["links"]
    ok(world.redeem(link["url"]))
    world.sign_in("heir@news.example").enrol()

    world.clock.advance(hours=3, seconds=-1)
    assert is_inside(world)
    world.clock.advance(seconds=1)
    assert not is_inside(world) and world.allows("user:heir", "update", NEWS)
    assert [(one["actor"], REASON in one["detail"]) for name in ("emergency_requested", "emergency_opened")
            for one in world.events(name, NEWS)] == [(STAFF, True), ("server", False)]


def test_the_tenant_approves_and_later_ends_it(world):
    request = ok(ask(world))
    world.clock.advance(hours=5)
    assert ok(answer(world, request, "approve"))["expires"] == world.clock.text(hours=3)
    assert is_inside(world) and world[STAFF].results("notifications")[0]["kind"] == "emergency_opened"
    world[STAFF].change(put(entities=[record("user:temp", NEWS)], grants=[grant("user:temp", "editor", NEWS)]))
    ok(world["user:demo-admin"].send("DELETE", path("emergency-requests", request["id"])))
    assert not is_inside(world) and not world.allows("user:temp", "read", "page:about")
    answer(world, request, "approve").assert_error(409, "conflict")


def test_a_refused_or_withdrawn_request_never_opens(world):
    assert ok(answer(world, ok(ask(world)), "refuse"))["state"] == "refused"
    ok(world[STAFF].send("DELETE", path("emergency-requests", ok(ask(world))["id"])))
    let_time_pass(world, hours=25)
    assert not is_inside(world)


def test_only_the_operator_opens_it_sooner(world):
    request = ok(ask(world))
    ask(world).assert_error(409, "conflict", "waiting")
    for ref in STAFF, "user:invited-staff", "user:shop-admin", "user:editor":
        for word in "approve", "refuse":
            assert_forbidden(answer(world, request, word, ref))
    # Nor can staff who are in on support access answer for the tenant.
    made = ok(world["user:admin"].send("POST", path("support-tokens"), {"scope": NEWS, "hours": 1}))
    ok(world["user:invited-staff"].send("POST", path("support-tokens", "activate"), {"token": made["token"]}))
    assert_forbidden(answer(world, request, "approve", "user:invited-staff"))
    world["user:invited-staff"].refused(REPLACING)

    assert request["id"] in world.operate("emergency", "list")
    world.operate("emergency", "open", request["id"])
    eventually(lambda: is_inside(world))
    world.operate("emergency", "end", request["id"])
    eventually(lambda: not is_inside(world))


def test_the_operator_sets_another_waiting_period(live):
    world = live("tenants", "--emergency-wait-hours", "2")
    assert ok(ask(world))["opens"] == world.clock.text(hours=2)
    world.restart()
    world.clock.advance(hours=2)
    eventually(lambda: is_inside(world))


def test_a_request_needs_staff_a_reason_and_at_most_24_hours(world):
    for ref in "user:admin", "user:shop-admin":
        assert_forbidden(ask(world, ref))
    assert_forbidden(ask(world, scope="tenant:absent"))
    for fields in {"hours": 25}, {"hours": 0}, {"reason": " "}, {"reason": "x" * 1001}, {"scope": "page:home"}:
        ask(world, **fields).assert_error(400, "invalid_field")
    assert states(world) == []


def test_suspending_the_tenant_does_not_silence_it(world):
    ask(world, scope="tenant:closed").assert_error(409, "suspended")
    ok(ask(world))
    for active in False, True:
        world[STAFF].change(put(entities=[record(NEWS, active=active)]), "/v1/admin/changes")
    assert states(world) == ["ended"]
    let_time_pass(world, hours=25)
    assert not is_inside(world)


def test_one_who_leaves_the_staff_appoints_nobody_and_is_put_out(world):
    ok(answer(world, ok(ask(world)), "approve"))
    world["user:invited-staff"].change(delete(grants=[grant(STAFF, "superuser")]))
    assert world[STAFF].send("POST", "/v1/changes", REPLACING).status == 403
    eventually(lambda: not is_inside(world))


def test_any_of_the_staff_can_end_it(world):
    request = ok(answer(world, ok(ask(world)), "approve"))
    ok(world["user:invited-staff"].send("DELETE", path("emergency-requests", request["id"])))
    assert not is_inside(world)


def test_a_reused_id_inherits_no_request(world):
    request = ok(ask(world))
    world["user:invited-staff"].change(delete(entities=[STAFF]))
    world["user:invited-staff"].change(put(entities=[record(STAFF)], grants=[grant(STAFF, "superuser")]))
    heir = User(world, world.operate("token", "create", STAFF).strip())
    world.clock.advance(hours=24)
    eventually(lambda: states(world) == ["ended"])
    assert heir.get("entities", "page:about").status == 403 and request["id"] not in str(heir.read("notifications"))


def test_it_does_not_open_for_one_who_has_left_the_staff(world):
    ok(ask(world))
    world["user:invited-staff"].change(delete(grants=[grant(STAFF, "superuser")]))
    world.clock.advance(hours=24)
    eventually(lambda: states(world) == ["ended"])
    assert not is_inside(world)


def test_it_gives_support_access_and_appointing_and_nothing_more(live):
    world = live("fleet")
    staff, tenant = world["user:platform-admin"], "tenant:polar"
    request = ok(ask(world, "user:platform-admin", scope=tenant))
    ok(answer(world, request, "approve", "user:polar-admin"))
    heir = record("user:heir", tenant)
    for change in [put(grants=[grant("user:platform-admin", "admin", tenant)]),
                   put(grants=[grant("user:platform-support", "admin", tenant)]),
                   put(grants=[grant("user_group:engineers", "admin", tenant)]),
                   put(grants=[grant("user:auditor", "engineer", tenant)]),
                   put(grants=[grant("user:auditor", "admin", "site:harbour")]),
                   put(entities=[record("user:heir", "tenant:rivervale")]),
                   put(entities=[heir | {"groups": ["user_group:engineers"]}]),
                   put(entities=[heir], tokens=["user:heir"]),
                   delete(grants=[grant("user_group:tenant:polar/admins", "admin", tenant)])]:
        staff.refused(change)
    assert_forbidden(staff.send("POST", path("accounts", "user:polar-admin", "link")))
    assert staff.change(put(entities=[heir | {"groups": ["user_group:tenant:polar/admins"]}]))["links"]
    staff.change(put(grants=[grant("user:auditor", "admin", tenant)]))

    # A support token that outlasts it gives no right to appoint.
    made = ok(world["user:polar-admin"].send("POST", path("support-tokens"), {"scope": tenant, "hours": 9}))
    ok(staff.send("POST", path("support-tokens", "activate"), {"token": made["token"]}))
    ok(world["user:polar-admin"].send("DELETE", path("emergency-requests", request["id"])))
    assert staff.get("entities", "device:spare").status == 200
    staff.refused(put(grants=[grant("user:installer", "admin", tenant)]))
    assert world.allows("user:heir", "grant", tenant) and world.allows("user:auditor", "grant", tenant)


def test_only_an_appointee_gets_a_link(live):
    world = live("fleet")
    staff, tenant = world["user:platform-admin"], "tenant:polar"
    ok(answer(world, ok(ask(world, "user:platform-admin", scope=tenant)), "approve", "user:polar-admin"))
    made = staff.change(put(entities=[record("user:bystander", tenant), record("user:heir", tenant)],
                            grants=[grant("user:heir", "admin", tenant)]))
    assert [link["principal"] for link in made["links"]] == ["user:heir"]


def test_an_admin_is_removed_only_to_make_room_for_a_new_one(world):
    ok(answer(world, ok(ask(world)), "approve"))
    first, second = (grant(ref, "tenant_admin", NEWS) for ref in ("user:admin", "user:demo-admin"))
    world[STAFF].refused(NEW_ADMIN | delete(grants=[first, second]))
    world[STAFF].refused(put(grants=[second]) | delete(grants=[first]))
    world[STAFF].change(NEW_ADMIN | delete(grants=[first]))


@pytest.mark.parametrize("waits", [False, True])
def test_removing_its_grant_ends_it_and_a_later_token_does_not_bring_it_back(live, waits):
    world = live("fleet")
    staff, admin, tenant = world["user:platform-admin"], world["user:polar-admin"], "tenant:polar"
    ok(answer(world, ok(ask(world, "user:platform-admin", scope=tenant, hours=24)), "approve", "user:polar-admin"))
    made = ok(admin.send("POST", path("support-tokens"), {"scope": tenant, "hours": 1}))
    admin.change(delete(grants=[grant("user:platform-admin", "support", tenant)]))
    if waits:
        eventually(lambda: states(world) == ["ended"])
    ok(staff.send("POST", path("support-tokens", "activate"), {"token": made["token"]}))
    assert states(world) == ["ended"]
    ok(staff.get("entities", "device:spare"))
    staff.refused(put(grants=[grant("user:auditor", "admin", tenant)]))
    world.clock.advance(hours=1)
    assert_forbidden(staff.get("entities", "device:spare"))
