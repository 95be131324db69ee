"""The form of a change and of its reply: fields, faults, previews, revisions and retries."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from deployment import FUTURE, User, assert_forbidden, delete, grant, may, ok, path, put, record, rule
from server import question

NEW_DEVICE = put(entities=[record("device:new", "site:plant")])


@pytest.fixture
def sites(deploy):
    return deploy("sites")


@pytest.fixture
def admin(sites):
    return sites["user:global"]


def test_put_updates_only_the_fields_given_and_null_resets_one(sites, admin):
    admin.change(put(entities=[record("device:press", name="Press", active=False, attrs={"urn": "u", "model": "m"})]))
    admin.change(put(entities=[record("device:press", attrs={"model": None, "status": "on"})]))
    assert sites.entity("device:press") == record("device:press", "site:plant", name="Press", active=False,
                                                  attrs={"urn": "u", "status": "on"})
    admin.change(put(entities=[{"id": "device:press", "name": None, "active": None, "parent": None}]))
    assert sites.entity("device:press").keys() - {"parent"} == {"id", "attrs"}
    assert not sites.allows("user:plant-admin", "read", "device:press")


def test_a_null_until_makes_a_grant_permanent_and_a_missing_one_keeps_it(sites, admin):
    lapsed = grant("user:contractor", "site_user", "site:depot")
    admin.change(put(grants=[lapsed | {"with": ["view_firmware"]}]))
    assert not sites.allows("user:contractor", "read", "site:depot")
    admin.change(put(grants=[lapsed | {"until": None}]))
    assert admin.results("grants", to="user:contractor") == [lapsed | {"with": ["view_firmware"]}]


def test_a_rule_is_deleted_by_its_identifying_fields_or_as_it_was_read(sites, admin):
    named = [rule("site:plant", effect, "user:*", "device:*") for effect in ("allow", "deny")]
    admin.change(put(rules=[one | {"actions": ["read"]} for one in named]))
    admin.change(delete(rules=[named[0], admin.results("rules", at="site:plant")[1]]))
    assert sites.stored("rules") == []


@pytest.mark.parametrize("change, where, naming", [
    ({"putt": {}}, "putt", "`put`"),
    ({"dry_run": "yes"}, "dry_run", "`true`"),
    (put(entitys=[]), "put.entitys", "`entities`"),
    (put(entities={"id": "device:a"}), "put.entities", "a list"),
    (put(entities=[record("device:a"), record("device:b"), record("device:c", parnet="site:plant")]),
     "put.entities[2].parnet", "device:c"),
    (put(entities=[record("device:a", colour=None)]), "put.entities[0].colour", "device:a"),
    (put(entities=[record("device:a", attrs=None)]), "put.entities[0].attrs", "key by key"),
    (put(entities=[{"name": "A"}]), "put.entities[0]", "needs `id`"),
    (put(entities=[record("device:🔑"), record("device:é", "firmware:plant-beta")]),
     "put.entities[1].parent", "device:é"),
    (put(entities=[record("device:a", attrs={"urn": 5})]), "put.entities[0].attrs.urn", "device:a"),
    (put(entities=[record("device:a"), record("device:a")]), "put.entities[1].id", "duplicate"),
    (put(grants=[grant("user:nowhere", "site_user", None)]), "put.grants[0].at", "user:nowhere"),
    (put(grants=[grant("user:nowhere", "site_user", "site:plant", until="soon")]), "put.grants[0].until", "RFC 3339"),
    (put(grants=[grant("user:nowhere", "site_user", "site:plant", **{"with": ["view_data", "enforcer"]})]),
     "put.grants[0].with[1]", "user:nowhere"),
    (put(roles={"site_user": None}), "put.roles.site_user", "`delete`"),
    (put(roles={"fitter": may(["device"], ["raed"])}), "put.roles.fitter.permissions[0].actions[0]", "role `fitter`"),
    (put(roles={"fitter": {"permissions": [{"types": "all", "actions": "all", "when": None}]}}),
     "put.roles.fitter.permissions[0].when", "role `fitter`"),
    (put(rules=[rule("site:plant", "allow", "user:*", "device:*")]), "put.rules[0]", "needs `actions`"),
    (put(memberships=[{"group": "site:plant"}]), "put.memberships[0]", "needs `member`"),
    (delete(entities=[{"id": "device:press"}]), "delete.entities[0]", "device:press"),
    (delete(rules=[{"at": "site:plant", "effect": "maybe", "who": "anyone", "resource": "device:*"}]),
     "delete.rules[0].effect", "anyone"),
])
def test_a_fault_names_its_record_and_field_however_the_body_is_laid_out(admin, change, where, naming):
    reply = admin.refused(change, 400, naming)
    assert f"`{where}`" in reply.json["error"] and reply.json["faults"][0]["path"] == where
    spread = json.dumps(change, indent=2, ensure_ascii=False).replace("\n", "\r\n").encode()
    assert admin.send("POST", "/v1/changes", spread).json["faults"][0]["path"] == where


def test_every_fault_is_counted_and_the_first_hundred_are_listed(admin):
    reply = admin.refused(put(entities=[record(f"device:{n}", active=1) for n in range(150)]), 400, "149 more")
    assert [fault["record"] for fault in reply.json["faults"]] == [f"entity `device:{n}`" for n in range(100)]


@pytest.mark.parametrize("body, code", [
    (b"", "invalid_json"), (b"[]", "invalid_json"), (b'{"put": {}', "invalid_json"), (b'{"a": "\xff"}', "invalid_json"),
    (b'{"dry_run": true, "dry_run": false}', "duplicate_key")])
def test_a_body_that_is_no_json_object_is_refused(admin, body, code):
    admin.send("POST", "/v1/changes", body).assert_error(400, code)


def test_a_change_has_limits(admin):
    admin.refused(put(entities=[record(f"device:{n}") for n in range(10_001)]), 413, "10000")
    admin.refused(put(tokens=[0] * 1_000_000), 413, "1000000 values")
    admin.change(put(entities=[record(f"device:{n}", "site:plant") for n in range(10_000)]))
    reply = admin.change(delete(entities=["site:plant"]) | {"cascade": True})
    assert len(reply["implied"]) == 1000 and reply["implied_unlisted"] > 9000


def test_a_refusal_for_lack_of_rights_has_its_place_in_a_header(sites):
    for parent in "site:depot", "site:absent":
        reply = sites["user:plant-admin"].refused(put(entities=[record("firmware:ours", "site:plant"),
                                                                record("firmware:theirs", parent)]))
        assert reply.headers["Ambit-Refused-At"] == "put.entities[1].id"


def test_a_warning_comes_with_the_change(admin):
    reply = admin.change(put(rules=[rule("site:plant", "deny", "user:*", "device:*", actions="all")]))
    assert reply["warnings"][0]["path"].startswith("put.rules[0]") and "ruled" in str(reply["warnings"])


def test_a_dry_run_previews_and_changes_nothing(sites, admin):
    change = put(grants=[grant("user:nowhere", "site_user", "site:plant")], tokens=["user:nowhere"])
    revision = admin.get("me").headers["Ambit-Revision"]
    with sites.unchanged():
        reply = admin.change(change | {"dry_run": True})
        assert ok(admin.send("POST", path("grants", dry_run=True), change["put"]["grants"][0])) == reply
    assert reply["revision"] == revision == admin.get("me").headers["Ambit-Revision"] and "tokens" not in reply
    assert [(group["effect"], group["actions"], group["resources"]) for group in reply["preview"]["groups"]
            if group["resource_type"] == "device" and group["stored"]] == [("gain", ["read"], 2)]
    sites["user:plant-admin"].refused(change | {"dry_run": True})


def test_a_misplaced_or_misspelt_dry_run_makes_no_change(sites, admin):
    with sites.unchanged():
        admin.send("POST", "/v1/changes?dry_run=true", NEW_DEVICE).assert_error(400, "invalid_parameter", "dry_run")
        for query in "dryrun=true", "dry_run=1", "dry_run", "dry_run=true&dry_run=false":
            admin.send("DELETE", f"/v1/entities/device:press?{query}").assert_error(400, "invalid_parameter", "dry_run")


def test_if_revision_refuses_a_change_to_a_state_that_has_moved_on(admin):
    seen = admin.get("me").headers["Ambit-Revision"]
    reply = admin.send("POST", "/v1/changes", NEW_DEVICE | {"if_revision": seen})
    assert ok(reply)["revision"] == reply.headers["Ambit-Revision"] != seen
    admin.refused(delete(entities=["device:new"]) | {"if_revision": seen}, 409).assert_error(409, "revision_mismatch")
    assert admin.send("DELETE", path("entities", "device:new", if_revision=seen)).status == 409
    ok(admin.send("DELETE", path("entities", "device:new", if_revision=reply.json["revision"])))


def test_a_retry_with_its_key_gets_the_first_outcome_and_does_nothing(sites, admin):
    change = put(roles={"": {"owner": "site:plant", "name": "Fitter"}}, tokens=["user:nowhere"])
    first = ok(admin.send("POST", "/v1/changes", change, Idempotency_Key="k1"))
    admin.change(NEW_DEVICE)
    with sites.unchanged():
        again = ok(admin.send("POST", "/v1/changes", change, Idempotency_Key="k1"))
        for other in ("/v1/changes", NEW_DEVICE), ("/v1/admin/changes", change):
            admin.send("POST", *other, Idempotency_Key="k1").assert_error(409, "idempotency_key_reused")
    # The secret is never stored.
    del first["tokens"][0]["token"]
    assert again == first | {"replayed": True}
    assert len(admin.results("tokens", principal="user:nowhere")) == 1


def test_a_key_is_its_caller_s_own_and_a_refusal_does_not_use_it_up(sites, admin):
    ok(admin.send("POST", "/v1/changes", NEW_DEVICE, Idempotency_Key="k"))
    other = sites["user:plant-admin"]
    assert_forbidden(other.send("POST", "/v1/changes", NEW_DEVICE, Idempotency_Key="k"))
    reply = other.send("PUT", "/v1/entities/firmware:f", {"parent": "site:plant"}, Idempotency_Key="k")
    assert "replayed" not in ok(reply)
    for key in "", "k" * 257:
        admin.send("POST", "/v1/changes", {}, Idempotency_Key=key).assert_error(400, "invalid_parameter", "256")


def test_a_late_retry_does_not_undo_what_came_after_it(admin):
    member = path("scopes", "site:plant", "members", "user:plant-user")
    ok(admin.send("PUT", member, {"role": "site_admin"}, Idempotency_Key="promote"))
    ok(admin.send("PUT", member, {"role": "site_user", "until": FUTURE}))
    assert ok(admin.send("PUT", member, {"role": "site_admin"}, Idempotency_Key="promote"))["replayed"]
    assert [one["role"] for one in admin.results("grants", to="user:plant-user")] == ["site_user"]


def test_retries_that_race_make_one_change(admin):
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda _: ok(admin.send(
            "POST", "/v1/tokens", {"principal": "user:nowhere"}, Idempotency_Key="once")), range(8)))
    assert len({reply["revision"] for reply in replies}) == 1
    secret, = [reply["tokens"][0]["token"] for reply in replies if "replayed" not in reply]
    assert User(admin.deployment, secret).read("me")["principal"] == "user:nowhere"


def test_roles_set_in_a_race_leave_one(deploy):
    world = deploy("customers")
    admin, roles = world["user:tenant-admin"], ["read_only", "supervisor", "administrator", "group_read_write"]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda role: ok(admin.send(
            "PUT", path("scopes", "customer:c", "members", "user:seller"), {"role": role})), roles * 5))
    assert len(admin.results("grants", at="customer:c", to="user:seller")) == 1


def test_a_read_with_a_revision_sees_it_on_another_server(sites, admin, serve):
    other = serve(*sites.place.arguments)
    headers = {"Authorization": f"Bearer {sites.gateway.token}", "Content-Type": "application/json"}
    for n in range(10):
        revision = admin.change(put(entities=[record(f"device:{n}", "site:plant")]))["revision"]
        reply = other.request("POST", "/access/v1/evaluation", question("user:plant-user", "read", f"device:{n}"),
                              headers | {"Ambit-Revision": revision})
        assert (reply.json, reply.headers["Ambit-Revision"]) == ({"decision": True}, revision)


def test_a_revision_that_is_malformed_or_not_this_store_s_is_refused(deploy, sites, admin):
    other = deploy("sites")
    for n in range(5):
        revision = admin.change(put(entities=[record(f"device:{n}")]))["revision"]
    other.gateway.send("GET", "/v1/me", Ambit_Revision=revision).assert_error(503, "not_ready")
    admin.send("GET", "/v1/me", Ambit_Revision="yesterday").assert_error(400, "invalid_parameter", "yesterday")
