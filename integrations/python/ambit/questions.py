"""What a caller asks, and its JSON."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

PLATFORM = "platform:root"

Json = dict[str, Any]
Values = Mapping[str, Any]


def split_ref(ref: str) -> tuple[str, str]:
    """At the first colon, so an id may hold more of them."""
    if not isinstance(ref, str) or ref.find(":") < 1:
        raise ValueError(f"a ref is `type:id`, not {ref!r:.100}")
    type, _, id = ref.partition(":")
    return type, id


@dataclass(frozen=True)
class Entity:
    """A ref, with what Ambit does not store about it."""

    ref: str
    properties: Values = field(default_factory=dict)

    def __post_init__(self) -> None:
        split_ref(self.ref)


Named = str | Entity


def unstored(type: str, parent: str, /, **properties: Any) -> Entity:
    """Something of that type under `parent`, for `create` or an external type.

    Its id cannot be guessed. With a fixed one, whoever stored that id would choose where the check is judged.
    """
    if ":" in type:
        raise ValueError(f"a type has no colon, but this is {type!r:.100}")
    split_ref(parent)
    return Entity(f"{type}:{secrets.token_hex(16)}", {**properties, "parent": parent})


def entity_json(named: Named) -> Json:
    entity = named if isinstance(named, Entity) else Entity(named)
    type, id = split_ref(entity.ref)
    return {"type": type, "id": id, **({"properties": dict(entity.properties)} if entity.properties else {})}


def question_json(subject: Json, action: str | None, resource: Json, context: Values | None) -> Json:
    asked: Json = {"subject": subject, "resource": resource}
    if action is not None:
        asked["action"] = {"name": action}
    if context:
        asked["context"] = dict(context)
    return asked


@dataclass(frozen=True)
class Question:
    """One item of a batch."""

    subject: Named
    action: str
    resource: Named
    context: Values | None = None

    def json(self) -> Json:
        return question_json(entity_json(self.subject), self.action, entity_json(self.resource), self.context)
