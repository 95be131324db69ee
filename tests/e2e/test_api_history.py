"""The audit log, questions about the past, and the stream of changes."""

import csv
import io
import json
import signal
from datetime import datetime, timedelta, timezone

import pytest

from deployment import GATEWAY, assert_forbidden, delete, grant, may, ok, path, put, record
from server import ACTIONS, ALLOW, BATCH, HEALTH, PATIENCE, RESOURCES, SINGLE, SUBJECTS, entity, ids, question, search


@pytest.fixture
def world(deploy):
    return deploy("fleet")


@pytest.fixture
def admin(world):
    return world["user:polar-admin"]


def now():
    return datetime.now(timezone.utc).isoformat()


def rename(ref, name):
    return put(entities=[record(ref, name=name)])


def keys(entries):
    return [edit["key"] for entry in entries for edit in entry["edits"]]


def test_the_log_says_who_changed_what_and_when(admin):
    start = now()
    revision = admin.change(rename("device:cold-room", "Freezer room"))["revision"]
    entry = admin.read("audit", scope="site:depot")["results"][0]
    edit, = entry["edits"]
    assert (entry["actor"], entry["revision"], entry["admin_area"]) == ("user:polar-admin", revision, False)
    assert datetime.fromisoformat(start) <= datetime.fromisoformat(entry["time"]) <= datetime.now(timezone.utc)
    assert (edit["kind"], edit["before"]["name"], edit["after"]) == (
        "entity", "Cold room", edit["before"] | {"name": "Freezer room"})


def test_the_log_records_a_refused_attempt_but_not_a_refused_dry_run(world, admin):
    attempt = put(grants=[grant("user:technician", "admin", "site:depot")])
    world["user:technician"].refused(attempt | {"dry_run": True})
    world["user:technician"].refused(attempt)
    entry, = admin.results("audit", scope="site:depot", refused=True)
    assert (entry["actor"], entry["refusal"], entry["edits"]) == ("user:technician", "forbidden", [])
    assert "site:depot" in entry["attempt"] and "revision" not in entry


def test_a_scope_s_log_holds_only_its_own_and_the_platform_s_stops_at_seals(world, admin):
    manager, staff = world["user:depot-manager"], world["user:platform-admin"]
    start = now()
    admin.change(put(entities=[record("device:cold-room", name="A"), record("device:spare", name="B")]))
    staff.change(rename("user:platform-support", "C"))
    assert keys(manager.results("audit", scope="site:depot", since=start)) == ["device:cold-room"]
    assert keys(admin.results("audit", scope="tenant:polar", since=start)) == ["device:cold-room", "device:spare"]
    assert keys(staff.results("audit", since=start)) == ["user:platform-support"]
    assert "freezer" not in str(staff.results("audit"))
    for caller, scope in ((manager, "customer:freshway"), (staff, "tenant:polar"), (admin, "platform:root"),
                          (admin, "device:spare"), (world["user:engineer"], "tenant:polar"),
                          (world.gateway, "platform:root")):
        for form in "json", "csv":
            assert_forbidden(caller.get("audit", scope=scope, format=form))


def test_a_reused_id_does_not_bring_its_old_log_or_past(world, admin):
    then = now()
    admin.change(delete(entities=["site:pharmacy"]) | {"cascade": True})
    heir = world["user:rivervale-admin"]
    heir.change(put(entities=[record("site:pharmacy", "tenant:rivervale")]))
    assert keys(heir.results("audit", scope="site:pharmacy")) == ["site:pharmacy"]
    assert_forbidden(heir.send("POST", SUBJECTS, search("user", "read", "device:vaccine-fridge", options={
        "as_of": then, "scope": entity("site:pharmacy")})))


def test_the_log_is_filtered_and_paged(world, admin):
    engineer = world["user:engineer"]
    start = now()
    engineer.change(rename("device:spare", "A"))
    middle = now()
    admin.change(put(entities=[record("device:cold-room", name="B")],
                     grants=[grant("user:auditor", "viewer", "site:depot")]))

    def found(**query):
        return [key.split("\t")[0] for key in keys(admin.results("audit", scope="tenant:polar", since=start, **query))]

    assert found() == found(limit=1) == ["device:cold-room", "site:depot", "device:spare"]
    assert found(actor="user:engineer") == found(until=middle) == found(about="device:spare") == ["device:spare"]
    assert found(kind="grant") == found(about="user:auditor") == ["site:depot"]
    assert found(actor="operator") == found(refused=True) == []
    assert {entry["actor"] for entry in admin.results("audit", scope="tenant:polar", actor="operator")} == {"operator"}
    for name, value in ("kind", "thing"), ("since", "Tuesday"), ("format", "xml"), ("cursor", "zz"):
        reply = admin.get("audit", scope="tenant:polar", **{name: value})
        assert reply.status == 400 and name in reply.json["error"]


def test_an_export_is_whole_unless_it_is_paged(admin):
    for start in 0, 6000:
        admin.change(put(entities=[record(f"device:{n}", "site:depot") for n in range(start, start + 6000)]))
    expected = keys(admin.results("audit", scope="site:depot", limit=5000))
    lines = admin.get("audit", scope="site:depot", format="jsonl")
    assert len(expected) > 12_000 and keys(map(json.loads, lines.body.splitlines())) == expected
    assert "Ambit-Next-Cursor" not in lines.headers
    first = admin.get("audit", scope="site:depot", format="jsonl", limit=7)
    rest = admin.get("audit", scope="site:depot", format="jsonl", cursor=first.headers["Ambit-Next-Cursor"])
    assert keys(map(json.loads, (first.body + rest.body).splitlines())) == expected


def test_exported_csv_carries_no_formula(world, admin):
    formula = "=HYPERLINK(\"x\",\"y\")"
    world.load(types={"-a": {"parents": ["site"], "principal": True}}, roles={"-r": {"owner": "site:depot"}},
               entities=[record(f"-a:1+1,{formula}", "site:depot", name=f"\",\n{formula}")])
    world["user:technician"].refused(put(grants=[grant("user:technician", "admin", "site:depot")]))
    reply = admin.get("audit", scope="site:depot", format="csv")
    rows = list(csv.DictReader(io.StringIO(reply.body.decode("utf-8-sig"), newline="")))
    assert rows[0]["refusal"] == "forbidden" and len(rows) == 1 + len(keys(admin.results("audit", scope="site:depot")))
    assert [cell for row in rows for cell in row.values() if cell.lstrip().startswith(("=", "+", "-", "@"))] == []
    assert "site:depot user:depot-manager  admin" in [row["key"] for row in rows]
    named, = [row for row in rows if "HYPERLINK" in row["key"]]
    assert json.loads(named["after"])["name"] == f"\",\n{formula}"


def test_check_list_and_who_are_asked_as_of_a_past_time(world, admin):
    then = {"as_of": now()}
    admin.change(delete(grants=[grant("user:store-clerk", "viewer", "site:harbour")], entities=["device:freezer-2"]))
    check = question("user:store-clerk", "read", "device:freezer-2")
    listing, who = search("user:store-clerk", "read", "device"), search("user", "read", "device:freezer-1")
    assert admin.ask(check | {"options": then}) == ALLOW
    assert admin.ask({"evaluations": [check], "options": then}, BATCH) == {"evaluations": [ALLOW]}
    assert admin.ask(check | {"options": then}, ACTIONS)["results"] == [{"name": "read"}]
    assert ids(admin.ask(listing | {"options": then}, RESOURCES)) == ["freezer-1", "freezer-2"]
    for options in {}, {"as_of": now()}:
        assert ids(admin.ask(listing | {"options": options}, RESOURCES)) == []
    could, can = (set(ids(admin.ask(who | {"options": options}, SUBJECTS))) for options in (then, {}))
    assert could - can == {"store-clerk"}
    token = admin.ask(listing | {"options": then, "page": {"limit": 1}}, RESOURCES)["page"]["next_token"]
    assert ids(admin.ask(listing | {"options": then, "page": {"token": token}}, RESOURCES)) == ["freezer-2"]
    admin.send("POST", RESOURCES, listing | {"page": {"token": token}}).assert_error(400, "invalid_token")


def test_expiry_is_judged_at_that_time(admin):
    end = datetime.now(timezone.utc) + timedelta(seconds=1)
    admin.change(put(grants=[grant("user:auditor", "viewer", "site:harbour", until=end.isoformat())]))
    made = admin.read("audit", scope="site:harbour")["results"][0]["time"]
    asked = question("user:auditor", "read", "device:freezer-1")
    while admin.ask(asked) == ALLOW:
        assert datetime.now(timezone.utc) < end + timedelta(seconds=PATIENCE)
    assert (admin.ask(asked | {"options": {"as_of": made}}) == ALLOW) == (datetime.fromisoformat(made) < end)
    assert admin.ask(asked | {"options": {"as_of": end.isoformat()}}) != ALLOW


def test_the_past_takes_read_audit_now_and_covers_what_was_then_in_that_scope(world, admin):
    manager = world["user:depot-manager"]
    then = {"options": {"as_of": now()}}
    admin.change(put(entities=[record("device:cold-room", "site:harbour"), record("device:spare", "site:depot")]))
    assert manager.ask(question("user:engineer", "read", "device:cold-room") | then) == ALLOW
    assert ids(manager.ask(search("user:engineer", "read", "device") | then, RESOURCES)) == [
        "cold-room", "compressor-1", "compressor-2"]
    for route in SINGLE, SUBJECTS, ACTIONS:
        for resource in "device:spare", "device:absent":
            assert_forbidden(manager.send("POST", route, question("user:engineer", "read", resource) | then))
    admin.change(delete(grants=[grant("user:depot-manager", "admin", "site:depot")]))
    for caller in "user:depot-manager", "user:engineer", GATEWAY:
        assert_forbidden(world[caller].send("POST", SINGLE, question(caller, "read", "device:compressor-1") | then))


def test_the_platform_s_past_stops_at_seals(world):
    staff, then = world["user:platform-admin"], {"options": {"as_of": now()}, "context": {"mfa": True}}
    assert staff.ask(question("user:platform-support", "read", "token:gateway") | then) == ALLOW
    for resource in "device:spare", "tenant:polar", "device:absent":
        assert_forbidden(staff.send("POST", SINGLE, question("user:polar-admin", "read", resource) | then))
    for within in {}, {"within": entity("tenant:polar")}:
        found = staff.ask(search("user:polar-admin", "read", "user", page={"total": True}) | then
                          | {"options": then["options"] | within}, RESOURCES)
        assert (found["results"], found["page"]["total"]) == ([], 0)
    assert ids(staff.ask(search("user:platform-admin", "read", "user") | then, RESOURCES)) == [
        "platform-admin", "platform-support"]


def test_an_auditor_of_several_scopes_names_one_where_the_question_does_not(world):
    world.load(roles={"audit": may(["site"], ["read_audit"])},
               grants=[grant("user:auditor", "audit", at) for at in ("site:depot", "site:pharmacy")])
    auditor, then = world["user:auditor"], {"as_of": now()}
    assert auditor.ask(question("user:engineer", "read", "device:vaccine-fridge", options=then)) == ALLOW
    asked = search("user:engineer", "read", "device")
    auditor.send("POST", RESOURCES, asked | {"options": then}).assert_error(400, "missing_field", "options.scope")
    assert ids(auditor.ask(asked | {"options": then | {"scope": entity("site:pharmacy")}}, RESOURCES)) == [
        "vaccine-fridge"]
    assert_forbidden(auditor.send("POST", RESOURCES, asked | {"options": then | {"scope": entity("site:harbour")}}))


def test_as_of_is_never_ignored(admin, fleet):
    asked = question("user:engineer", "read", "device:spare", mapping={"id": "id"})
    for time in "Tuesday", 7, "2999-01-01T00:00:00Z":
        admin.send("POST", SINGLE, asked | {"options": {"as_of": time}}).assert_error(400, "invalid_field", "as_of")
    admin.send("POST", "/v1/filter", asked | {"options": {"as_of": now()}}).assert_error(400, "invalid_field", "as_of")
    for route in "/v1/explain", "/v1/summary/subject", "/v1/summary/resource":
        admin.send("POST", route, asked | {"options": {"as_of": "Tuesday"}}).assert_error(400, "invalid_field", "as_of")
        fleet.post(route, asked | {"options": {"as_of": now()}}).assert_error(409, "read_only")
    fleet.post(SINGLE, asked | {"options": {"as_of": now()}}).assert_error(409, "read_only")


def follow(user, after, **query):
    """The entries up to the end of the log, and where to go on."""
    entries = []
    while (page := user.read("changes", after=after, **query))["results"]:
        entries, after = entries + page["results"], page["next_cursor"]
    return entries, page["next_cursor"]


def test_a_follower_rebuilds_the_facts_and_resumes_after_a_restart(world, admin, serve):
    entries, cursor = follow(world.gateway, "", limit=17)
    admin.change(delete(entities=["site:harbour"]) | put(entities=[record("device:new", "site:depot")])
                 | {"cascade": True})
    world["user:technician"].refused(rename("device:spare", "Refused"))
    world.server = serve(*world.place.arguments)
    later, _ = follow(world.gateway, cursor, limit=3)
    facts = {}
    for edit in (edit for entry in entries + later for edit in entry["edits"]):
        assert facts.pop((edit["kind"], edit["key"]), None) == edit.get("before")
        if "after" in edit:
            facts[edit["kind"], edit["key"]] = edit["after"]
    for kind, part in ("entity", "entities"), ("grant", "grants"), ("rule", "rules"):
        assert sorted(json.dumps(one) for (of, _), one in facts.items() if of == kind) == sorted(
            map(json.dumps, world.stored(part)))
    assert later[-1]["revision"] == world.gateway.get("me").headers["Ambit-Revision"] and "Refused" not in str(later)


def test_the_stream_takes_decide_at_the_platform(world):
    for caller in "user:platform-admin", "token:polar-portal", "user:polar-admin":
        assert_forbidden(world[caller].get("changes"))
    assert world.gateway.get("changes", after="zz").status == 400


def waiting(world, seconds=60):
    """A connection that waits for the next change."""
    client = world.server.connect()
    after = world.gateway.get("me").headers["Ambit-Revision"]
    client.send(world.gateway.raw("GET", path("changes", after=after, wait=seconds)))
    return client


def test_followers_wait_on_no_thread_and_all_hear_of_a_change(deploy):
    world = deploy("fleet", "--slow-read-threads", "1", "--max-waiting", "8")
    admin = world["user:polar-admin"]
    followers = []
    for _ in range(40):
        followers.append(waiting(world))
        # It shares the one thread, so this also lets the follower get as far as waiting.
        admin.read("audit", scope="site:depot", limit=1)
    assert not any(client.has_input(0) for client in followers)
    revision = admin.change(rename("device:spare", "Heard"))["revision"]
    assert {ok(client.reply())["results"][0]["revision"] for client in followers} == {revision}


def test_a_follower_hears_of_the_operator_s_change_and_of_nothing_once_its_right_is_gone(world, tmp_path):
    client = waiting(world)
    world.load(entities=[record("device:imported", "site:depot")])
    assert keys(ok(client.reply())["results"])[0] == "device:imported"
    client = waiting(world)
    assert not client.has_input(0.1)
    (tmp_path / "change.json").write_text(json.dumps(delete(grants=[grant(GATEWAY, "enforcer")])))
    world.operate("change", tmp_path / "change.json")
    assert_forbidden(client.reply())


def test_a_wait_ends_empty_in_its_time_and_keeps_the_order_of_replies(world):
    client = waiting(world, seconds=1)
    client.send(HEALTH)
    assert not client.has_input(0.3)
    page = ok(client.reply())
    assert page["results"] == [] and page["next_cursor"] and client.reply().json == {"status": "ok"}


def test_a_stop_answers_the_followers(deploy):
    world = deploy("fleet", "--stop-timeout-ms", "3600000")
    client = waiting(world)
    assert not client.has_input(0.1)
    world.server.process.send_signal(signal.SIGTERM)
    reply = client.reply()
    assert ok(reply)["results"] == [] and reply.headers["Connection"] == "close"
    client.close()
    assert world.server.process.wait(PATIENCE) == 0
