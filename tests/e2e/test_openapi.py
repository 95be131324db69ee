"""The server and docs/openapi.json say the same."""

import copy
import json
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, urlencode

import pytest
from jsonschema import Draft202012Validator, ValidationError

import contract
from contract import DOCUMENT, OPERATIONS, check_reply, content, resolved, validate
from deployment import GATEWAY, Deploy, Deployment, User, ok
from server import BATCH, RESOURCES, ROOT, SINGLE, Server, question

OF_PRINCIPALS = [route for route, operation in OPERATIONS.items() if operation["security"][:1] == [{"token": []}]]
# Their examples need a secret or an id, so the tests of accounts make those calls.
OF_ACCOUNTS = [route for route, operation in OPERATIONS.items()
               if operation["tags"][0] in ("Sign-in", "Accounts", "Support")]
OF_A_STORE = [route for route in OPERATIONS if route in OF_PRINCIPALS or route in OF_ACCOUNTS]
# A server on documents has no such routes. test_console.py calls them.
OF_THE_CONSOLE = [route for route, operation in OPERATIONS.items() if operation["tags"] == ["Console"]]
READING_POSTS = ["/v1/lookup", "/v1/admin/lookup"]
POSTS = [path for method, path in OPERATIONS if method == "POST" and (method, path) not in OF_A_STORE]
# Of the examples that are not for the tenant's admin.
CALLERS = {"followChanges": GATEWAY, "getDecisionLog": GATEWAY, "readFeed": GATEWAY}
# It reads headers, and ignores the query. test_nginx.py calls it.
FOR_NGINX = ("GET", "/v1/forward-auth/nginx")


def examples(request_or_response: Any) -> dict[str, Any]:
    return {name: example["value"] for name, example in content(request_or_response)["examples"].items()}


def objects_in(node: Any) -> Iterator[dict[str, Any]]:
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for part in node.values() if isinstance(node, dict) else node:
            yield from objects_in(part)


def fields(value: Any, schema: Any, way: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], bool]]:
    """The way to each described field of a request, and whether the field is required."""
    schema = resolved(schema)
    for form in schema.get("oneOf", []):
        yield from fields(value, form, way)
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from fields(item, schema["items"], (*way, index))
    elif isinstance(value, dict) and "properties" in schema:
        for key, part in value.items():
            yield (*way, key), key in schema.get("required", [])
            yield from fields(part, schema["properties"][key], (*way, key))


def without(value: Any, way: tuple[Any, ...]) -> Any:
    owner = value = copy.deepcopy(value)
    for key in way[:-1]:
        owner = owner[key]
    del owner[way[-1]]
    return value


def parameters(method: str, path: str, where: str) -> list[Any]:
    return [one for one in map(resolved, OPERATIONS[method, path]["parameters"]) if one["in"] == where]


def example_of(method: str, path: str, **values: str) -> tuple[str, Any]:
    """The target and the body. A value replaces a parameter's example, and an empty one leaves it out."""
    def given(where: str) -> dict[str, str]:
        named = {one["name"]: values.get(one["name"], one.get("example")) for one in parameters(method, path, where)}
        return {name: "true" if value is True else value for name, value in named.items() if value}

    target = path.format_map({"id": "absent"} | {name: quote(value, safe="") for name, value in given("path").items()})
    body = OPERATIONS[method, path].get("requestBody")
    value = body and next(iter(examples(body).values()))
    return f"{target}?{urlencode(given('query'))}", value.encode() if isinstance(value, str) else value


def caller_of(world: Deployment, method: str, path: str) -> User:
    if path == "/v1/feed":
        world.add_follower(GATEWAY)
    usual = "user:platform-admin" if path.startswith("/v1/admin/") else "user:polar-admin"
    return world[CALLERS.get(OPERATIONS[method, path]["operationId"], usual)]


def test_the_server_serves_the_file(fleet: Server) -> None:
    assert fleet.request("GET", "/openapi.json", headers={}).json == DOCUMENT


def test_the_file_has_the_routes_of_the_source_and_no_others() -> None:
    source = "".join(path.read_text() for path in (ROOT / "src" / "http" / "routes").glob("*.cpp"))
    routes = re.findall(r'"([A-Z]+)",\s*(?:\.path = )?"(/[^"]*)"', source)
    assert len(routes) == source.count("Access::"), "a route is written in a form that this test cannot read"
    assert sorted(routes) == sorted(OPERATIONS)


def test_the_file_is_well_formed() -> None:
    assert DOCUMENT["openapi"].startswith("3.1.")
    # It is built into the program as a raw string with this ending.
    assert ')openapi"' not in contract.FILE.read_text()
    assert len({operation["operationId"] for operation in OPERATIONS.values()}) == len(OPERATIONS)
    schemas = DOCUMENT["components"]["schemas"]
    for schema in [*schemas.values(), *(node["schema"] for node in objects_in(DOCUMENT) if "schema" in node)]:
        Draft202012Validator.check_schema(schema)
    references = {node["$ref"] for node in objects_in(DOCUMENT) if "$ref" in node}
    assert all(resolved({"$ref": reference}) for reference in references)
    assert {f"#/components/schemas/{name}" for name in schemas} - references <= {contract.ERROR["$ref"]}


def test_every_object_in_a_reply_is_closed() -> None:
    pending = [content(response)["schema"] for (_, path), operation in OPERATIONS.items()
               if path != "/openapi.json" for response in operation["responses"].values()]
    followed = set()
    while pending:
        for node in objects_in(pending.pop()):
            if "$ref" in node and node["$ref"] not in followed:
                followed.add(node["$ref"])
                pending.append(resolved(node))
            others = node.get("additionalProperties", True)
            is_map = isinstance(others, dict) and others and "properties" not in node
            assert node.get("type") != "object" or others is False or is_map, node
    assert "#/components/schemas/Rule" in followed


def test_the_error_codes_are_those_of_the_source_and_the_guide() -> None:
    def source(*layers: str) -> str:
        return "".join(path.read_text() for layer in layers for path in (ROOT / "src" / layer).rglob("*.[hc]*"))

    codes = set(DOCUMENT["components"]["schemas"]["ErrorCode"]["enum"])
    own = set(re.findall(r'Status::k\w+,\s*"([a-z_]+)"', source("http")))
    beneath = source("admin", "service", "accounts")
    assert own | set(re.findall(r'(?:Kind::k\w+,|conflict\(|invalid\()\s*"([a-z_]+)"', beneath)) <= codes
    assert [code for code in codes - own if f'"{code}"' not in beneath] == []
    guide = (ROOT / "docs" / "http.md").read_text()
    assert [code for code in codes if f"`{code}`" not in guide] == []


@pytest.mark.parametrize("method, path", [route for route in OPERATIONS if route not in OF_THE_CONSOLE])
def test_a_route_takes_the_key_exactly_if_the_file_says_so(fleet: Server, method: str, path: str) -> None:
    target, body = example_of(method, path)
    assert fleet.request(method, target, body).status == (409 if (method, path) in OF_A_STORE else 200)
    for credentials in {}, {"Authorization": "Bearer wrong"}:
        reply = fleet.request(method, target, body, {"Content-Type": "application/json", **credentials})
        without_key = 409 if (method, path) in OF_A_STORE else 200
        assert reply.status == (401 if OPERATIONS[method, path]["security"] else without_key)


def test_a_route_takes_a_token_exactly_if_the_file_says_so(deploy: Deploy) -> None:
    world = deploy("fleet")
    for (method, path), operation in OPERATIONS.items():
        target, body = example_of(method, path)
        for reply in world.server.request(method, target, body, {}), User(world, "wrong").send(method, target, body):
            is_challenged = reply.status == 401 and reply.json["code"] == "unauthenticated"
            assert is_challenged == ({"token": []} in operation["security"]), (method, path)
            assert is_challenged or reply.status == 200 or (method, path) in OF_ACCOUNTS + OF_THE_CONSOLE


@pytest.mark.parametrize("method, path", [route for route in OF_ACCOUNTS if "requestBody" in OPERATIONS[route]])
def test_each_example_of_accounts_fits_its_schema(method: str, path: str) -> None:
    validate(example_of(method, path)[1], content(OPERATIONS[method, path]["requestBody"])["schema"])


@pytest.mark.parametrize("method, path", [route for route in OF_A_STORE if route not in [*OF_ACCOUNTS, FOR_NGINX]])
def test_each_example_of_a_store_works(deploy: Deploy, method: str, path: str) -> None:
    operation = OPERATIONS[method, path]
    caller = caller_of(deploy("fleet"), method, path)
    target, body = example_of(method, path, id=caller.results("tokens")[0]["id"])
    if body:
        validate(body.decode() if isinstance(body, bytes) else body, content(operation["requestBody"])["schema"])
    before = caller.get("me").headers["Ambit-Revision"]
    reply = caller.send(method, target, body)
    assert (reply.status, reply.headers["Ambit-Revision"] != before) == (
        200, method != "GET" and path not in READING_POSTS and "preview" not in reply.json), reply.body
    if "examples" in content(operation["responses"]["200"]):
        assert [ok(reply)] == list(examples(operation["responses"]["200"]).values())


def test_a_route_takes_the_parameters_in_the_file_and_needs_those_that_are_required(deploy: Deploy) -> None:
    world = deploy("fleet")
    for method, path in (route for route in OF_PRINCIPALS if route != FOR_NGINX):
        caller, described = caller_of(world, method, path), parameters(method, path, "query")
        target, body = example_of(method, path)
        refusal = caller.send(method, f"{target}&undescribed=1", body)
        refusal.assert_error(400, "invalid_parameter", "undescribed")
        for one in described:
            assert "has no parameter `undescribed`" in caller.send(
                method, f"{target.partition('?')[0]}?{one['name']}=1&undescribed=1", body).json["error"], one
            if one.get("required"):
                caller.send(method, *example_of(method, path, **{one["name"]: ""})).assert_error(
                    400, "invalid_parameter", one["name"])


@pytest.mark.parametrize("path", [path for path in DOCUMENT["paths"] if ("GET", path) not in OF_THE_CONSOLE])
def test_a_path_takes_only_the_methods_in_the_file(fleet: Server, path: str) -> None:
    reply = fleet.request("OPTIONS", path)
    reply.assert_error(405, "method_not_allowed")
    assert set(reply.headers["Allow"].split(", ")) - {"HEAD"} == {
        method for method, template in OPERATIONS if contract.fits(template, path)}


@pytest.mark.parametrize("path", POSTS)
def test_each_example_gets_the_reply_that_is_shown(fleet: Server, path: str) -> None:
    operation = OPERATIONS["POST", path]
    requests = examples(operation["requestBody"])
    assert requests
    for request in requests.values():
        validate(request, content(operation["requestBody"])["schema"])
    replies = {name: fleet.answer(request, path) for name, request in requests.items()}
    assert replies == examples(operation["responses"]["200"])


@pytest.mark.parametrize("path", POSTS)
def test_a_field_may_be_left_out_exactly_if_it_is_not_required(fleet: Server, path: str) -> None:
    body = OPERATIONS["POST", path]["requestBody"]
    cases = [(without(request, way), way, required) for request in examples(body).values()
             for way, required in fields(request, content(body)["schema"])]
    assert any(required for _, _, required in cases)
    for request, way, required in cases:
        reply = fleet.post(path, request)
        if path == BATCH:
            # An item's fault is reported in the item. What it needs beyond these depends on the defaults.
            if required:
                faults = [item.get("context", {}).get("error", {}) for item in reply.json["evaluations"]]
                assert (400, "missing_field") in [(fault.get("status"), fault.get("code")) for fault in faults], way
        elif required:
            reply.assert_error(400, "no_filter" if "mapping" in way[:-1] else "missing_field", way[-1])
        else:
            # The answer may depend on a column, or on the viewer's context.
            assert reply.status == 200 or (way[0], reply.json["code"]) in [
                ("mapping", "no_filter"), ("viewer", "forbidden")], (way, reply.body)


@pytest.mark.parametrize("path, status, body", [
    (SINGLE, 200, {}),
    (SINGLE, 200, {"decision": "true"}),
    (SINGLE, 200, {"decision": True, "extra": 1}),
    (SINGLE, 200, {"decision": False}),
    (SINGLE, 400, {"error": "A code of another status.", "code": "unauthenticated"}),
    ("/v1/filter", 409, {"error": "A status of another route.", "code": "read_only"}),
    (RESOURCES, 200, {"results": [{"type": "device", "id": "a", "name": "A"}]}),
    ("/v1/filter", 200, {"condition": {"op": "or", "operands": [{"op": "in", "column": "a", "kind": "id"}]},
                         "sql": {"sqlite": {"text": "", "parameters": []}}}),
    ("/undescribed", 200, {}),
])
def test_a_reply_that_does_not_fit_is_caught(path: str, status: int, body: Any) -> None:
    with pytest.raises((ValidationError, AssertionError)):
        check_reply("POST", path, status, json.dumps(body).encode())


def test_the_fixture_holds_replies_to_the_file(fleet: Server, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(DOCUMENT["components"]["schemas"]["Allow"], "required", ["decision", "more"])
    check_reply.cache_clear()
    with pytest.raises(ValidationError):
        fleet.answer(question("user:technician", "read", "device:freezer-1"))
