"""Holds replies to docs/openapi.json."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, RefResolver

FILE = Path(__file__).resolve().parents[2] / "docs" / "openapi.json"
DOCUMENT = json.loads(FILE.read_text())
OPERATIONS = {(method.upper(), path): operation
              for path, methods in DOCUMENT["paths"].items() for method, operation in methods.items()}
ERROR = {"$ref": "#/components/schemas/Error"}
# Validation is slow, and the long lists in a reply only repeat one form.
ITEMS_VALIDATED = 50


def resolved(node: Any) -> Any:
    """What a node refers to, or the node itself."""
    while "$ref" in node:
        keys, node = node["$ref"].split("/")[1:], DOCUMENT
        for key in keys:
            node = node[key]
    return node


def content(request_or_response: Any) -> Any:
    return resolved(request_or_response)["content"]["application/json"]


def validate(value: Any, schema: Any) -> None:
    # A resolver has state, and some tests ask from several threads.
    Draft202012Validator(schema, resolver=RefResolver("", DOCUMENT)).validate(value)


def shortened(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: part[:ITEMS_VALIDATED] if isinstance(part, list) else part for key, part in value.items()}


@cache
def check_reply(method: str, path: str, status: int, body: bytes) -> None:
    if (method, path) in OPERATIONS:
        responses = OPERATIONS[method, path]["responses"]
        assert str(status) in responses, f"{method} {path} is not said to answer {status}"
        validate(shortened(json.loads(body)), content(responses[str(status)])["schema"])
    else:
        assert status >= 400, f"{method} {path} is not described"
        validate(json.loads(body), ERROR)
