"""Several servers on one store."""

from concurrent.futures import ThreadPoolExecutor
from copy import copy

import pytest

from deployment import User, delete, grant, ok, path, put, record
from people import OTHER_PASSWORD, PASSWORD, eventually, is_in
from server import SINGLE, question

NEWS, SHOP = "tenant:news", "tenant:shop"


@pytest.fixture
def worlds(live):
    """One store, as three nodes serve it."""
    first = live("tenants")
    others = [copy(first) for _ in range(2)]
    for other in others:
        other.server = first.another_server()
    return [first, *others]


def on(world, user):
    return User(world, user.token)


def race(calls):
    with ThreadPoolExecutor(len(calls)) as pool:
        return sorted(pool.map(lambda call: call[0].send("POST", *call[1:]).status, calls))


def test_a_revision_from_one_node_is_seen_on_every_other(worlds):
    admin, editor = worlds[0]["user:admin"], grant("user:editor", "editor", NEWS)
    for turn in range(12):
        gives = turn % 2 == 1
        revision = on(worlds[turn % 3], admin).change((put if gives else delete)(grants=[editor]))["revision"]
        for world in worlds:
            asked = question("user:editor", "read", "page:about")
            answer = ok(on(world, world.gateway).send("POST", SINGLE, asked, Ambit_Revision=revision))
            assert answer["decision"] is gives


def test_a_node_vouches_for_a_revision_from_before_its_start_and_for_no_other_of_that_number(worlds):
    admin = worlds[0]["user:admin"]
    old, _ = (admin.change(put(entities=[record(f"page:{name}", NEWS)]))["revision"] for name in "ab")
    worlds[0].restart()
    ok(admin.send("GET", path("me"), Ambit_Revision=old))
    admin.send("GET", path("me"), Ambit_Revision=old.partition("-")[0] + "-" + "0" * 16).assert_error(503, "not_ready")


def test_only_one_node_adds_the_last_permitted_admin(worlds):
    grants = [grant(f"user:rival-{n}", "tenant_admin", SHOP) for n in range(3)]
    worlds[0].load(entities=[record(one["to"], SHOP) for one in grants])
    admin = worlds[0]["user:shop-admin"]
    for _ in range(5):
        calls = [(on(world, admin), "/v1/changes", put(grants=[one])) for world, one in zip(worlds, grants)]
        assert race(calls) == [200, 409, 409]
        admin.change(delete(grants=[one for one in worlds[0].stored("grants") if one["to"].startswith("user:rival")]))


def test_only_one_node_accepts_a_support_token(worlds):
    admin, staff = worlds[0]["user:admin"], [worlds[0]["user:staff"], worlds[0]["user:invited-staff"]]
    for _ in range(5):
        made = ok(admin.send("POST", path("support-tokens"), {"scope": NEWS, "hours": 1}))
        assert race([(on(world, staff[n % 2]), path("support-tokens", "activate"), {"token": made["token"]})
                     for n, world in enumerate(worlds)]) == [200, 409, 409]
        ok(admin.send("DELETE", path("support-tokens", made["id"])))


def test_a_session_lives_on_every_node_while_one_sees_it_used_and_ends_on_all(worlds):
    first, second, third = worlds
    person = first.session("user:editor")
    assert is_in(on(second, person))
    first.clock.advance(minutes=50)
    assert is_in(person)
    first.clock.advance(minutes=50)
    eventually(lambda: is_in(on(second, person)))
    assert len(on(third, first["user:editor"]).results("sessions")) == 1
    ok(on(third, person).send("POST", path("sign-out")))
    for world in worlds:
        eventually(lambda: not is_in(on(world, person)))


def test_another_node_knows_an_old_session_at_once_under_its_new_password(worlds):
    first, second, third = worlds
    person = first.session("user:editor")
    for _ in range(2):
        first.clock.advance(minutes=50)
        assert is_in(person)
    person.step("me", "password", current=PASSWORD, password=OTHER_PASSWORD)
    assert is_in(on(second, person))
    cookie = {"Cookie": f"__Host-ambit_session={person.token}"}
    assert ok(third.server.request("GET", path("session"), headers=cookie))["signed_in"]


def test_a_session_that_no_node_saw_used_is_idle_on_all(worlds):
    person = worlds[0].session("user:editor")
    worlds[0].clock.advance(hours=1)
    assert not any(is_in(on(world, person)) for world in worlds)


@pytest.mark.postgres_only
def test_more_nodes_give_no_more_guesses(worlds):
    worlds[0].activate("user:editor")
    statuses = [worlds[n % 3].try_sign_in("user:editor", "a guess", "198.51.100.7").status for n in range(7)]
    assert statuses == [401] * 5 + [429] * 2
    worlds[0].clock.advance(seconds=1)
    ok(worlds[2].try_sign_in("user:editor", PASSWORD, "198.51.100.7"))
    assert [worlds[1].try_sign_in("user:editor", "a guess", "198.51.100.8").status for _ in range(2)] == [401] * 2
