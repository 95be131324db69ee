"""The guards, in a Django site with users of its own."""

import json
import subprocess

import pytest
from python_support import AWKWARD_IDS, reply, stand_in

from ambit.django import owner_or_admin_required, permission_required, tenant_access_required
from deployment import grant, record
from django.core.exceptions import ImproperlyConfigured
from django_support import COMMAND, OWN_USERS, django_host, environment, reaching
from server import KEY

pytestmark = pytest.mark.sqlite_only

GUARDS = ["/access", "/editor", "/admin", "/owner/about", "/superuser"]
IN, SET_UP = "/sign-in", "/set-up"


@pytest.fixture(scope="module")
def host(tenants):
    with django_host({"URL": tenants.announced["url"], "TOKEN": KEY, "TIMEOUT": 20} | OWN_USERS) as started:
        yield started


@pytest.mark.parametrize("name, second_factor, expected", [
    (None, None, [IN, IN, IN, IN, IN]),
    ("stranger", True, [403, 403, 403, 403, 403]),
    ("viewer", None, [200, 403, 403, 403, 403]),
    ("editor", None, [200, 200, 403, 200, 403]),
    ("other-editor", None, [200, 200, 403, 403, 403]),
    ("admin", True, [200, 200, 200, 200, 403]),
    ("admin", None, [SET_UP, SET_UP, SET_UP, SET_UP, 403]),
    ("demo-admin", None, [200, 200, 200, 200, 403]),
    ("shop-admin", True, [403, 403, 403, 403, 403]),
    ("closed-admin", True, [403, 403, 403, 403, 403]),
    ("staff", None, [403, 403, 403, 403, 200]),
    ("Editor", None, [403, 403, 403, 403, 403]),
])
def test_the_five_guards(host, name, second_factor, expected):
    visit = host.visit(name, second_factor)
    assert [visit.outcome(("/at/news" if number < 3 else "") + guard)
            for number, guard in enumerate(GUARDS)] == expected


def test_without_a_scope_they_judge_the_active_one(host):
    assert [host.visit("viewer").outcome(guard) for guard in GUARDS[:3]] == [200, 403, 403]
    assert [host.visit("editor").outcome(guard) for guard in GUARDS[:3]] == [200, 200, 403]
    assert host.visit("shop-admin", True).get("/admin").json["scope"] == "tenant:shop"
    assert [host.visit("stranger", True).outcome(guard) for guard in GUARDS[:3]] == [403, 403, 403]


def test_redirects_lead_back(host):
    assert host.visit("admin").get("/admin", a="b&c").headers["Location"] == "/set-up?next=%2Fadmin%3Fa%3Db%2526c"
    assert host.visit().get("/admin").headers["Location"] == "/sign-in?next=%2Fadmin"
    assert host.visit("admin").outcome("/who", scope="tenant:news") == SET_UP


@pytest.mark.parametrize("claim", ["true", 1, ["totp"], False])
def test_only_true_proves_a_second_factor(host, claim):
    visit = host.visit("admin", claim)
    assert visit.outcome("/at/news/admin", mfa="true") == SET_UP
    assert visit.get("/who").json["mfa"] is False


def test_only_the_admin_area_passes_a_seal_and_only_for_its_request(host):
    staff = host.visit("staff")
    assert "about" in staff.get("/admin-area").json
    assert staff.get("/superuser").json == staff.get("/pages").json == []
    assert host.visit("admin", True).outcome("/admin-area") == 403


def test_a_visitor_is_judged_only_where_the_guard_is_public(host):
    visit = host.visit()
    assert [visit.outcome(path) for path in ("/public/home", "/public/about", "/private/home")] == [200, IN, IN]


def test_class_based_and_async_views(host):
    assert [host.visit(name).outcome(path) for name in ("editor", "viewer") for path in ("/class/about", "/async")] == [
        200, 200, 403, 403]


def test_an_id_that_cannot_exist_is_refused_like_any_other(host):
    visit = host.visit("editor")
    assert [visit.outcome(f"/owner/{id}") for id in ("ghost", "x" * 1025, "*", "a\0b")] == [403] * 4
    assert visit.outcome(f"/at/{'x' * 1025}/access") == 403


def test_the_view_works_in_the_scope_that_was_judged_whatever_its_id(deploy):
    tenants = deploy("tenants")
    tenants.load(entities=[record("user:roamer"), *(record(f"tenant:{id}") for id in AWKWARD_IDS),
                           *(record(f"page:{id}", f"tenant:{id}", created_by="user:roamer") for id in AWKWARD_IDS)],
                 grants=[grant("user:roamer", "viewer", "tenant:news"),
                         *(grant("user:roamer", "editor", f"tenant:{id}") for id in AWKWARD_IDS)])
    with django_host(reaching(tenants) | OWN_USERS) as host:
        visit = host.visit("roamer")
        assert visit.outcome("/editor", scope="tenant:news") == 403
        for id in AWKWARD_IDS:
            assert visit.get(f"/at/{id}/editor").json["scope"] == f"tenant:{id}"
            assert visit.outcome(f"/owner/{id}") == 200
        assert visit.get("/who").json["scope"] == "tenant:news"


def test_a_guard_above_one_that_names_a_scope_must_hold_in_that_scope(deploy):
    tenants = deploy("tenants")
    tenants.load(entities=[record("user:roamer")],
                 grants=[grant("user:roamer", "tenant_admin", "tenant:news"),
                         grant("user:roamer", "viewer", "tenant:shop")])
    with django_host(reaching(tenants) | OWN_USERS) as host:
        visit = host.visit("roamer", True)
        assert [visit.outcome(f"/at/{path}") for path in ("news/stacked", "shop/access", "shop/stacked")] == [
            200, 200, 403]


def test_the_actions_are_settings_and_a_user_is_their_key_by_default(deploy):
    sites = deploy("sites")
    sites.load(entities=[record("user:1"), record("user:2")],
               grants=[grant("user:1", "site_admin", "site:plant"), grant("user:2", "site_user", "site:plant")])
    with django_host(reaching(sites) | {"SCOPE_TYPE": "site", "EDITOR_TYPE": "firmware",
                                        "ADMIN_ACTION": "list_members"}) as host:
        first, second = host.visit("first", True), host.visit("global")
        assert first.get("/who").json == {"subject": "user:1", "scope": "site:plant", "mfa": False, "admin_area": False}
        paths = ["/access", "/editor", "/admin", "/update/press", "/update/crane", "/update/ghost", "/superuser"]
        assert [first.outcome(path) for path in paths] == [200, 200, 200, 200, 403, 403, 403]
        assert [second.outcome(path) for path in paths] == [200, 403, 403, 403, 403, 403, 403]


def test_nothing_passes_while_the_server_is_away(serve):
    server = serve("--preset", "tenants")
    with django_host({"URL": server.announced["url"], "TOKEN": KEY} | OWN_USERS) as host:
        visit = host.visit("admin", True)
        assert visit.outcome("/admin") == 200
        server.stop()
        assert {visit.outcome(path) for path in [*GUARDS, "/at/news/admin", "/async", "/pages"]} == {503}
        assert visit.outcome("/who", scope="tenant:news") == host.visit().outcome("/public/home") == 503
        assert visit.post("/rows/reading", {"action": "read", "type": "page", "id": "pk"}).status == 503
        assert visit.render('{% load ambit %}{% may "read" "page:home" %} {{ can.read }}') == "False False"
        assert KEY not in host.log()


def test_each_check_on_something_new_has_a_fresh_id():
    with stand_in(reply({"decision": True, "page": {"next_token": ""}, "results": []})) as server:
        with django_host({"URL": server.url, "TOKEN": "t"} | OWN_USERS) as host:
            visit = host.visit("editor")
            assert [visit.outcome(path) for path in ("/at/news/editor", "/update/press") * 2] == [200] * 4
    asked = [json.loads(one.body) for one in server.received]
    ids = {one["resource"]["id"] for one in asked if one["action"]["name"] == "create"}
    assert len(ids) == 4 and min(map(len, ids)) >= 32
    assert all(one["context"] == {"mfa": False, "admin_area": False} for one in asked)


@pytest.mark.parametrize("ambit, naming", [
    ({"URL": "http://127.0.0.1"}, "needs the key 'TOKEN'"),
    ({"URL": "http://127.0.0.1", "TOKEN": None}, "AMBIT['TOKEN'] must be some text"),
    ({"URL": "127.0.0.1", "TOKEN": "t"}, "the URL must be like"),
    ({"URL": "http://127.0.0.1", "TOKEN": "t", "ADMIN_ACTOIN": "x"}, "has no key 'ADMIN_ACTOIN'"),
])
def test_wrong_settings_stop_the_start(ambit, naming):
    done = subprocess.run(COMMAND, env=environment(ambit, {}), capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and naming in done.stderr


def test_a_guard_that_is_written_wrongly_fails_at_once():
    def view(request):
        raise AssertionError("it ran")

    for write in (lambda: owner_or_admin_required("{kind}:{pk}"), lambda: owner_or_admin_required("pk"),
                  lambda: permission_required(view), lambda: tenant_access_required()(dict),
                  lambda: tenant_access_required(view), lambda: tenant_access_required()(view)(object())):
        with pytest.raises((ImproperlyConfigured, TypeError)):
            write()
