"""The calls that a program makes."""

import builtins
import copy
import json
import logging
import re
import secrets
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, Literal
from urllib.parse import quote, urlencode

from .answers import Changes, Decision, Explanation, Filter, Outcome, part
from .errors import AmbitError, Unavailable, is_bad_input
from .questions import Json, Named, Question, Values, entity_json, question_json
from .revisions import LastWrite, newest, number_of
from .transport import Transport

BATCH_ITEMS = 10_000
PAGE_RESULTS = 10_000
PAGE_RECORDS = 1_000
LOOKUP_REFS = 1_000
MAX_WAIT_SECONDS = 60

log = logging.getLogger("ambit")


def _header(name: str, value: str, limit: int) -> str:
    if not isinstance(value, str) or not re.fullmatch(rf"[!-~]{{1,{limit}}}", value.strip()):
        raise ValueError(f"{name} must be 1 to {limit} characters of ASCII, with no spaces")
    return value.strip()


def _given(**values: Any) -> Json:
    return {name: value for name, value in values.items() if value is not None}


def _target(path: Sequence[str], query: Values) -> str:
    if any(segment in ("", ".", "..") for segment in path):
        raise ValueError("a segment of a path must not be empty, `.` or `..`")
    values = {name: json.dumps(value) if isinstance(value, bool) else value for name, value in _given(**query).items()}
    return "/v1/" + "/".join(quote(segment, safe=":") for segment in path) + ("?" + urlencode(values) if values else "")


class Client:
    """Make one for a server, and share it between threads.

    Checks deny, and log why, when they get no clean answer. Every other call raises `AmbitError`.
    """

    def __init__(self, url: str, token: str | None, *, timeout: float = 5, connections: int = 32,
                 ca_file: str | None = None) -> None:
        self._transport = Transport(url, timeout, connections, ca_file)
        self._token = None if token is None else _header("a token", token, 4096)
        self._last_write = LastWrite()
        self._floor: str | None = None

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the idle connections. A later call opens another."""
        self._transport.close()

    def with_token(self, token: str | None) -> "Client":
        """A client for another caller, which shares this one's connections and sees its changes."""
        other = copy.copy(self)
        other._token = None if token is None else _header("a token", token, 4096)
        return other

    def after(self, revision: str) -> "Client":
        """Likewise, one whose answers include that revision, such as another process's change."""
        number_of(revision)
        other = copy.copy(self)
        other._floor = newest(revision, self._floor)
        return other

    # Decisions

    def check(self, subject: Named, action: str, resource: Named, *, context: Values | None = None) -> bool:
        return self.decide(subject, action, resource, context=context).allowed

    def decide(self, subject: Named, action: str, resource: Named, *, context: Values | None = None) -> Decision:
        """A check, with its reason."""
        try:
            return Decision.read(self._ask("/access/v1/evaluation",
                                           Question(subject, action, resource, context).json()))
        except AmbitError as error:
            return self._deny(error)

    def batch(self, questions: Iterable[Question]) -> builtins.list[Decision]:
        """A decision for each, in order, and each the one that it would get alone."""
        items = [question.json() for question in questions]
        return [decision for start in range(0, len(items), BATCH_ITEMS)
                for decision in self._batch(items[start:start + BATCH_ITEMS])]

    def explain(self, subject: Named, action: str, resource: Named, *, context: Values | None = None,
                viewer: str | None = None, viewer_context: Values | None = None) -> Explanation:
        """Name the `viewer` if it is to be shown to someone: what they may not see is left out."""
        asked = Question(subject, action, resource, context).json()
        if viewer is not None:
            asked["viewer"] = entity_json(viewer) | _given(context=None if viewer_context is None
                                                           else dict(viewer_context))
        return Explanation.read(self._ask("/v1/explain", asked))

    # Lists

    def list(self, subject: Named, action: str, type: str, *, context: Values | None = None,
             within: str | None = None, direct: bool = False, matching: str | None = None,
             limit: int | None = None) -> builtins.list[str]:
        """The ids of all stored entities of that type on which the subject may act, or of the first `limit`."""
        asked = question_json(entity_json(subject), action, {"type": type}, context)
        asked["options"] = _given(within=None if within is None else entity_json(within), direct=direct,
                                  matching=matching)
        return self._search("resource", asked, "id", limit)

    def who(self, type: str, action: str, resource: Named, *, context: Values | None = None,
            matching: str | None = None, limit: int | None = None) -> builtins.list[str]:
        """The ids of all principals of that type who may act on the resource, or of the first `limit`."""
        asked = question_json({"type": type}, action, entity_json(resource), context)
        return self._search("subject", asked | {"options": _given(matching=matching)}, "id", limit)

    def actions(self, subject: Named, resource: Named, *, context: Values | None = None) -> builtins.list[str]:
        return self._search("action", question_json(entity_json(subject), None, entity_json(resource), context),
                            "name", None)

    def filter(self, subject: Named, action: str, type: str, mapping: Values, *, context: Values | None = None,
               dialect: Literal["postgres", "sqlite"] | None = None, first_parameter: int | None = None) -> Filter:
        """A condition for rows in your own database. It holds for this subject and moment only."""
        asked = question_json(entity_json(subject), action, {"type": type}, context)
        return Filter.read(self._ask("/v1/filter", asked | _given(mapping=dict(mapping), dialect=dialect,
                                                                  first_parameter=first_parameter)))

    # Records

    def change(self, *, put: Values | None = None, delete: Values | None = None, cascade: bool = False,
               dry_run: bool = False, if_revision: str | None = None, idempotency_key: str | None = None) -> Outcome:
        """One atomic change. After `Unavailable` it may have been made: send it again with the same key."""
        key = secrets.token_hex(16) if idempotency_key is None else _header("an idempotency key", idempotency_key, 256)
        body = _given(put=None if put is None else dict(put), delete=None if delete is None else dict(delete),
                      cascade=cascade, dry_run=dry_run, if_revision=if_revision)
        reply = self._write("POST", "/v1/changes", body, {"Idempotency-Key": key}, repeatable=True)
        return Outcome(part(reply, "revision", str), reply)

    def changes(self, after: str | None = None, *, wait: int = 0) -> Changes:
        """The next page of changes after a revision or a cursor. With none, it waits up to `wait` seconds."""
        if not 0 <= wait <= MAX_WAIT_SECONDS:
            raise ValueError(f"`wait` must be from 0 to {MAX_WAIT_SECONDS}")
        reply, _ = self._transport.send("GET", _target(["changes"], {"after": after, "wait": wait}), None,
                                        self._headers(), repeatable=True, wait=wait)
        return Changes(part(reply, "results", builtins.list), part(reply, "next_cursor", str))

    def lookup(self, refs: Iterable[str]) -> dict[str, Json]:
        """By ref: the caller's `actions` on each, and its `name` and `record` if they may see those."""
        wanted = sorted(set(refs))
        return {part(found, "id", str): found for start in range(0, len(wanted), LOOKUP_REFS)
                for found in part(self._ask("/v1/lookup", {"refs": wanted[start:start + LOOKUP_REFS]}),
                                  "results", builtins.list)}

    def get(self, *path: str, **query: Any) -> Json:
        """One reply of a route under /v1, as in `get("entities", ref)`."""
        return self._transport.send("GET", _target(path, query), None, self._headers(), repeatable=True)[0]

    def records(self, *path: str, **query: Any) -> builtins.list[Json]:
        """The results of all pages of a route under /v1, as in `records("entities", type="device")`."""
        if path == ("changes",):
            raise ValueError("the stream of changes has no last page; use `changes`")
        found: builtins.list[Json] = []
        cursors: set[str] = set()
        query = {"limit": PAGE_RECORDS} | query
        while True:
            page = self.get(*path, **query)
            found += part(page, "results", builtins.list)
            if not (cursor := self._advance(part(page, "next_cursor", str), cursors)):
                return found
            query["cursor"] = cursor

    def post(self, *path: str, body: Values | None = None, client_address: str | None = None) -> Json:
        """Any other POST under /v1. It is sent once. `client_address` is that of the person for whom it is sent."""
        headers = {} if client_address is None else {"X-Forwarded-For": _header("an address", client_address, 64)}
        return self._write("POST", _target(path, {}), None if body is None else dict(body), headers, repeatable=False)

    def _headers(self) -> dict[str, str]:
        if self._token is None:
            return {}
        revision = newest(self._floor, self._last_write.revision)
        return {"Authorization": f"Bearer {self._token}"} | ({"Ambit-Revision": revision} if revision else {})

    def _ask(self, target: str, body: Json) -> Json:
        return self._transport.send("POST", target, body, self._headers(), repeatable=True)[0]

    def _write(self, method: str, target: str, body: Json | None, headers: dict[str, str], repeatable: bool) -> Json:
        reply, revision = self._transport.send(method, target, body, self._headers() | headers, repeatable=repeatable)
        try:
            if revision:
                self._last_write.note(revision)
        except ValueError as error:
            raise Unavailable(str(error)) from error
        return reply

    def _batch(self, items: builtins.list[Json]) -> builtins.list[Decision]:
        try:
            reply = self._ask("/access/v1/evaluations", {"evaluations": items, "options": {"explain": True}})
            answers = part(reply, "evaluations", builtins.list)
            if len(answers) != len(items):
                raise Unavailable(f"the reply has {len(answers)} decisions for {len(items)} questions")
            return [Decision.read(answer) for answer in answers]
        except AmbitError as error:
            if len(items) == 1 or not is_bad_input(error):
                return [self._deny(error)] * len(items)
        # The body was too large, or one item spoilt it, as text that is not Unicode does.
        middle = len(items) // 2
        return self._batch(items[:middle]) + self._batch(items[middle:])

    def _search(self, side: str, asked: Json, key: str, limit: int | None) -> builtins.list[str]:
        if limit is not None and limit < 1:
            raise ValueError("`limit` must be at least 1")

        def results() -> Iterator[str]:
            tokens: set[str] = set()
            page: Json = {"limit": min(limit or PAGE_RESULTS, PAGE_RESULTS)}
            while True:
                reply = self._ask(f"/access/v1/search/{side}", asked | {"page": page})
                yield from (part(result, key, str) for result in part(reply, "results", builtins.list))
                if not (token := self._advance(part(reply.get("page"), "next_token", str), tokens)):
                    return
                page = {"token": token}

        return builtins.list(islice(results(), limit))

    @staticmethod
    def _advance(cursor: str, seen: set[str]) -> str:
        if cursor in seen:
            raise Unavailable("the server gave the same page twice")
        seen.add(cursor)
        return cursor

    @staticmethod
    def _deny(error: AmbitError) -> Decision:
        log.warning("denied for want of an answer: %r", str(error))
        return Decision.failed(error)
