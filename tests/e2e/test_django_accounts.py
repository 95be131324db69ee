"""A Django site whose visitors sign in with their Ambit accounts."""

import pytest

from deployment import grant, ok, path, put, record
from django_support import ACCOUNTS, django_host, reaching
from people import OTHER_PASSWORD, PASSWORD

pytestmark = pytest.mark.sqlite_only

ANONYMOUS = "anonymous:visitor"


@pytest.fixture
def world(live):
    return live("tenants")


@pytest.fixture
def host(world):
    with django_host(reaching(world) | ACCOUNTS) as started:
        yield started


def sign_in(host, login, password=PASSWORD, target="/sign-in"):
    visit = host.visit()
    visit.get("/sign-in")
    return visit, visit.submit(target, email=login, password=password)


def subject(visit):
    return visit.get("/who").json["subject"]


def test_signing_in_and_out(world, host):
    world.activate("user:editor")
    visit, refused = sign_in(host, '"><b>', "wrong")
    assert refused.status == 400 and b'role="alert"' in refused.body and b"<b>" not in refused.body
    assert subject(visit) == ANONYMOUS
    assert host.visit().submit("/sign-in", email="user:editor", password=PASSWORD).status == 403, "it lacks CSRF's"

    assert sign_in(host, "user:editor", target="/sign-in?next=//elsewhere.test/")[1].headers["Location"] == "/who"
    visit, done = sign_in(host, "user:editor", target="/sign-in?next=/editor")
    assert done.headers["Location"] == "/editor"
    assert visit.get("/editor").json == {"subject": "user:editor", "scope": "tenant:news", "mfa": False,
                                         "admin_area": False}
    assert not any("ambit_" in value for value in visit.cookies.values())

    planted = dict(visit.cookies)
    visit.submit("/sign-in", email="user:editor", password=PASSWORD)
    assert visit.cookies["sessionid"] != planted["sessionid"]
    assert visit.get("/sign-out").status == 405
    kept = dict(visit.cookies)
    assert visit.submit("/sign-out").headers["Location"] == "/sign-in"
    visit.cookies = kept
    assert subject(visit) == ANONYMOUS
    assert len(world.events("signed_out")) == 2


def test_an_admin_is_nobody_until_the_second_factor_is_passed(world, host):
    world.activate("user:admin")
    visit, sent = sign_in(host, "user:admin")
    assert sent.headers["Location"] == "/set-up" and subject(visit) == ANONYMOUS

    secret = world.sign_in("user:admin").enrol()
    world.clock.advance(seconds=60)
    visit, asked = sign_in(host, "user:admin")
    assert b'name="code"' in asked.body and visit.outcome("/admin") == "/sign-in"
    assert visit.submit("/sign-in", step="new_password", password=OTHER_PASSWORD).status == 400
    assert visit.submit("/sign-in", step="code", code=world.code(secret, hours=1)).status == 400
    assert subject(visit) == ANONYMOUS
    assert visit.submit("/sign-in", step="code", code=world.code(secret)).status == 302
    assert visit.get("/admin").json["mfa"] is True


def test_a_role_that_comes_during_a_session_leads_to_set_up(world, host):
    world.load(entities=[record("user:new", "tenant:shop")])
    world.activate("user:new")
    visit, _ = sign_in(host, "user:new")
    assert visit.outcome("/admin") == 403
    world.load(grants=[grant("user:new", "tenant_admin", "tenant:shop")])
    assert [visit.outcome(guard) for guard in ("/admin", "/access", "/at/shop/admin", "/at/news/admin")] == [
        "/set-up", "/set-up", "/set-up", 403]


def test_a_given_password_is_changed_first_and_suspension_ends_the_visit(world, host):
    admin = world["user:admin"]
    ok(admin.send("PUT", path("accounts", "user:viewer", "password"), {"password": PASSWORD}))
    visit, asked = sign_in(host, "user:viewer")
    assert b"Choose a new password" in asked.body and subject(visit) == ANONYMOUS
    assert visit.submit("/sign-in", step="new_password", password="short").status == 400
    assert visit.submit("/sign-in", step="new_password", password=OTHER_PASSWORD).status == 302
    assert visit.outcome("/access") == 200
    admin.change(put(entities=[record("user:viewer", active=False)]))
    assert visit.outcome("/access") == "/sign-in"


def test_a_change_is_the_visitors_own_and_an_outage_signs_nobody_out(world, host):
    world.activate("user:editor")
    visit, _ = sign_in(host, "user:editor")
    assert visit.post("/change", put(entities=[record("page:mine", "tenant:news")])).status == 200
    assert world.entity("page:mine")["created_by"] == "user:editor" and visit.outcome("/owner/mine") == 200
    with world.unchanged():
        for one in visit, host.visit():
            assert one.post("/change", put(entities=[record("page:theirs", "tenant:shop")])).status == 403

    address = "%s:%d" % world.server.address
    world.server.stop()
    assert visit.outcome("/access") == visit.outcome("/who") == sign_in(host, "user:editor")[1].status == 503
    world.restart("--listen", address)
    assert visit.outcome("/access") == 200
