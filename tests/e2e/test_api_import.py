"""CSV over HTTP. test_csv.py has the forms that a file may take."""

import pytest

from deployment import assert_forbidden, ok, path

ADMIN = "user:polar-admin"


@pytest.fixture
def world(deploy):
    return deploy("fleet")


def send(user, text, **query):
    return user.send("POST", path("import", **query), text.encode())


def test_it_is_a_change_by_the_caller_with_a_parent_for_new_rows_only(world):
    table = "id,name,serial\nf3,Freezer 3,007\ncold-room,Chiller,\n"
    options = {"type": "device", "parent": "site:harbour"}
    with world.unchanged():
        tried = ok(send(world[ADMIN], table, **options, dry_run=True))
    assert tried["preview"]["groups"] and (tried["rows"]["created"], tried["rows"]["updated"]) == (1, 1)
    assert [edit["before"]["name"] for edit in tried["rows"]["updates"]] == ["Cold room"]
    send(world[ADMIN], table, **options, if_revision="1-0000000000000000").assert_error(409, "revision_mismatch")
    ok(send(world[ADMIN], table, **options, if_revision=tried["revision"]))
    assert world.entity("device:f3") == {"id": "device:f3", "parent": "site:harbour", "name": "Freezer 3",
                                         "attrs": {"serial": "007"}, "created_by": ADMIN}
    kept = world.entity("device:cold-room")
    assert (kept["parent"], kept["name"], kept["attrs"]["serial"]) == ("site:depot", "Chiller", "FC2-10077")
    ok(send(world[ADMIN], table, **options, blank="clear"))
    assert "serial" not in world.entity("device:cold-room")["attrs"]


def test_faults_have_a_row_and_a_column(world):
    with world.unchanged():
        reply = send(world[ADMIN], "Devices\nid,parent,active\ndevice:a,site:depot,maybe\n,site:depot,yes\n")
        invalid = send(world[ADMIN], "id,parent\ndevice:a,site:depot\nsite:b,site:depot\n")
    reply.assert_error(400, "invalid_change", "row 3")
    assert [(fault["row"], fault["column"]) for fault in reply.json["faults"]] == [(3, 3), (4, 1)]
    assert [fault["row"] for fault in invalid.json["faults"]] == [3]


@pytest.mark.parametrize("table", [
    "id,name\ndevice:spare,A\ndevice:intake-pump,B\n",
    "id,parent\ndevice:a,site:depot\ndevice:b,site:waterworks\n",
    "id,parent\ndevice:a,site:depot\ndevice:b,site:absent\n",
    "to,role,at\nuser:auditor,viewer,site:depot\nuser:auditor,platform_admin,platform:root\n",
    "group,member\nuser_group:trainees,user:auditor\nuser_group:tenant:rivervale/admins,user:auditor\n",
])
def test_a_row_beyond_the_caller_s_rights_refuses_the_file(world, table):
    admin = world[ADMIN]
    with world.unchanged():
        reply = send(admin, table)
    assert_forbidden(reply)
    assert reply.headers["Ambit-Refused-At"] == "row 3"


@pytest.mark.parametrize("option", [{"encoding": "ISO-2022-CN-EXT"}, {"dates": "soon"}, {"blank": "ask"},
                                    {"separator": "ab"}, {"time_zone": "Mars"}])
def test_a_wrong_option_is_named(world, option):
    send(world[ADMIN], "id\ndevice:a\n", **option).assert_error(400, "invalid_parameter", *option.values())


def test_it_has_the_limit_of_any_change(world):
    table = "id\n" + "".join(f"device:n{number}\n" for number in range(10_001))
    send(world[ADMIN], table, parent="site:depot").assert_error(413, "change_too_large")


def test_a_dry_run_by_staff_is_in_the_tenant_s_log(world):
    assert_forbidden(send(world["user:platform-admin"], "id,name\ndevice:spare,x\n", dry_run=True))
    assert [entry["about"] for entry in world[ADMIN].results("audit", scope="tenant:polar", event="staff_access")] == [
        ["device:spare"]]


@pytest.mark.parametrize("table, options", [
    ("id\n{}\n", {"parent": "garbage"}),
    ("id\n{}\n", {"parent": "user:store-clerk"}),
    ("id\n{0}\u00e9\n{0}e\u0301\n", {}),
])
def test_a_hidden_id_fares_as_an_absent_one(world, table, options):
    world.load(entities=[{"id": f"device:{name}", "parent": "site:waterworks"} for name in ("hidden", "hidden\u00e9")])
    hidden, absent = (send(world["user:store-clerk"], table.format(name), type="device", dry_run=True, **options)
                      for name in ("hidden", "absent"))
    assert (hidden.status, hidden.body.replace(b"hidden", b"absent")) == (absent.status, absent.body)
