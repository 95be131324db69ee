"""What a principal may ask, with `decide` and without."""

import sqlite3

import pytest

from deployment import GATEWAY, assert_forbidden, grant, may, record, rule
from server import ACTIONS, ALLOW, BATCH, RESOURCES, SINGLE, SUBJECTS, denial, entity, ids, question, search

MFA = {"mfa": True}
ROUTES = [SINGLE, BATCH, ACTIONS, SUBJECTS, "/v1/explain", "/v1/summary/resource"]


@pytest.fixture
def world(deploy):
    return deploy("fleet")


def walk(user, body, route=RESOURCES, limit=1):
    """The results of all pages, whose totals must all be right."""
    pages = [user.ask(body | {"page": {"limit": limit, "total": True}}, route)]
    while token := pages[-1]["page"]["next_token"]:
        pages.append(user.ask(body | {"page": {"token": token, "total": True}}, route))
    results = [result for page in pages for result in page["results"]]
    assert {page["page"]["total"] for page in pages} == {len(results)}
    assert all(len(page["results"]) == limit for page in pages[:-1])
    return results


def body_for(route, subject, resource):
    asked = question(subject, "read", resource)
    return asked | {"subject": {"type": "user"}} if route in (SUBJECTS, "/v1/summary/resource") else asked


@pytest.mark.parametrize("route", ROUTES)
def test_asking_about_another_takes_decide_at_or_above_the_resource(world, route):
    for caller, resource in (("user:depot-manager", "site:depot"), ("user:depot-manager", "device:cold-room"),
                             ("token:polar-portal", "device:freezer-1"), (GATEWAY, "device:intake-pump")):
        world[caller].ask(body_for(route, "user:technician", resource), route)
    for caller, resource in (("user:depot-manager", "customer:freshway"), ("user:depot-manager", "device:freezer-1"),
                             ("token:polar-portal", "device:intake-pump"), ("token:polar-portal", "absent:absent"),
                             ("user:engineer", "device:cold-room"), ("user:platform-admin", "device:cold-room")):
        assert_forbidden(world[caller].send("POST", route, body_for(route, "user:technician", resource)))


def test_a_claimed_parent_counts_only_where_the_decision_uses_it(world):
    portal = world["token:polar-portal"]
    asked = question("user:technician", "read", "alarm:1")
    assert portal.ask(asked | {"resource": entity("alarm:1", parent="device:freezer-1")}) == ALLOW
    for resource in (entity("alarm:1", parent="device:intake-pump"), entity("alarm:1", parent="device:absent"),
                     entity("device:intake-pump", parent="site:depot"), entity("device:absent", parent="site:depot")):
        assert_forbidden(portal.send("POST", SINGLE, asked | {"resource": resource}))


def test_a_holder_is_trusted_for_context_and_properties(deploy):
    gateway = deploy("tenants").gateway
    asked = question("user:admin", "update", "tenant:news")
    assert gateway.ask(asked) == denial("mfa_required")
    assert gateway.ask(asked | {"context": MFA}) == ALLOW
    assert gateway.ask(asked | {"subject": entity("user:admin", demo=True)}) == ALLOW
    assert gateway.ask(question("user:admin", "read", "page:absent")) == denial("unknown_resource")


def test_without_decide_claims_about_oneself_are_ignored_on_every_route(deploy):
    world = deploy("tenants")
    world.load(roles={"demo_reader": may(["page"], ["read"], when="subject.demo")},
               grants=[grant("user:staff", "demo_reader", "tenant:shop")])
    staff = world["user:staff"]
    claims = {"subject": entity("user:staff", demo=True), "context": {"admin_area": True}}
    one = question("user:staff", "read", "page:prices") | claims
    all_pages = search("user:staff", "read", "page") | claims
    assert world.gateway.ask(one) == world.gateway.ask(one | {"context": {}}) == ALLOW
    assert staff.ask(one) == denial("no_grant")
    assert staff.ask(one | {"evaluations": [{}]}, BATCH)["evaluations"] == [{"decision": False}]
    assert staff.ask(one, ACTIONS)["results"] == [] and not staff.ask(one, "/v1/explain")["decision"]
    assert ids(staff.ask(all_pages, RESOURCES)) == ids(staff.ask(all_pages, "/v1/summary/subject")) == ["home"]
    mapped = all_pages | {"mapping": {"id": "id", "attrs": {"status": "status"}}}
    assert "prices" not in str(staff.ask(mapped, "/v1/filter"))
    # The server's own knowledge of the second factor stands.
    assert world["user:admin"].ask(question("user:admin", "update", "tenant:news", context={"mfa": False})) == ALLOW


@pytest.mark.parametrize("route", [SINGLE, ACTIONS, "/v1/explain"])
def test_without_decide_an_absent_resource_reads_as_an_unreadable_one(world, route):
    for caller, hidden, absent in (("user:technician", "device:intake-pump", "device:absent"),
                                   ("user:technician", "tenant:rivervale", "tenant:absent"),
                                   ("user:polar-admin", "device:intake-pump", "device:absent"),
                                   ("user:platform-admin", "device:intake-pump", "device:absent")):
        replies = [world[caller].send("POST", route, question(caller, "read", one)) for one in (hidden, absent)]
        assert replies[0].status == 200
        assert replies[0].body.replace(hidden.encode(), absent.encode()) == replies[1].body


def test_a_denial_on_what_one_may_read_keeps_its_reason(world):
    trainee = world["user:trainee"]
    assert trainee.ask(question("user:trainee", "run", "command:cold-room/defrost")) == denial("rule_denied")
    assert trainee.ask(question("user:trainee", "fly", "device:absent")) == denial("unknown_action")


@pytest.mark.parametrize("caller", ["user:depot-manager", "user:technician", GATEWAY])
def test_a_batch_equals_its_singles(world, caller):
    items = [question(subject, "read", on) for subject in (caller, "user:engineer")
             for on in ("device:cold-room", "device:freezer-1", "device:intake-pump", "device:absent")]
    answers = world[caller].ask({"evaluations": items, "options": {"explain": True}}, BATCH)["evaluations"]
    for item, answer in zip(items, answers, strict=True):
        single = world[caller].send("POST", SINGLE, item)
        assert answer == (single.json if single.status == 200 else {"decision": False, "context": {"error": {
            "status": 403, "code": "forbidden", "message": single.json["error"]}}})


@pytest.fixture
def scattered(world):
    """Has `decide` at three scopes, of which one is inside another."""
    world.load(roles={"asker": may(["customer", "site"], ["decide"])}, grants=[
        grant("user:auditor", "asker", at)
        for at in ("site:depot", "customer:medistore", "site:pharmacy", "site:hillside")])
    return world["user:auditor"]


@pytest.mark.parametrize("kind", ["device", "site", "customer", "command"])
@pytest.mark.parametrize("options", [
    {}, {"matching": "O"}, {"within": entity("customer:freshway")}, {"within": entity("site:depot"), "direct": True},
    {"within": entity("customer:freshway"), "direct": True}, {"within": entity("site:harbour")}, {"direct": True}])
def test_a_search_about_another_is_what_the_caller_could_check(world, scattered, kind, options):
    asked = search("user:engineer", "read", kind, options=options)
    expected = [result for result in world.gateway.ask(asked, RESOURCES)["results"]
                if scattered.send("POST", SINGLE, asked | {"resource": result}).status == 200]
    assert expected or options
    assert walk(scattered, asked) == walk(scattered, asked, limit=3) == expected


def test_a_search_about_another_without_decide_anywhere_is_refused(world):
    asked = search("user:engineer", "read", "device", mapping={"id": "id"})
    for route in RESOURCES, "/v1/summary/subject", "/v1/filter":
        assert_forbidden(world["user:technician"].send("POST", route, asked))


def test_claims_about_oneself_count_in_a_search_just_where_they_do_in_a_check(world, scattered):
    world.load(roles={"on_call": may(["device"], ["update"], when="context.on_call")},
               grants=[grant("user:auditor", "on_call", "tenant:polar"),
                       grant("user:auditor", "engineer", "site:harbour")])
    asked = search("user:auditor", "update", "device", context={"on_call": True})
    found = [result["id"] for result in walk(scattered, asked, limit=2)]
    assert found == ["cold-room", "compressor-1", "compressor-2", "dairy-case", "freezer-1", "freezer-2",
                     "vaccine-fridge"]
    for device in world.stored("entities"):
        if device["id"].startswith("device:"):
            assert scattered.ask(asked | {"resource": entity(device["id"])})["decision"] == (device["id"][7:] in found)
    entries = walk(scattered, asked, "/v1/summary/subject", limit=2)
    assert [entry["id"] for entry in entries if "update" in [one["action"] for one in entry["actions"]]] == found


def test_an_explanation_and_a_summary_show_what_the_caller_may_see(world):
    asked = question("user:technician", "read", "device:cold-room")
    for caller, targets in ("user:polar-admin", ["customer:freshway"]), ("user:depot-manager", []):
        explained, = world[caller].ask(asked, "/v1/explain")["actions"]
        of_subject = world[caller].ask(asked | {"resource": {"type": "device"}}, "/v1/summary/subject")["results"][0]
        of_resource = world[caller].ask(asked | {"subject": {"type": "user"}}, "/v1/summary/resource")["results"]
        technician, = [entry for entry in of_resource if entry["id"] == "technician"]
        assert ("name" in technician) == bool(targets)
        for finding in explained, of_subject["actions"][0], technician["actions"][0]:
            assert finding["decision"] and [one["grant"]["at"] for one in finding["grants"]] == targets


def test_a_summary_about_another_covers_only_the_caller_s_scopes(world):
    entries = walk(world["user:depot-manager"], {"subject": entity("user:engineer")}, "/v1/summary/subject", limit=2)
    inside = {one["id"] for one in world["user:depot-manager"].results("entities")} - {"user:depot-manager"}
    assert {f"{entry['type']}:{entry['id']}" for entry in entries} == inside


def test_only_decide_at_the_platform_may_name_another_viewer(world):
    asked = question("user:technician", "read", "device:cold-room",
                     viewer=entity("user:polar-admin") | {"context": MFA})
    assert_forbidden(world["user:depot-manager"].send("POST", "/v1/explain", asked))
    assert world.gateway.ask(asked, "/v1/explain")["actions"][0]["grants"]


def selected(user, asked, rows):
    made = user.ask(asked | {"dialect": "sqlite"}, "/v1/filter")
    with sqlite3.connect(":memory:") as database:
        database.execute("create table t (id, parent)")
        database.executemany("insert into t values (?, ?)", rows)
        sql = made["sql"]["sqlite"]
        found = database.execute(f"select id from t where {sql['text']}", sql["parameters"])
        return sorted(name for name, in found), made


@pytest.mark.parametrize("kind, mapping", [
    ("alarm", {"parent": "parent"}), ("alarm", {"id": "id", "parent": "parent"}), ("command", {"id": "id"}),
    ("command", {"id": "id", "parent": "parent", "mirrored": True})])
def test_a_filter_about_another_selects_and_names_only_the_caller_s_scopes(world, scattered, kind, mapping):
    stored = world.stored("entities")
    rows = [(one["id"][8:], one["parent"][7:]) for one in stored if one["id"].startswith("command:")]
    if kind == "alarm":
        rows = [(f"at-{one['id'][7:]}", one["id"][7:]) for one in stored if one["id"].startswith("device:")]
    asked = search("user:trainee", "read", kind, mapping=mapping)
    expected = sorted(name for name, parent in rows if scattered.send(
        "POST", SINGLE, asked | {"resource": entity(f"{kind}:{name}", parent=f"device:{parent}")}).json == ALLOW)
    found, made = selected(scattered, asked, rows)
    assert found == expected and set() < set(found) < set(selected(world.gateway, asked, rows)[0])
    assert "freezer" not in str(made)


def test_a_filter_that_would_name_a_hidden_record_is_refused(world):
    world.load(entities=[record("alarm:secret", "device:intake-pump")],
               rules=[rule("site:depot", "deny", "user:trainee", "command:cold-room/defrost", actions=["read"])])
    alarms = search("user:trainee", "read", "alarm", mapping={"id": "id", "parent": "parent"})
    commands = search("user:trainee", "read", "command", mapping=alarms["mapping"] | {"mirrored": True})
    assert "secret" in str(world.gateway.ask(alarms, "/v1/filter"))
    for caller, asked in ("user:trainee", alarms), ("token:polar-portal", alarms), ("user:trainee", commands):
        world[caller].send("POST", "/v1/filter", asked).assert_error(400, "no_filter", "may not read")
    world["user:trainee"].ask(alarms | {"mapping": commands["mapping"]}, "/v1/filter")
