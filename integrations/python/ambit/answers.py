"""What the server answers. A reply of any other shape raises `Unavailable`."""

from dataclasses import dataclass, field
from typing import Any, TypeVar

from .errors import AmbitError, Refused, Unavailable
from .questions import Json

T = TypeVar("T")


def part(reply: object, key: str, kind: type[T]) -> T:
    value = reply.get(key) if isinstance(reply, dict) else None
    if not isinstance(value, kind):
        raise Unavailable(f"the reply has no {kind.__name__} `{key}`, so it is not one of Ambit's")
    return value


@dataclass(frozen=True)
class Decision:
    """It is true only if it allows. With an `error` the question was not judged, and `reason` is "error"."""

    allowed: bool
    reason: str
    error: AmbitError | None = None

    def __bool__(self) -> bool:
        return self.allowed

    @classmethod
    def failed(cls, error: AmbitError) -> "Decision":
        return cls(False, "error", error)

    @classmethod
    def read(cls, reply: object) -> "Decision":
        allowed = part(reply, "decision", bool)
        assert isinstance(reply, dict)
        context = part(reply, "context", dict) if "context" in reply else {}
        if "error" in context:
            error = context["error"]
            return cls.failed(Refused(part(error, "status", int), part(error, "code", str),
                                      part(error, "message", str)))
        if "error" in reply:
            raise Unavailable("the reply has both a decision and an error, so it is not one of Ambit's")
        return cls(True, "granted") if allowed else cls(False, part(context, "reason", str))


@dataclass(frozen=True)
class Explanation:
    """It is true only if it allows. `sentences` are plain text with users' names in it."""

    allowed: bool
    reason: str
    sentences: list[str]
    findings: list[Json]

    def __bool__(self) -> bool:
        return self.allowed

    @classmethod
    def read(cls, reply: Json) -> "Explanation":
        return cls(part(reply, "decision", bool), part(reply, "reason", str), part(reply, "sentences", list),
                   part(reply, "actions", list))


@dataclass(frozen=True)
class Sql:
    """`text` goes after WHERE. Its parameters are `$1` and so on for PostgreSQL, and `?` for SQLite."""

    text: str
    parameters: list[Any]


@dataclass(frozen=True)
class Filter:
    """The condition as a tree, and as SQL by dialect."""

    condition: Json
    sql: dict[str, Sql]

    @classmethod
    def read(cls, reply: Json) -> "Filter":
        return cls(part(reply, "condition", dict),
                   {dialect: Sql(part(sql, "text", str), part(sql, "parameters", list))
                    for dialect, sql in part(reply, "sql", dict).items()})


@dataclass(frozen=True)
class Outcome:
    """Of a change. `reply` is the whole JSON, which may hold new tokens and links."""

    revision: str
    reply: Json = field(repr=False)


@dataclass(frozen=True)
class Changes:
    """A page of the stream, and the cursor that goes on from it."""

    entries: list[Json]
    cursor: str
