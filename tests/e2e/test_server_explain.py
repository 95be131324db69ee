"""Explanations and summaries."""

import json
from typing import Any

import pytest

from server import Serve, Server, entity, ids, question, search

EXPLAIN = "/v1/explain"
OF_SUBJECT = "/v1/summary/subject"
OF_RESOURCE = "/v1/summary/resource"
MFA = {"mfa": True}
DEFROST = question("user:trainee", "run", "command:cold-room/defrost")


def finding(server: Server, asked: Any) -> Any:
    [only] = server.answer(asked, EXPLAIN)["actions"]
    return only


def by_action(entry: Any) -> dict[str, Any]:
    return {found["action"]: found for found in entry["actions"]}


def test_an_allow_shows_the_grant_the_membership_and_the_way(fleet: Server) -> None:
    answer = fleet.answer(question("user:technician", "read", "device:freezer-1"), EXPLAIN)
    assert (answer["decision"], answer["reason"]) == (True, "granted")
    assert answer["sentences"][0] == "Field technician (user:technician) may read Freezer 1 (device:freezer-1)."
    assert answer["actions"][0]["grants"] == [{
        "grant": {"to": "user_group:field-service", "role": "technician", "at": "customer:freshway"},
        "groups": ["user_group:field-service"], "permission_role": "view_devices",
        "way": ["device:freezer-1", "site:harbour", "customer:freshway-north", "customer:freshway"]}]


def test_a_grant_to_holders_shows_what_is_held(fleet: Server) -> None:
    [found] = finding(fleet, question("user:store-manager", "read", "firmware:fc200-2.4"))["grants"]
    assert found["grant"]["holding"] == "view_firmware"
    assert found["held"] == [{"to": "user:store-manager", "role": "technician", "at": "site:harbour"}]


@pytest.mark.parametrize("asked, reason, step, obstacles", [
    (question("user:technician", "fly", "device:freezer-1"), "unknown_action", "action", []),
    (question("user:technician", "read", "device:nothing"), "unknown_resource", "resource", []),
    (question("user:former-technician", "read", "device:freezer-1"), "inactive_subject", "subject", []),
    (question("user:contractor", "read", "device:intake-pump"), "no_grant", "grants", ["expired"]),
    (question("user:store-manager", "read", "device:deli-counter"), "no_grant", "grants", ["suspended"]),
    (question("user:platform-admin", "read", "device:spare", context=MFA), "sealed", "grants", ["sealed"]),
    (question("user:polar-admin", "read", "device:spare"), "mfa_required", "grants", ["role_condition"]),
    (question("user:technician", "update", "dashboard:temperatures"), "no_grant", "grants", ["permission_condition"]),
    (DEFROST, "rule_denied", "rules", []),
])
def test_a_denial_shows_its_step_and_near_misses(
        fleet: Server, asked: Any, reason: str, step: str, obstacles: list[str]) -> None:
    found = finding(fleet, asked)
    assert (found["decision"], found["reason"], found["failed_step"]) == (False, reason, step)
    assert [obstacle for miss in found["near_misses"] for obstacle in miss["obstacles"]] == obstacles
    assert fleet.answer(asked)["context"]["reason"] == reason


def test_a_bundle_has_a_finding_for_each_action(fleet: Server) -> None:
    answer = fleet.answer(question("user:engineer", "manage", "command:freezer-1/defrost"), EXPLAIN)
    assert answer["decision"] and list(by_action(answer)) == ["create", "update", "delete"]


def test_rules_are_shown_only_to_a_viewer_who_manages_them(fleet: Server) -> None:
    [scope] = finding(fleet, DEFROST)["scopes"]
    assert (scope["scope"], scope["allows"], scope["winner"]["who"]) == ("site:depot", False, "user_group:trainees")
    assert [(rule["effect"], rule["who"]) for rule in scope["losers"]] == [("allow", "user:*")]
    manager = {**entity("user:depot-manager"), "context": MFA}
    assert finding(fleet, {**DEFROST, "viewer": manager})["scopes"] == [scope]

    own = fleet.answer({**DEFROST, "viewer": entity("user:trainee")}, EXPLAIN)
    assert (own["reason"], own["actions"][0]["scopes"]) == ("rule_denied", [])
    assert "trainees" not in json.dumps(own).lower()


def test_a_viewer_cannot_tell_a_hidden_resource_from_a_missing_one(fleet: Server) -> None:
    def told(subject: str, name: str) -> tuple[int, bytes]:
        reply = fleet.post(EXPLAIN, question(subject, "read", f"device:{name}", viewer=entity("user:pharmacist")))
        return reply.status, reply.body.replace(name.encode(), b"ID")

    for subject, status in ("user:pharmacist", 200), ("user:technician", 403):
        assert told(subject, "freezer-1") == told(subject, "freezer-9")
        assert told(subject, "freezer-1")[0] == status


def test_the_subjects_context_is_not_lent_to_another_viewer(fleet: Server) -> None:
    asked = {**DEFROST, "context": MFA, "viewer": entity("user:depot-manager")}
    fleet.post(EXPLAIN, asked).assert_error(403, "forbidden", "`decide`")


@pytest.mark.parametrize("viewer", [None, "user:trainee", {"type": "user", "id": ""}])
def test_a_bad_viewer_is_not_taken_for_none(fleet: Server, viewer: Any) -> None:
    fleet.post(EXPLAIN, {**DEFROST, "viewer": viewer}).assert_error(400, "invalid_field", "viewer")


def test_both_summaries_give_the_rules_behind_an_entry(serve: Serve) -> None:
    server = serve("--preset", "workgroups")
    users = server.answer({"resource": entity("command:ls"), "subject": {"type": "user"}}, OF_RESOURCE)
    commands = server.answer({"subject": entity("user:both-roles"), "resource": {"type": "command"}}, OF_SUBJECT)
    assert ids(commands) == ["echo", "flush", "ls", "reboot"]
    entries = {entry["id"]: by_action(entry) for entry in users["results"]}
    assert "lab" not in entries
    assert entries["both-roles"] == by_action(commands["results"][2])

    run = entries["both-roles"]["run"]
    assert entries["both-roles"]["read"]["decision"] and not run["decision"]
    assert [found["grant"] for found in run["grants"]] == [
        {"to": "everyone:farm", "role": "member", "at": "workgroup:farm"}]
    [scope] = run["scopes"]
    assert scope["winner"] == {"at": "workgroup:farm", "effect": "deny", "who": "workgroup:farm",
                               "holding": "viewers", "actions": ["run"], "resource": "command:ls"}
    assert [rule.get("holding") or rule["outside"] for rule in scope["losers"]] == ["night_shift", "device_group"]
    trusted = entries["trusted-viewer"]["run"]
    assert trusted["decision"] and trusted["scopes"][0]["winner"]["who"] == "user:trusted-viewer"


@pytest.mark.parametrize("path, asked", [
    (OF_SUBJECT, {"subject": entity("user:store-clerk")}),
    (OF_RESOURCE, {"resource": entity("command:cold-room/defrost")}),
])
def test_a_summary_pages_across_types(fleet: Server, path: str, asked: Any) -> None:
    whole = fleet.answer(asked, path)["results"]
    order = [(entry["type"], entry["id"]) for entry in whole]
    assert order == sorted(order) and order[0][0] != order[-1][0]
    pages = fleet.walk(asked, path, limit=2, total=True)
    assert pages[0]["page"]["total"] == len(whole)
    assert [page["results"] for page in pages] == [whole[at:at + 2] for at in range(0, len(whole), 2)]


@pytest.mark.parametrize("path, asked", [
    (OF_SUBJECT, search("user:nobody", "read", "device")),
    (OF_SUBJECT, search("user:technician", "read", "spaceship")),
    (OF_RESOURCE, search("user", "read", "spaceship:one")),
    (OF_RESOURCE, search("robot", "read", "device:freezer-1")),
])
def test_a_summary_of_something_unknown_is_empty(fleet: Server, path: str, asked: Any) -> None:
    assert fleet.answer(asked, path) == {"results": []}


@pytest.mark.parametrize("path", [OF_SUBJECT, OF_RESOURCE])
def test_a_summary_refuses_a_viewer_rather_than_show_everything(fleet: Server, path: str) -> None:
    reply = fleet.request("POST", path, {**DEFROST, "viewer": entity("user:trainee")})
    reply.assert_error(400, "invalid_field", "viewer")
