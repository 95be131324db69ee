"""What previews and searches show to a caller who may see only a part, and what member routes really do."""

from datetime import datetime, timezone

from deployment import assert_forbidden, grant, may, ok, path, put, record
from server import SUBJECTS, ids, question, search


def effects(reply):
    return {(group["effect"], example["subject"], group["resource_type"])
            for group in reply["preview"]["groups"] for example in group["examples"]}


def test_a_preview_covers_members_whom_the_caller_may_list_but_not_read(deploy):
    owner = deploy("orgs")["user:org-owner"]
    assert_forbidden(owner.get("entities", "user:org-viewer"))
    member = path("scopes", "org:acme", "members", "user:org-viewer", dry_run=True)
    assert ("gain", "user:org-viewer", "org") in effects(ok(owner.send("PUT", member, {"role": "org_admin"})))
    assert ("lose", "user:org-viewer", "org") in effects(ok(owner.send("DELETE", member)))


def test_a_preview_leaves_out_another_tenant_s_people(deploy):
    world = deploy("tenants")
    change = put(entities=[record("page:about", attrs={"status": "published"})]) | {"dry_run": True}
    reply = world["user:admin"].change(change)
    assert reply["preview"]["limited"] and ("gain", "user:viewer", "page") in effects(reply)
    # Every user would gain it, but only these two are of this tenant or among its members.
    assert [(group["subjects"], {example["subject"] for example in group["examples"]})
            for group in reply["preview"]["groups"] if (group["effect"], group["subject_type"]) == ("gain", "user")
            ] == [(2, {"user:viewer", "user:invited-staff"})]


def test_a_change_of_the_model_has_a_preview(deploy):
    world = deploy("sites")
    with world.unchanged():
        reply = world["user:global"].change(put(roles={"site_user": may(["device"], ["delete"])}) | {"dry_run": True})
    assert ["delete"] in [group["actions"] for group in reply["preview"]["groups"]
                          if (group["effect"], group["resource_type"]) == ("gain", "device")]


def test_asking_who_shows_nobody_from_behind_another_seal(deploy):
    world = deploy("tenants")
    world.load(roles={"asker": may(["tenant"], ["decide"])}, entities=[record("user:asker", "tenant:news")],
               grants=[grant("user:asker", "asker", "tenant:news")])
    asked = search("user", "read", "page:home")
    assert "shop-admin" in ids(world.gateway.ask(asked, SUBJECTS))
    callers = [(world["user:asker"], {}), (world["user:admin"], {"as_of": datetime.now(timezone.utc).isoformat()})]
    for caller, options in callers:
        found = caller.ask(asked | {"options": options, "page": {"total": True}}, SUBJECTS)
        assert {"viewer", "staff"} <= set(ids(found)) and "shop-admin" not in ids(found)
        suspended, absent = (caller.ask(question(ref, "read", "page:about", options=options))
                             for ref in ("user:closed-admin", "user:nobody"))
        assert suspended == absent
    summary = world["user:asker"].ask({"resource": asked["resource"]}, "/v1/summary/resource")
    assert "shop-admin" not in str(summary) and "viewer" in str(summary)

    world.load(grants=[grant("user:shop-admin", "viewer", "tenant:news")])
    assert "shop-admin" in ids(world["user:asker"].ask(asked, SUBJECTS))


def test_removing_a_member_removes_a_share_with_its_holders(deploy):
    world = deploy("sites")
    assert world.allows("user:depot-admin", "read", "firmware:plant-2.1")
    ok(world["user:global"].send("DELETE", path("scopes", "firmware:plant-2.1", "members", "site:depot")))
    assert not world.allows("user:depot-admin", "read", "firmware:plant-2.1")


def test_a_member_whose_time_ran_out_can_be_added_again(deploy):
    world = deploy("sites")
    assert not world.allows("user:contractor", "read", "site:depot")
    ok(world["user:global"].send("PUT", path("scopes", "site:depot", "members", "user:contractor"),
                                 {"role": "site_user"}))
    assert world.allows("user:contractor", "read", "site:depot")


def test_a_tenant_s_grant_cannot_shield_a_staff_token_from_revocation(deploy):
    world = deploy("tenants")
    leaver, staff = world["user:invited-staff"], world["user:staff"]
    world["user:shop-admin"].change(put(grants=[grant("user:invited-staff", "viewer", "tenant:shop")]))
    staff.refused(put(tokens=["user:invited-staff"]))
    token, = staff.results("tokens", principal="user:invited-staff")
    ok(staff.send("DELETE", path("tokens", token["id"])))
    assert leaver.get("me").status == 401


def test_a_misspelt_type_or_a_role_without_an_owner_names_the_cause(deploy):
    admin = deploy("fleet")["user:polar-admin"]
    admin.get("entities", type="devise").assert_error(400, "invalid_parameter", "devise")
    admin.send("POST", "/v1/roles", {"name": "Fitter"}).assert_error(400, "invalid_change", "`owner`")
