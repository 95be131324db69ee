"""Filters, asked for over HTTP and run on real databases."""

import json
from pathlib import Path
from typing import Any

import pytest
import yaml

from databases import Database
from server import RESOURCES, ROOT, Serve, Server, entity, ids, search

FILTER = "/v1/filter"
SITES = ROOT / "presets" / "sites"
BY_SITE = {"ancestors": {"site": "site_id"}}
HOMES = {"press": "plant", "kiln": "plant", "crane": "depot", "boiler": "annex", "fresh": None}
# For each user, the sites that give them data, and those that give them firmware. None is "no site".
FEATURES = {
    "global": ({"plant", "depot", "annex", None}, {"plant", "depot", "annex", None}),
    "plant-admin": ({"plant"}, {"plant"}),
    "plant-user": ({"plant"}, set()),
    "depot-admin": ({"depot"}, {"depot"}),
    "two-sites": ({"plant", "depot"}, {"plant"}),
    "tailored": ({"plant", "depot"}, {"plant"}),
    "no-depot-data": ({"plant"}, {"depot"}),
    "annex-admin": (set(), set()),
    "contractor": (set(), set()),
    "nowhere": (set(), set()),
    "left": (set(), set()),
}
RECORDS = ["telemetry", "event", "firmware_update"]


def sites(serve: Serve, path: Path, homes: dict[str, str | None], stored: bool = False) -> Server:
    """The preset with its devices at `homes`; if `stored`, each has a record of each type, named as it is."""
    data = yaml.safe_load((SITES / "data.yaml").read_text())
    data["entities"] = [record for record in data["entities"] if not record["id"].startswith("device:")]
    for device, site in homes.items():
        data["entities"].append({"id": f"device:{device}", "parent": f"site:{site}" if site else "platform:root"})
        if stored:
            data["entities"] += [{"id": f"{kind}:{device}", "parent": f"device:{device}"} for kind in RECORDS]
    data["entities"].append({"id": "user:no-depot-data"})
    data["grants"] += [{"to": "user:no-depot-data", "role": "site_user", "at": "site:plant"},
                       {"to": "user:no-depot-data", "role": "site_admin", "at": "site:depot", "without": ["view_data"]}]
    path.write_text(json.dumps(data))
    return serve("-f", SITES / "model.yaml", path)


def selected(server: Server, database: Database, query: str, asked: Any, mapping: Any) -> list[str]:
    sql = server.answer({**asked, "mapping": mapping, "dialect": database.dialect}, FILTER)["sql"]
    assert list(sql) == [database.dialect]
    return sorted(database.run(f"{query} WHERE {sql[database.dialect]['text']}", *sql[database.dialect]["parameters"]))


@pytest.mark.parametrize("homes", [HOMES, {**HOMES, "press": "depot", "crane": None, "fresh": "plant"}],
                         ids=["at-first", "after-moves"])
def test_records_follow_their_devices_site(serve: Serve, database: Database, tmp_path: Path, homes: Any) -> None:
    server = sites(serve, tmp_path / "external.json", homes)
    storing = sites(serve, tmp_path / "stored.json", homes, stored=True)
    # The records are the same wherever their devices stand.
    database.create("records", ["id", "device_id"], [(device, device) for device in HOMES])
    database.create("devices", ["id", "site_id"], list(homes.items()))
    joined = "SELECT r.id FROM records r JOIN devices d ON d.id = r.device_id"
    for user, (data, firmware) in FEATURES.items():
        for kind, giving in zip(RECORDS, (data, data, firmware)):
            expected = sorted(device for device, site in homes.items() if site in giving)
            asked = search(f"user:{user}", "read", kind)
            rows = [{"resource": entity(f"{kind}:{device}", parent=f"device:{device}")} for device in homes]
            checks = server.answers(rows, subject=asked["subject"], action=asked["action"])
            found = {
                "checks": sorted(device for device, check in zip(homes, checks) if check["decision"]),
                "list": ids(storing.answer(asked, RESOURCES)),
                "by site": selected(server, database, joined, asked, {"ancestors": {"site": "d.site_id"}}),
                "by device": selected(server, database, "SELECT id FROM records", asked, {"parent": "device_id"}),
            }
            assert found == dict.fromkeys(found, expected), (user, kind)


def test_a_filter_by_site_does_not_grow_with_the_devices(serve: Serve, database: Database, tmp_path: Path) -> None:
    homes: Any = {f"d{number}": "plant" if number % 2 else "depot" for number in range(3000)}
    server = sites(serve, tmp_path / "data.json", homes)
    asked = search("user:plant-user", "read", "telemetry")
    assert server.answer({**asked, "mapping": BY_SITE}, FILTER)["condition"] == {
        "op": "in", "column": "site_id", "kind": "id", "values": ["plant"]}
    database.create("records", ["device_id"], [("d1",), ("d2",), ("d2999",), (None,)])
    query = "SELECT device_id FROM records"
    assert selected(server, database, query, asked, {"parent": "device_id"}) == ["d1", "d2999"]


def test_awkward_ids_are_bound_and_compared_exactly(serve: Serve, database: Database, tmp_path: Path) -> None:
    mine = ["o'neil", 'say "hi"', "a:b", "50%", "$1", "?", "back\\slash", "🙂", "ana", "7", "x') OR ('1'='1"]
    others = ["Ana", "ana ", "500", "07", "a", "🙃"]
    server = sites(serve, tmp_path / "data.json", {**dict.fromkeys(mine, "plant"), **dict.fromkeys(others, "depot")})
    database.create("records", ["device_id"], [(name,) for name in [*mine, *others, None]])
    asked = search("user:plant-user", "read", "event")
    assert selected(server, database, "SELECT device_id FROM records", asked, {"parent": "device_id"}) == sorted(mine)


def test_a_condition_reads_its_column_and_null_does_not_meet_it(fleet: Server, database: Database) -> None:
    database.create("records", ["id", "device_id", "metric"], [
        ("1", "compressor-1", "energy"), ("2", "compressor-1", "Energy"), ("3", "compressor-2", None),
        ("4", "cold-room", "energy"), ("5", None, "energy"), ("6", "compressor-2", "energy")])
    mapping = {"id": "id", "parent": "device_id", "attrs": {"metric": "metric"}}
    query = "SELECT id FROM records"
    assert selected(fleet, database, query, search("user:auditor", "read", "telemetry"), mapping) == ["1", "6"]
    admin = search("user:depot-manager", "read", "telemetry")
    assert selected(fleet, database, query, admin, mapping) == []
    assert selected(fleet, database, query, {**admin, "context": {"mfa": True}}, mapping) == ["1", "2", "3", "4", "6"]


def test_a_filter_can_follow_the_querys_own_parameters(fleet: Server, database: Database) -> None:
    database.create("records", ["id", "site_id"], [("1", "harbour"), ("2", "harbour"), ("3", "depot")])
    asked = search("user:store-clerk", "read", "telemetry", mapping=BY_SITE, first_parameter=2)
    sql = fleet.answer(asked, FILTER)["sql"][database.dialect]
    own = "?" if database.dialect == "sqlite" else "$1"
    query = f"SELECT id FROM records WHERE id <> {own} AND {sql['text']}"
    assert database.run(query, "1", *sql["parameters"]) == ["2"]


@pytest.mark.parametrize("change, code, naming", [
    ({"mapping": {}}, "no_filter", "`parent`"),
    ({"mapping": BY_SITE}, "no_filter", "`parent`"),
    ({"mapping": {"parent": "device_id"}}, "no_filter", "`metric`"),
    ({"mapping": {"parnt": "device_id"}}, "no_filter", "did you mean `parent`"),
    ({"mapping": {"parent": 'a"; --'}}, "no_filter", "not a column's name"),
    ({"mapping": {"parent": 1}}, "no_filter", "`parent`"),
    ({"mapping": {"ancestors": {"user": "user_id"}}}, "no_filter", "`user`"),
    ({"mapping": []}, "invalid_field", "`mapping`"),
    ({"dialect": "oracle"}, "no_filter", "`oracle`"),
    ({"first_parameter": 0}, "invalid_field", "`first_parameter`"),
    ({"first_parameter": 30_001}, "invalid_field", "`first_parameter`"),
])
def test_what_is_wrong_or_missing_is_named(fleet: Server, change: Any, code: str, naming: str) -> None:
    asked = search("user:auditor", "read", "telemetry", mapping={"parent": "device_id", "attrs": {"metric": "metric"}})
    fleet.post(FILTER, {**asked, **change}).assert_error(400, code, naming)


@pytest.mark.parametrize("asked", [
    search("user:nobody", "read", "telemetry"),
    search("user:technician", "fly", "telemetry"),
    search("user:technician", "read", "spaceship"),
])
def test_something_unknown_selects_nothing(fleet: Server, asked: Any) -> None:
    assert fleet.answer({**asked, "mapping": {"id": "id"}}, FILTER)["condition"] == {"op": "false"}


@pytest.mark.parametrize("when, op", [
    ("resource.level < 2.5", "lt"),
    ("resource.level >= resource.floor", "ge"),
    ("resource.open != true", "in"),
    ("resource.level != 1", "not_in"),
    ("!has(resource.level)", "is_null"),
    ("'red' in resource.tags", "contains"),
    ("!('red' in resource.tags)", "not_contains"),
    ("resource.tags == ['red']", "eq"),
])
def test_each_form_of_condition_fits_the_openapi_file(serve: Serve, tmp_path: Path, when: str, op: str) -> None:
    attrs = {"level": "number", "floor": "number", "open": "bool", "tags": "list"}
    (tmp_path / "model.json").write_text(json.dumps({
        "types": {"user": {"principal": True}, "row": {"external": True, "attrs": attrs}},
        "roles": {"viewer": {"permissions": [{"types": ["row"], "actions": ["read"], "when": when}]}},
        "grants": [{"to": "anyone", "role": "viewer"}]}))
    asked = search("user:ana", "read", "row", mapping={"attrs": {name: name for name in attrs}})
    assert serve("-f", tmp_path / "model.json").answer(asked, FILTER)["condition"]["op"] == op
