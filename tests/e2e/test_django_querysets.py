"""`permitted` selects the rows that checks allow, in one query, on SQLite and on PostgreSQL."""

import itertools
import uuid
from contextlib import closing

import psycopg2
import pytest
from python_support import AWKWARD_IDS

from deployment import grant, put, record, rule
from django_support import OWN_USERS, django_host, reaching
from postgres import USER
from server import entity

pytestmark = pytest.mark.sqlite_only

HOMES = {"press": "plant", "kiln": "plant", "crane": "depot", "boiler": "annex", "fresh": None}
USERS = ["global", "plant-user", "two-sites", "depot-admin", "annex-admin", "nowhere", "left", "picky"]


@pytest.fixture
def sites(deploy):
    return deploy("sites")


@pytest.fixture(params=["sqlite", "postgres"])
def host(request, sites):
    database = None
    if request.param == "postgres":
        server, name = request.getfixturevalue("postgres"), f"django_{uuid.uuid4().hex}"
        with closing(psycopg2.connect(server.socket_url("postgres"))) as connection:
            connection.autocommit = True
            connection.cursor().execute(f"CREATE DATABASE {name}")
        database = {"ENGINE": "django.db.backends.postgresql", "NAME": name, "USER": USER,
                    "HOST": str(server.folder), "PORT": server.port}
    with django_host(reaching(sites) | OWN_USERS, database) as started:
        yield started


def store(host, model, rows):
    assert host.visit().post(f"/store/{model}", rows).status == 200, host.log()


def selected(visit, model, total, **asked):
    reply = visit.post(f"/rows/{model}", {"action": "read"} | asked)
    assert reply.status == 200, visit.host.log()
    found = len(reply.json["ids"])
    assert reply.json == {"ids": reply.json["ids"], "queries": 1, "count": found, "in_subquery": found,
                          "others": total - found, "updated": found, "narrowed": min(found, 1)}
    return reply.json["ids"]


def allowed(sites, user, resources):
    answers = sites.gateway.ask({"subject": entity(f"user:{user}"), "action": {"name": "read"},
                                 "evaluations": [{"resource": one} for one in resources.values()]},
                                "/access/v1/evaluations")["evaluations"]
    return sorted(str(key) for key, answer in zip(resources, answers) if answer["decision"])


def test_rows_follow_their_device(sites, host):
    homes = HOMES | dict.fromkeys([*AWKWARD_IDS, *(f"n{number}" for number in range(60))], "depot")
    sites.load(entities=[record("user:picky"), *(record(f"device:{id}", site and f"site:{site}")
                                                 for id, site in homes.items())],
               grants=[grant("user:picky", "view_data", f"device:{id}") for id in AWKWARD_IDS[:-1]])
    store(host, "device", [{"id": id, "site": site} for id, site in homes.items()])
    store(host, "reading", [{"id": number, "device_id": id} for number, id in enumerate([*homes, None], 1)])
    readings = {number: entity(f"telemetry:{number}", parent=f"device:{id}") for number, id in enumerate(homes, 1)}
    readings[len(homes) + 1] = entity("telemetry:orphan")
    mappings = [{"parent": "device"}, {"parent": "device_id", "ancestors": {"site": "device__site"}},
                {"parent": "device__id", "ancestors": {"site": "at"}, "annotate": {"at": "device__site"}}]
    sizes = []
    for user in USERS:
        visit, expected = host.visit(user), allowed(sites, user, readings)
        sizes.append(len(expected))
        for mapping in mappings:
            assert selected(visit, "reading", len(readings), type="telemetry", **mapping) == expected, (user, mapping)
    assert sizes == [77, 2, 75, 73, 0, 0, 0, 11]
    assert selected(host.visit(), "reading", len(readings), type="telemetry", parent="device") == []

    sites["user:global"].change(put(entities=[record("device:press", "site:depot")]))
    assert selected(host.visit("plant-user"), "reading", len(readings), type="telemetry", parent="device") == ["2"]

    for naming, model, mapping in [("no_filter", "reading", {"ancestors": {"site": "device__site"}}),
                                   ("has many values", "device", {"parent": "reading__device"}),
                                   ("has no field named", "reading", {"parent": 'device" OR 1'})]:
        assert host.visit("picky").post(f"/rows/{model}", {"action": "read", "type": "telemetry"} | mapping
                                        ).status == 500
        assert naming in host.log()


def test_conditions_creators_and_denied_uuids(sites, host):
    values = itertools.product(["plant", "depot"], [1, 2, None], ["100%", "draft", None], [-1.5, 3, None],
                               [True, False, None], [["a?"], ["b"], None])
    fields = ["site", "author", "status", "level", "urgent", "tags"]
    rows = [dict(zip(fields, one), id=str(uuid.uuid5(uuid.NAMESPACE_OID, repr(one)))) for one in values]
    conditions = ["resource.created_by == subject.ref", 'resource.status != "100%"',
                  "resource.level > -1.5 && !resource.urgent", '"a?" in resource.tags || !has(resource.level)']
    kinds = {"status": "string", "level": "number", "urgent": "bool", "tags": "list"}
    denied = rows[0]
    sites.load(types={"report": {"parents": ["site"], "external": True, "attrs": kinds}},
               roles={f"r{number}": {"permissions": [{"types": ["report"], "actions": ["read"], "when": when}]}
                      for number, when in enumerate(conditions, 1)},
               entities=[*(record(f"user:{number}") for number in range(1, 5)), record("site:plant", ruled=["report"]),
                         record(f"report:{denied['id']}", "site:plant", created_by="user:1")],
               grants=[grant(f"user:{number}", f"r{number}", "site:plant") for number in range(1, 5)],
               rules=[rule("site:plant", "allow", "anyone", "report:*", actions="all"),
                      rule("site:plant", "deny", "anyone", f"report:{denied['id']}", actions="all")])
    store(host, "report", rows)
    reports = {row["id"]: entity(f"report:{row['id']}", parent=f"site:{row['site']}",
                                 created_by=row["author"] and f"user:{row['author']}",
                                 **{name: row[name] for name in kinds}) for row in rows}
    for user in "1", "2", "3", "4", "global":
        expected = allowed(sites, user, reports)
        assert expected and denied["id"] not in expected
        assert selected(host.visit(user), "report", len(rows), type="report", id="pk", parent="site", mirrored=True,
                        created_by={"field": "author", "type": "user"},
                        attrs={name: name for name in kinds}) == expected, user
