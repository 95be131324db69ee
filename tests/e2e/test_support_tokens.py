"""Support tokens, what support access can and cannot do, and notifications."""

import json

import pytest

from deployment import FUTURE, assert_forbidden, delete, grant, may, membership, ok, path, put, record
from people import eventually

NEWS, STAFF = "tenant:news", "user:staff"
ACTIVATE = path("support-tokens", "activate")


@pytest.fixture
def world(live):
    return live("tenants")


def invite(world, hours=2, by="user:admin", scope=NEWS):
    return world[by].send("POST", path("support-tokens"), {"scope": scope, "hours": hours})


def let_in(world, hours=2, staff=STAFF, **options):
    made = ok(invite(world, hours, **options))
    ok(world[staff].send("POST", ACTIVATE, {"token": made["token"]}))
    return made


def is_inside(world, staff=STAFF):
    return world[staff].get("entities", "page:about").status == 200


def test_t4_every_superuser_is_notified_and_one_activates_it_until_it_runs_out(world):
    made = ok(invite(world))
    for ref in STAFF, "user:invited-staff":
        page = world[ref].read("notifications")
        assert (page["unread"], world[ref].read("me")["unread"]) == (1, 1)
        assert [(one["kind"], one["scope"], one["token"]) for one in page["results"]] == [
            ("support_invited", NEWS, made["token"])]
    assert world["user:editor"].results("notifications") == [] and not is_inside(world)

    world.clock.advance(hours=1)
    assert ok(world[STAFF].send("POST", ACTIVATE, {"token": made["token"]}))["expires"] == world.clock.text(hours=1)
    assert is_inside(world) and world[STAFF].get("entities", "page:prices").status == 403
    assert world[STAFF].read("me", "scopes", NEWS)["support_until"] == made["expires"]
    for ref in STAFF, "user:invited-staff":
        world[ref].send("POST", ACTIVATE, {"token": made["token"]}).assert_error(409, "token_used")
        assert "token" not in world[ref].results("notifications")[0]
    assert [one["kind"] for one in world["user:admin"].results("notifications")] == ["support_activated"]

    world.clock.advance(hours=1, seconds=-1)
    assert is_inside(world)
    world.clock.advance(seconds=1)
    assert not is_inside(world) and not is_inside(world, "user:invited-staff")
    assert [(one["state"], one["holder"]) for one in world["user:admin"].results("support-tokens", scope=NEWS)] == [
        ("expired", STAFF)]


def test_t4_only_the_tenant_s_admin_invites_for_1_to_24_hours(world):
    for ref in "user:editor", "user:shop-admin", STAFF:
        assert_forbidden(invite(world, by=ref))
    assert_forbidden(invite(world, scope="tenant:absent"))
    for hours in 0, 25, 1.5, -1, "2", 10 ** 18:
        invite(world, hours).assert_error(400, "invalid_field", "hours")
    assert [ok(invite(world, hours))["expires"] for hours in (1, 24)] == [
        world.clock.text(hours=hours) for hours in (1, 24)]
    world.load(grants=[grant("user:admin", "tenant_admin", NEWS, until=world.clock.text(hours=3))])
    assert (invite(world, 3).status, invite(world, 4).status) == (200, 400)


def test_t4_a_token_is_for_staff_and_dies_unused(world):
    made, revoked = ok(invite(world, 1)), ok(invite(world))
    for ref, token in [("user:editor", made["token"]), ("user:shop-admin", made["token"]), (STAFF, "ambitsupport_"),
                       (STAFF, made["token"][:-4] + "AAAA"), (STAFF, made["id"])]:
        assert_forbidden(world[ref].send("POST", ACTIVATE, {"token": token}))
    ok(world["user:admin"].send("DELETE", path("support-tokens", revoked["id"])))
    world.clock.advance(hours=1)
    for one in made, revoked:
        world[STAFF].send("POST", ACTIVATE, {"token": one["token"]}).assert_error(409, "token_used")
    assert not is_inside(world)


def test_t4_the_tenant_revokes_it_at_any_moment(world):
    made = let_in(world)
    for ref in "user:editor", "user:shop-admin", "user:invited-staff":
        assert_forbidden(world[ref].send("DELETE", path("support-tokens", made["id"])))
    for _ in range(2):
        assert ok(world["user:demo-admin"].send("DELETE", path("support-tokens", made["id"])))["state"] == "ended"
    assert not is_inside(world)
    assert [entry["event"] for entry in world["user:admin"].results("audit", scope=NEWS, refused=False)
            if entry.get("event", "").startswith("support")] == [
        "support_revoked", "support_activated", "support_invited"]


def test_revoking_one_of_two_leaves_what_the_other_gives(world):
    short, long = let_in(world, 1), let_in(world, 5)
    world[STAFF].change(put(entities=[record("user:temp", NEWS)], grants=[grant("user:temp", "editor", NEWS)]))
    ok(world["user:admin"].send("DELETE", path("support-tokens", long["id"])))
    assert {one["until"] for one in world.stored("grants") if one["to"] in (STAFF, "user:temp") and one["at"] == NEWS
            } == {short["expires"]}
    ok(world["user:admin"].send("DELETE", path("support-tokens", short["id"])))
    assert not world.allows("user:temp", "read", "page:about")


@pytest.mark.parametrize("change", [delete(entities=[STAFF]), put(entities=[record(STAFF, active=False)]),
                                    delete(grants=[grant(STAFF, "superuser")])])
def test_leaving_the_staff_ends_the_access_and_what_was_lent(world, change):
    let_in(world)
    world[STAFF].change(put(entities=[record("token:lent")], grants=[grant("token:lent", "editor", NEWS)]))
    assert world.allows("token:lent", "read", "page:about")
    file = world.data.with_name("change.json")
    file.write_text(json.dumps(change))
    world.operate("change", file)
    eventually(lambda: not world.allows("token:lent", "read", "page:about"))
    assert not world.allows(STAFF, "read", "page:about")


def test_a_token_dies_with_its_maker_s_right(world):
    made = ok(invite(world))
    world["user:demo-admin"].change(put(entities=[record("user:admin", active=False)]))
    world[STAFF].send("POST", ACTIVATE, {"token": made["token"]}).assert_error(409, "token_used")


def test_a_role_that_has_run_out_is_not_in_the_way(world):
    world.load(grants=[grant(STAFF, "viewer", NEWS, until=world.clock.text(hours=1))])
    world[STAFF].send("POST", ACTIVATE, {"token": ok(invite(world))["token"]}).assert_error(409, "conflict", "one_role")
    world.clock.advance(hours=1)
    let_in(world)
    assert is_inside(world)


def test_support_gets_no_credentials_links_or_keys_and_invites_nobody(world):
    let_in(world)
    staff = world[STAFF]
    assert_forbidden(invite(world, by=STAFF))
    assert_forbidden(staff.send("POST", path("accounts", "user:viewer", "link")))
    assert_forbidden(staff.send("PUT", path("accounts", "user:viewer", "password"), {"password": "x" * 20}))
    assert_forbidden(staff.get("tokens", principal="user:viewer"))
    staff.refused(put(tokens=["user:viewer"]))
    staff.refused(put(entities=[record("user:viewer", attrs={"email": "mine@example.com"})]))
    staff.refused(put(entities=[record("user:mole", NEWS)], tokens=["user:mole"]))
    for route in "/v1/changes", "/v1/admin/changes":
        assert "links" not in staff.change(put(entities=[record(f"user:{len(route)}", NEWS)]), route)
    staff.refused(put(grants=[grant("user:invited-staff", "support", NEWS, until=world.clock.text(hours=1))]))
    staff.refused(put(entities=[record("user:mole", NEWS)], grants=[grant("user:mole", "tenant_admin", NEWS)]))


def test_grants_made_under_support_end_when_it_does(world):
    made = let_in(world)
    people = ["user:a", "user:b", "user:adopted"]
    reply = world[STAFF].change(put(entities=[record(ref, NEWS) for ref in people], grants=[
        grant("user:a", "editor", NEWS), grant("user:b", "editor", NEWS, until=world.clock.text(hours=1)),
        grant("user:adopted", "editor", NEWS, until=FUTURE)]))
    assert [warning["path"] for warning in reply["warnings"]] == ["put.grants[0].to", "put.grants[2].to"]
    assert [one["until"] for one in world.stored("grants") if one["to"] == "user:a"] == [made["expires"]]
    world[STAFF].refused(put(grants=[grant("user:a", "editor", NEWS, until=None)]))
    world["user:admin"].change(put(grants=[grant("user:adopted", "editor", NEWS, until=None)]))
    ok(world["user:admin"].send("DELETE", path("support-tokens", made["id"])))
    assert [world.allows(ref, "read", "page:about") for ref in people] == [False, False, True]


def test_a_powerful_support_role_still_changes_no_group_and_leaves_nothing_behind(live):
    world = live("fleet")
    world.load(types={"memo": {"parents": ["tenant"], "on_create": {"grants": [grant("$creator", "author", "$self")]}}},
               roles={"support": may("all", "all", at=["tenant"], assigns="held"), "author": may(["memo"], ["read"])})
    made = let_in(world, staff="user:platform-admin", by="user:polar-admin", scope="tenant:polar")
    staff = world["user:platform-admin"]
    staff.refused(put(memberships=[membership("user_group:engineers", "user:auditor")]))
    staff.refused(delete(memberships=[membership("user_group:engineers", "user:engineer")]))
    staff.refused(put(entities=[record("user:mole", "tenant:polar", groups=["user_group:trainees"])]))
    staff.refused(put(entities=[record("user:engineer", "customer:freshway")]))
    staff.refused(delete(entities=["user_group:engineers"]))
    # It does not hold what it may not use, and lends nothing to staff that could be passed on.
    staff.refused(put(grants=[grant("user:auditor", "manage_devices", "site:harbour")]))
    staff.refused(put(grants=[grant("user:platform-support", "own_dashboards", "site:harbour")]))
    staff.change(put(entities=[record("memo:m", "tenant:polar")],
                     grants=[grant("user:platform-support", "view_devices", "site:harbour")]))
    left = [("user:platform-support", "read", "device:freezer-1"), ("user:platform-admin", "read", "memo:m")]
    assert [world.allows(*one) for one in left] == [True, True]
    ok(world["user:polar-admin"].send("DELETE", path("support-tokens", made["id"])))
    assert [world.allows(*one) for one in left] == [False, False]


def test_a_token_shows_only_to_those_who_still_administer(world):
    ok(invite(world))
    world[STAFF].change(delete(grants=[grant("user:invited-staff", "superuser")]))
    assert "token" not in world["user:invited-staff"].results("notifications")[0]


def test_notifications_are_paged_counted_marked_and_forgotten(world):
    ids = [ok(invite(world))["id"] for _ in range(5)]
    staff, other = world[STAFF], world["user:invited-staff"]
    found = staff.results("notifications", limit=2)
    assert [one["about"] for one in found] == ids[::-1]
    assert ok(other.send("POST", path("notifications", "read"), {"ids": [found[0]["id"]]})) == {"unread": 5}
    assert ok(staff.send("POST", path("notifications", "read"), {"ids": [found[0]["id"]]})) == {"unread": 4}
    assert [len(staff.results("notifications", unread=flag)) for flag in (True, False)] == [4, 1]
    assert ok(staff.send("POST", path("notifications", "read"), {})) == {"unread": 0}
    world.clock.advance(days=90)
    assert other.read("notifications") == {"unread": 0, "results": [], "next_cursor": ""}


def test_a_scope_invites_at_most_100_times_a_day(world):
    assert [invite(world).status for _ in range(101)] == [200] * 100 + [409]
    world.clock.advance(days=1)
    assert invite(world).status == 200
