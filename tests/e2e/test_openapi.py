"""The server and docs/openapi.json say the same."""

import copy
import json
import re
from collections.abc import Iterator
from typing import Any

import pytest
from jsonschema import Draft202012Validator, ValidationError

import contract
from contract import DOCUMENT, OPERATIONS, check_reply, content, resolved, validate
from server import BATCH, RESOURCES, ROOT, SINGLE, Server, question

POSTS = [path for method, path in OPERATIONS if method == "POST"]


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
            assert node.get("type") != "object" or node.get("additionalProperties") is False, node
    assert "#/components/schemas/Rule" in followed


def test_the_error_codes_are_those_of_the_source_and_the_guide() -> None:
    source = "".join(path.read_text() for path in (ROOT / "src" / "http").rglob("*.cpp"))
    codes = set(DOCUMENT["components"]["schemas"]["ErrorCode"]["enum"])
    assert set(re.findall(r'Status::k\w+,\s*"([a-z_]+)"', source)) == codes
    guide = (ROOT / "docs" / "http.md").read_text()
    assert [code for code in codes if f"`{code}`" not in guide] == []


@pytest.mark.parametrize("method, path", OPERATIONS)
def test_a_route_takes_the_key_exactly_if_the_file_says_so(fleet: Server, method: str, path: str) -> None:
    operation = OPERATIONS[method, path]
    body = next(iter(examples(operation["requestBody"]).values())) if "requestBody" in operation else None
    assert fleet.request(method, path, body).status == 200
    for credentials in {}, {"Authorization": "Bearer wrong"}:
        reply = fleet.request(method, path, body, {"Content-Type": "application/json", **credentials})
        assert reply.status == (401 if operation["security"] else 200)


@pytest.mark.parametrize("path", DOCUMENT["paths"])
def test_a_path_takes_only_the_methods_in_the_file(fleet: Server, path: str) -> None:
    reply = fleet.request("OPTIONS", path)
    reply.assert_error(405, "method_not_allowed")
    assert set(reply.headers["Allow"].lower().split(", ")) - {"head"} == set(DOCUMENT["paths"][path])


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
    (SINGLE, 403, {"error": "A status of another route.", "code": "forbidden"}),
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
