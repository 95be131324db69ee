"""Holds replies to docs/openapi.json."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, RefResolver

FILE = Path(__file__).resolve().parents[2] / "docs" / "openapi.json"
DOCUMENT = json.loads(FILE.read_text())
OPERATIONS = {(method.upper(), path): operation
              for path, methods in DOCUMENT["paths"].items() for method, operation in methods.items()}
JSON = "application/json"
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
    """Its JSON form, or else its only one."""
    forms = resolved(request_or_response)["content"]
    return forms.get(JSON) or next(iter(forms.values()))


def validate(value: Any, schema: Any) -> None:
    # A resolver has state, and some tests ask from several threads.
    Draft202012Validator(schema, resolver=RefResolver("", DOCUMENT)).validate(value)


def shortened(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: part[:ITEMS_VALIDATED] if isinstance(part, list) else part for key, part in value.items()}


def fits(template: str, path: str) -> bool:
    return bool(re.fullmatch(re.sub(r"\\\{\w+\\\}", "[^/]+", re.escape(template)), path))


def template_of(path: str) -> str:
    """The path as the file writes it, with `{name}` for a parameter."""
    return next((template for template in DOCUMENT["paths"] if fits(template, path)), path)


@cache
def check_reply(method: str, path: str, status: int, body: bytes, media_type: str = JSON) -> None:
    if operation := OPERATIONS.get((method, template_of(path))):
        responses = operation["responses"]
        assert str(status) in responses, f"{method} {path} is not said to answer {status}"
        forms = resolved(responses[str(status)])["content"]
        assert media_type in forms, f"{method} {path} is not said to answer with {media_type}"
        if media_type == JSON:
            validate(shortened(json.loads(body)), forms[JSON]["schema"])
    else:
        assert status >= 400, f"{method} {path} is not described"
        validate(json.loads(body), ERROR)
