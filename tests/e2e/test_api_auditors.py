"""Explanations and summaries with `as_of`, which take `read_audit` and stay within its scope."""

from datetime import datetime, timezone

from deployment import assert_forbidden, delete, grant, membership
from server import entity, question

ADMIN = "user:polar-admin"
NOW = {"options": {"as_of": "now"}}


def test_an_explanation_of_the_past_has_the_grounds_of_then(deploy):
    admin = deploy("fleet")[ADMIN]
    asked = question("user:technician", "read", "device:freezer-1")
    before, then = admin.ask(asked, "/v1/explain"), datetime.now(timezone.utc).isoformat()
    admin.change(delete(memberships=[membership("user_group:field-service", "user:technician")]))
    assert before["decision"] and admin.ask(asked | {"options": {"as_of": then}}, "/v1/explain") == before
    assert not admin.ask(asked | NOW, "/v1/explain")["decision"]
    readers = [[one["id"] for one in admin.ask({"resource": asked["resource"], "options": {"as_of": time}},
                                               "/v1/summary/resource")["results"]] for time in (then, "now")]
    assert ["technician" in ids for ids in readers] == [True, False]


def test_an_auditor_needs_no_decide_and_sees_the_rules_of_the_scope(deploy):
    world = deploy("workgroups")
    keeper, asked = world["user:keeper"], question("user:viewer", "run", "command:ls")
    assert_forbidden(keeper.send("POST", "/v1/explain", asked))
    assert keeper.ask(asked | NOW, "/v1/explain")["actions"][0]["scopes"][0]["winner"]["holding"] == "viewers"
    assert_forbidden(world["user:plain"].send("POST", "/v1/explain", asked | NOW))
    assert_forbidden(keeper.send("POST", "/v1/explain", question("user:lab", "run", "command:snap") | NOW))
    assert_forbidden(keeper.send("POST", "/v1/summary/resource", {"resource": entity("command:snap")} | NOW))
    assert keeper.ask({"subject": entity("user:lab")} | NOW, "/v1/summary/subject")["results"] == []


def test_an_auditor_is_told_of_no_grant_or_name_from_outside(deploy):
    manager = deploy("fleet")["user:depot-manager"]
    told = manager.send("POST", "/v1/explain", question("user:engineer", "read", "device:cold-room") | NOW)
    assert told.json["decision"] and told.json["actions"][0]["grants"] == []
    summary = manager.send("POST", "/v1/summary/resource", {"resource": entity("device:cold-room")} | NOW)
    assert b"night-guard" in summary.body
    for hidden in b"Refrigeration engineer", b"user_group:engineers", b"customer:freshway\"":
        assert hidden not in told.body + summary.body


def test_outsiders_are_like_nobody_and_a_seal_stops_the_platform(deploy):
    world = deploy("fleet")
    world.load(grants=[grant("user:*", "viewer", "site:depot")])
    told = [world["user:depot-manager"].ask(question(subject, "delete", "device:cold-room") | NOW, "/v1/explain")
            for subject in ("user:absent", "user:sunfield-admin", "user:pharmacist", "device:spare", "site:harbour")]
    assert told == [told[0]] * 5 and told[0]["reason"] == "no_grant"
    asked = question("user:engineer", "read", "device:cold-room") | NOW
    assert_forbidden(world[ADMIN].send("POST", "/v1/explain", asked | {"viewer": entity("user:engineer")}))
    staff = world["user:platform-admin"]
    assert_forbidden(staff.send("POST", "/v1/explain", asked))
    assert staff.ask({"subject": entity("user:engineer")} | NOW, "/v1/summary/subject")["results"] == []
