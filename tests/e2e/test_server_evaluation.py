"""One evaluation: what is accepted, what is refused, and what reaches the engine."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from server import (ALLOW, ALLOWED, ALLOWED_BODY, BATCH, DENIED, HEADERS, SINGLE, Server, denial, entity,
                    question)

AWKWARD_IDS = ["Ana", "a:b", "a#b", "a/b", 'a"b', "a'b", "a\\b", "a b", "🔑", "\u00e9", "x" * 1024]
SERIAL = 2**53 + 1

WORLD = {
    "types": {
        "user": {"principal": True, "attrs": {"level": "number"}},
        "file": {"actions": ["sign", "purge", "approve", "print"]},
        "row": {"external": True, "attrs": {"tags": "list"}},
    },
    "roles": {
        "reader": {"permissions": [{"types": ["file"], "actions": ["read"]}]},
        "conditional": {"permissions": [
            {"types": ["file"], "actions": ["sign"], "when": f"context.serial == {SERIAL}"},
            {"types": ["file"], "actions": ["print"], "when": f"context.serial == {2**64 - 1}"},
            {"types": ["file"], "actions": ["purge"], "when": "action.soft"},
            {"types": ["file"], "actions": ["approve"], "when": "subject.level >= 2.5"},
            {"types": ["row"], "actions": ["read"], "when": '"public" in resource.tags'},
        ]},
    },
    "entities": [{"id": f"{kind}:{name}"} for kind in ("user", "file") for name in AWKWARD_IDS],
    "grants": [
        {"to": "user:Ana", "role": "conditional"},
        *({"to": f"user:{name}", "role": "reader", "at": f"file:{name}"} for name in AWKWARD_IDS),
    ],
}


@pytest.fixture(scope="module")
def world(binary: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    path = tmp_path_factory.mktemp("world") / "world.json"
    path.write_text(json.dumps(WORLD))
    server = Server(binary, "-f", path)
    yield server
    server.stop()


def test_an_allow_is_bare_and_a_denial_has_its_reason(tenants: Server) -> None:
    assert tenants.answer(ALLOWED) == ALLOW
    assert tenants.answer(DENIED) == denial("no_grant")
    assert tenants.answer(question("user:admin", "update", "tenant:news")) == denial("mfa_required")
    assert tenants.answer(question("user:editor", "fly", "page:about")) == denial("unknown_action")
    assert tenants.answer(question("user:editor", "read", "planet:mars")) == denial("unknown_resource")


def test_unknown_fields_and_null_optional_ones_are_ignored(tenants: Server) -> None:
    body = {key: {**part, "future": [1], "properties": None} for key, part in ALLOWED.items()}
    assert tenants.answer({**body, "context": None, "future": {"a": None}}) == ALLOW


def test_a_caller_cannot_set_the_time(tenants: Server) -> None:
    then = {"time": "2020-06-01T11:00:00Z"}  # The grant was live then.
    body = question("user:invited-staff", "update", "tenant:news", context=then, options=then, **then)
    assert tenants.answer(body)["decision"] is False
    assert tenants.answers([body], **then) == [{"decision": False}]


@pytest.mark.parametrize("path", [SINGLE, BATCH])
@pytest.mark.parametrize("field", [
    "subject", "action", "resource", "subject.type", "subject.id", "action.name", "resource.type",
    "resource.id"])
def test_a_required_field_that_is_missing_or_wrong_is_named(tenants: Server, path: str, field: str) -> None:
    body = json.loads(ALLOWED_BODY)
    owner, _, key = field.rpartition(".")
    holder = body[owner] if owner else body
    wrong: Any
    for wrong in (7, True, [], "", "x" * 1025):
        holder[key] = wrong
        tenants.post(path, body).assert_error(400, "invalid_field", f"`{field}`")
    holder[key] = None
    assert tenants.post(path, body).status == 400
    del holder[key]
    tenants.post(path, body).assert_error(400, "missing_field", f"`{field}`")


def test_names_have_a_shorter_limit_than_ids(tenants: Server) -> None:
    assert tenants.answer(question("t" * 256 + ":a", "a" * 256, "page:about"))["decision"] is False
    for body in (question("t" * 257 + ":a", "read", "page:about"), question("user:a", "a" * 257, "page:a")):
        tenants.post(SINGLE, body).assert_error(400, "invalid_field", "256 bytes")


def test_context_and_properties_must_be_objects(tenants: Server) -> None:
    tenants.post(SINGLE, {**ALLOWED, "context": []}).assert_error(400, "invalid_field", "`context`")
    for key, part in ALLOWED.items():
        reply = tenants.post(SINGLE, {**ALLOWED, key: {**part, "properties": "a"}})
        reply.assert_error(400, "invalid_field", f"`{key}.properties`")


@pytest.mark.parametrize("path", [SINGLE, BATCH])
@pytest.mark.parametrize("body, code, naming", [
    (b"", "invalid_json", "empty"),
    (b"[]", "invalid_json", "an array"),
    (ALLOWED_BODY[:-1], "invalid_json", "JSON"),
    (ALLOWED_BODY + b"{}", "invalid_json", "JSON"),
    (ALLOWED_BODY[:-1] + b',"a":"\xff"}', "invalid_json", "UTF-8"),
    (ALLOWED_BODY[:-1] + b',"a":"\\ud800"}', "invalid_json", "surrogate"),
    (ALLOWED_BODY[:-1] + b',"a":18446744073709551616}', "invalid_json", "64 bits"),
    (ALLOWED_BODY[:-1] + b',"action":{"name":"read"}}', "duplicate_key", "`action`"),
    (ALLOWED_BODY[:-1] + b',"context":{"a\\n":1,"a\\n":1}}', "duplicate_key", "`a\\u000a`"),
], ids=["empty", "array", "cut", "two", "utf8", "surrogate", "number", "duplicate", "inner-duplicate"])
def test_a_bad_body_is_refused(tenants: Server, path: str, body: bytes, code: str, naming: str) -> None:
    tenants.post(path, body).assert_error(400, code, naming)


def test_the_content_type_must_be_json(tenants: Server) -> None:
    for right in ("application/json; charset=utf-8", "Application/JSON", "application/json ;a=b"):
        assert tenants.request("POST", SINGLE, ALLOWED, {**HEADERS, "Content-Type": right}).json == ALLOW
    for wrong in ("text/plain", "application/jsonp", "text/plain; application/json", "\xff"):
        reply = tenants.request("POST", SINGLE, ALLOWED, {**HEADERS, "Content-Type": wrong})
        reply.assert_error(400, "invalid_content_type", "application/json")
    reply = tenants.request("POST", SINGLE, ALLOWED, {"Authorization": HEADERS["Authorization"]})
    reply.assert_error(400, "invalid_content_type", "missing")
    reply = tenants.request("POST", SINGLE, ALLOWED, {**HEADERS, "Content-Encoding": "gzip"})
    reply.assert_error(415, "unsupported_encoding", "gzip")


@pytest.mark.parametrize("escaped", [True, False])
def test_each_awkward_id_names_only_itself(world: Server, escaped: bool) -> None:
    for user in AWKWARD_IDS:
        for file in AWKWARD_IDS:
            body = json.dumps(question(f"user:{user}", "read", f"file:{file}"), ensure_ascii=escaped)
            assert world.answer(body.encode())["decision"] is (user == file), body


@pytest.mark.parametrize("stored, asked", [
    ("Ana", "ana"), ("Ana", "Ana "), ("Ana", "Ana\0"), ("Ana", "Ana\n"), ("Ana", "*"), ("a/b", "a%2Fb"),
    ("\u00e9", "e\u0301")])
def test_an_id_that_is_nearly_another_is_denied(world: Server, stored: str, asked: str) -> None:
    assert world.answer(question(f"user:{asked}", "read", f"file:{stored}")) == denial("no_grant")
    assert world.answer(question(f"user:{stored}", "read", f"file:{asked}")) == denial("unknown_resource")


def test_a_colon_cannot_move_from_the_id_to_the_type(world: Server) -> None:
    body = question("user:a:b", "read", "file:a:b")
    assert world.answer(body) == ALLOW
    assert world.answer({**body, "subject": {"type": "user:a", "id": "b"}})["decision"] is False
    assert world.answer({**body, "resource": {"type": "file:a", "id": "b"}})["decision"] is False


@pytest.mark.parametrize("action, serial", [("sign", SERIAL), ("print", 2**64 - 1)])
def test_large_integers_stay_exact(world: Server, action: str, serial: int) -> None:
    assert world.answer(question("user:Ana", action, "file:Ana", context={"serial": serial})) == ALLOW
    for near in (serial - 1, float(serial), str(serial)):
        body = question("user:Ana", action, "file:Ana", context={"serial": near})
        assert world.answer(body) == denial("no_grant")


@pytest.mark.parametrize("action, on, part, properties", [
    ("approve", "file:Ana", "subject", {"level": 2.5}),
    ("purge", "file:Ana", "action", {"soft": True}),
    ("read", "row:1", "resource", {"tags": ["old", "public"]}),
])
def test_properties_reach_conditions_from_their_own_part_only(
        world: Server, action: str, on: str, part: str, properties: dict[str, Any]) -> None:
    body = question("user:Ana", action, on)
    for key in body:
        answer = world.answer({**body, key: {**body[key], "properties": properties}})
        assert answer["decision"] is (key == part), key


def test_properties_do_not_replace_stored_facts(tenants: Server) -> None:
    draft = entity("page:about", status="published")
    assert tenants.answer({**DENIED, "resource": draft}) == denial("no_grant")
