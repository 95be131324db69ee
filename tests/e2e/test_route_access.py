"""Calls every route with no credential, as a viewer, and as another tenant's admin, all aimed at one tenant.

The routes are those of openapi.json, which test_openapi.py holds to the server's table. A new one fails here
until it has a row that says who may call it.
"""

from dataclasses import dataclass
from typing import Any

import pytest

from contract import OPERATIONS
from deployment import grant, ok, path, put, record, rule
from people import JSON, PASSWORD
from server import entity, question, search

VIEWER, RIVAL, ADMIN, STAFF = "user:store-clerk", "user:rivervale-admin", "user:polar-admin", "user:platform-admin"
VICTIM, SITE, DEVICE, TENANT = "user:engineer", "site:depot", "device:cold-room", "tenant:polar"
# What neither caller may learn.
HIDDEN = ["engineer@", "Cold room", "cold-room", "depot-manager", "Ticket"]


@dataclass
class Row:
    # "anyone"; "self": any principal, about itself and what it may see; or the ref of one who may.
    who: str
    target: str = ""
    body: Any = None
    headers: Any = None


ASKED = question(VICTIM, "read", DEVICE)
RULE = rule(SITE, "deny", VICTIM, "command:*")
GRANT = grant("user:night-guard", "alarm_responder", SITE)
ROWS = {
    "GET /healthz": Row("anyone"),
    "GET /readyz": Row("anyone"),
    "GET /openapi.json": Row("anyone"),
    "GET /.well-known/authzen-configuration": Row("anyone"),
    "POST /v1/sign-in": Row("anyone", body={"email": "nobody@example.com", "password": PASSWORD}),
    "POST /v1/links/redeem": Row("anyone", body={"token": "guess", "password": PASSWORD}),
    "GET /activate": Row("anyone", "/activate?token=guess"),
    "POST /activate": Row("anyone", body=b"token=guess"),
    "POST /v1/sign-in/sample": Row("anyone", body={"token": "guess"}),
    "GET /v1/session": Row("anyone"),
    "GET /": Row("anyone"),
    "GET /console": Row("anyone"),
    "GET /console/": Row("anyone"),
    "GET /console/{screen}": Row("anyone", "/console/audit"),
    "GET /console/assets/{file}": Row("anyone", "/console/assets/absent.js"),
    "GET /v1/sso": Row("anyone"),
    "GET /v1/sso/{provider}": Row("anyone", "/v1/sso/none"),
    "GET /v1/sso/{provider}/callback": Row("anyone", "/v1/sso/none/callback"),

    "GET /v1/me": Row("self"),
    "GET /v1/me/scopes": Row("self"),
    "POST /v1/lookup": Row("self", body={"refs": [DEVICE, SITE, VICTIM]}),
    "GET /v1/model": Row("self"),
    "GET /v1/entities": Row("self", path("entities", within=SITE)),
    "GET /v1/grants": Row("self", path("grants", at=SITE)),
    "GET /v1/notifications": Row("self"),
    "POST /v1/notifications/read": Row("self", body={}),
    "POST /v1/sign-in/code": Row("self", body={"code": "123456"}),
    "POST /v1/sign-out": Row("self"),
    "POST /v1/me/password": Row("self", body={"current": PASSWORD, "password": PASSWORD}),
    "POST /v1/me/second-factor": Row("self"),
    "DELETE /v1/me/second-factor": Row("self"),
    "POST /v1/me/second-factor/confirm": Row("self", body={"code": "123456"}),
    "POST /v1/me/recovery-codes": Row("self"),
    # These answer for each item, or cover only the caller's own scopes.
    "POST /access/v1/evaluations": Row("self", body={"evaluations": [ASKED]}),
    "POST /access/v1/search/resource": Row("self", body=search(VICTIM, "read", "device")),
    "POST /v1/summary/subject": Row("self", body={"subject": entity(VICTIM)}),
    "POST /v1/filter": Row("self", body=search(VICTIM, "read", "device", mapping={"id": "id", "parent": "parent"})),

    "POST /access/v1/evaluation": Row(ADMIN, body=ASKED),
    "POST /access/v1/search/subject": Row(ADMIN, body=search("user", "read", DEVICE)),
    "POST /access/v1/search/action": Row(ADMIN, body=ASKED),
    "POST /v1/explain": Row(ADMIN, body=ASKED),
    "POST /v1/summary/resource": Row(ADMIN, body={"resource": entity(DEVICE)}),
    "GET /v1/me/scopes/{scope}": Row(ADMIN, path("me", "scopes", SITE)),
    "POST /v1/changes": Row(ADMIN, body=put(entities=[record(DEVICE, name="x")])),
    "POST /v1/import": Row(ADMIN, body=f"id,name\n{DEVICE},x\n".encode()),
    "GET /v1/entities/{ref}": Row(ADMIN, path("entities", DEVICE)),
    "PUT /v1/entities/{ref}": Row(ADMIN, path("entities", DEVICE), {"name": "x"}),
    "DELETE /v1/entities/{ref}": Row(ADMIN, path("entities", DEVICE, cascade=True)),
    "GET /v1/scopes/{scope}/members": Row(ADMIN, path("scopes", SITE, "members")),
    "PUT /v1/scopes/{scope}/members/{member}": Row(ADMIN, path("scopes", SITE, "members", VICTIM), {"role": "viewer"}),
    "DELETE /v1/scopes/{scope}/members/{member}": Row(ADMIN, path("scopes", SITE, "members", "user:night-guard")),
    "GET /v1/groups/{group}/members": Row(ADMIN, path("groups", "user_group:engineers", "members")),
    "PUT /v1/groups/{group}/members/{member}": Row(ADMIN, path("groups", "user_group:trainees", "members", VICTIM)),
    "DELETE /v1/groups/{group}/members/{member}": Row(ADMIN, path("groups", "user_group:engineers", "members", VICTIM)),
    "GET /v1/roles": Row(ADMIN, path("roles", at=SITE)),
    "POST /v1/roles": Row(ADMIN, body={"owner": SITE, "name": "New"}),
    "GET /v1/roles/{key}": Row(ADMIN, path("roles", "local")),
    "PUT /v1/roles/{key}": Row(ADMIN, path("roles", "local"), {"name": "x"}),
    "DELETE /v1/roles/{key}": Row(ADMIN, path("roles", "local")),
    "POST /v1/grants": Row(ADMIN, body=grant(VICTIM, "viewer", SITE)),
    "DELETE /v1/grants": Row(ADMIN, path("grants", **GRANT)),
    "GET /v1/rules": Row(ADMIN, path("rules", at=SITE)),
    "POST /v1/rules": Row(ADMIN, body=RULE | {"actions": "all"}),
    "DELETE /v1/rules": Row(ADMIN, path("rules", **RULE)),
    "GET /v1/audit": Row(ADMIN, path("audit", scope=TENANT)),
    "GET /v1/tokens": Row(ADMIN, path("tokens", principal=VICTIM)),
    "POST /v1/tokens": Row(ADMIN, body={"principal": VICTIM}),
    "DELETE /v1/tokens/{id}": Row(ADMIN, "/v1/tokens/{token}"),
    "GET /v1/sessions": Row(ADMIN, path("sessions", principal=VICTIM)),
    "DELETE /v1/sessions": Row(ADMIN, path("sessions", principal=VICTIM)),
    "DELETE /v1/sessions/{id}": Row(ADMIN, "/v1/sessions/{session}"),
    "GET /v1/accounts/{ref}": Row(ADMIN, path("accounts", VICTIM)),
    "POST /v1/accounts/{ref}/link": Row(ADMIN, path("accounts", VICTIM, "link")),
    "PUT /v1/accounts/{ref}/password": Row(ADMIN, path("accounts", VICTIM, "password"), {"password": PASSWORD}),
    "DELETE /v1/accounts/{ref}/second-factor": Row(ADMIN, path("accounts", VICTIM, "second-factor")),
    "GET /v1/support-tokens": Row(ADMIN, path("support-tokens", scope=TENANT)),
    "POST /v1/support-tokens": Row(ADMIN, body={"scope": TENANT, "hours": 1}),
    "DELETE /v1/support-tokens/{id}": Row(ADMIN, "/v1/support-tokens/{invitation}"),
    "GET /v1/emergency-requests": Row(ADMIN, path("emergency-requests", scope=TENANT)),
    "POST /v1/emergency-requests/{id}/approve": Row(ADMIN, "/v1/emergency-requests/{request}/approve"),
    "POST /v1/emergency-requests/{id}/refuse": Row(ADMIN, "/v1/emergency-requests/{request}/refuse"),
    "DELETE /v1/emergency-requests/{id}": Row(ADMIN, "/v1/emergency-requests/{request}"),

    "POST /v1/admin/changes": Row(STAFF, body=put(entities=[record(TENANT, name="x")])),
    "GET /v1/admin/entities": Row(STAFF),
    "GET /v1/admin/rights": Row(STAFF),
    "POST /v1/admin/lookup": Row(STAFF, body={"refs": [TENANT]}),
    "POST /v1/support-tokens/activate": Row(STAFF, body=lambda made: {"token": made["secret"]}),
    "POST /v1/emergency-requests": Row(STAFF, body={"scope": TENANT, "reason": "Why", "hours": 1}),
    "GET /v1/decision-log": Row(STAFF),
    "GET /metrics": Row(STAFF),
    "GET /v1/changes": Row("token:test-gateway"),
    "GET /v1/feed": Row("token:follower"),
    "GET /v1/forward-auth/nginx": Row(ADMIN, headers=lambda world: {
        "X-Original-Method": "GET", "X-Original-URI": "/devices/cold-room",
        "X-Original-Authorization": f"Bearer {world[VICTIM].token}"}),
}


def furnish(world):
    """Makes what the rows name by id."""
    world.load(roles={"local": {"owner": SITE}}, rules=[RULE | {"actions": ["run"]}])
    world.add_follower("token:follower")
    victim = world.session(VICTIM)
    victim.enrol()
    invitation = ok(world[ADMIN].send("POST", path("support-tokens"), {"scope": TENANT, "hours": 1}))
    request = ok(world["user:platform-support"].send(
        "POST", path("emergency-requests"), {"scope": TENANT, "reason": "Ticket", "hours": 1}))
    return {"token": ok(victim.send("POST", path("tokens"), {}))["tokens"][0]["id"],
            "session": victim.results("sessions")[0]["id"], "invitation": invitation["id"],
            "secret": invitation["token"], "request": request["id"]}


def test_no_row_is_left_over():
    assert set(ROWS) <= {f"{method} {route}" for method, route in OPERATIONS}


@pytest.mark.parametrize("method, route", OPERATIONS)
def test_a_route_admits_only_those_whom_its_row_names(live, method, route):
    assert f"{method} {route}" in ROWS, "say in ROWS who may call this route"
    row, world = ROWS[f"{method} {route}"], live("fleet")
    made = furnish(world)
    target, body = (row.target or route).format_map(made), row.body(made) if callable(row.body) else row.body
    described = OPERATIONS[method, route].get("requestBody")
    own = row.headers(world) if row.headers else {}
    headers = ({"Content-Type": next(iter(described["content"]))} if described else JSON) | own
    callers = [{}, *({"Authorization": f"Bearer {world[ref].token}"} for ref in (VIEWER, RIVAL))]
    with world.unchanged():
        replies = [world.server.request(method, target, body, headers | caller) for caller in callers]
    statuses = [reply.status for reply in replies]
    assert [word for word in HIDDEN for reply in replies if word.encode() in reply.body
            and route != "/openapi.json"] == []
    assert (OPERATIONS[method, route]["security"] == []) == (row.who == "anyone")
    if row.who == "anyone":
        assert len(set(statuses)) == 1 and all(b'"unauthenticated"' not in one.body[:200] for one in replies)
    elif row.who == "self":
        assert statuses[0] == 401 and statuses[2] in (200, 400, 409) and statuses[1] in (statuses[2], 403)
    else:
        assert statuses == [401, 403, 403]
        # The refusals were for the caller, and not for the request.
        reply = world[row.who].send(method, target, body, **own)
        assert reply.status == 200, reply.body
