"""JSON over connections that are kept open."""

import http.client
import json
import math
import os
from typing import Any
from urllib.parse import urlsplit

import urllib3

from .answers import part
from .errors import Refused, Unavailable
from .questions import Json

MAX_REPLY_BYTES = 256 << 20


def _without_duplicates(pairs: list[tuple[str, Any]]) -> Json:
    found = dict(pairs)
    if len(found) != len(pairs):
        raise ValueError("a key is repeated")
    return found


def _read(status: int, data: bytes) -> Json:
    try:
        reply = json.loads(data, object_pairs_hook=_without_duplicates)
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        raise Unavailable(f"the reply, with status {status}, is not one of Ambit's")
    if status == 200:
        return reply
    if 400 <= status < 500:
        raise Refused(status, part(reply, "code", str), part(reply, "error", str), reply.get("faults", ()))
    raise Unavailable(f"the server gave status {status}: {reply.get('code')!r:.100}, {reply.get('error')!r:.500}")


class Transport:
    """Follows no redirect and uses no proxy, so a token goes only to the server that was named."""

    def __init__(self, url: str, timeout: float, connections: int, ca_file: str | None) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError("the URL must be like `https://HOST` or `http://HOST:PORT`")
        if "@" in parts.netloc or parts.query or parts.fragment:
            raise ValueError("the URL must have no user, query or fragment")
        if not 0 < timeout < math.inf or connections < 1:
            raise ValueError("`timeout` and `connections` must be finite, and above 0")
        if ca_file and parts.scheme != "https":
            raise ValueError("`ca_file` takes an `https` URL")
        self._origin, self._prefix = f"{parts.scheme}://{parts.netloc}", parts.path.rstrip("/")
        self._timeout = timeout
        self._options: Json = {"maxsize": connections}
        if parts.scheme == "https":
            self._options |= {"cert_reqs": "CERT_REQUIRED", "ca_certs": ca_file}
        self._pools: dict[int, Any] = {}

    def send(self, method: str, target: str, body: Json | None, headers: dict[str, str], *, repeatable: bool,
             wait: float = 0) -> tuple[Json, str | None]:
        """Gives the reply and its revision. A `repeatable` request is sent once more if its connection breaks."""
        data = None
        if body is not None:
            data = json.dumps(body, allow_nan=False, separators=(",", ":")).encode()
            headers = headers | {"Content-Type": "application/json"}
        try:
            try:
                return self._exchange(method, target, data, headers, wait)
            except urllib3.exceptions.ProtocolError:
                if not repeatable:
                    raise
                return self._exchange(method, target, data, headers, wait)
        except (urllib3.exceptions.HTTPError, http.client.HTTPException, OSError) as error:
            raise Unavailable(f"no reply from {self._origin}: {error!s:.500}") from error

    def close(self) -> None:
        if pool := self._pools.pop(os.getpid(), None):
            pool.close()

    def _pool(self) -> Any:
        # After a fork, two processes on one connection would read each other's decisions.
        process = os.getpid()
        return self._pools.get(process) or self._pools.setdefault(
            process, urllib3.connection_from_url(self._origin, **self._options))

    def _exchange(self, method: str, target: str, data: bytes | None, headers: dict[str, str],
                  wait: float) -> tuple[Json, str | None]:
        response = self._pool().urlopen(
            method, self._prefix + target, body=data, headers=headers, retries=False, redirect=False,
            timeout=urllib3.Timeout(connect=self._timeout, read=self._timeout + wait),
            preload_content=False, decode_content=False, enforce_content_length=True)
        received = bytearray()
        try:
            for piece in response.stream(1 << 16, decode_content=False):
                received += piece
                if len(received) > MAX_REPLY_BYTES:
                    raise Unavailable(f"the reply is over {MAX_REPLY_BYTES} bytes, the limit")
        except BaseException:
            # What is left of this reply must not be taken for the next.
            response.close()
            raise
        finally:
            response.release_conn()
        return _read(response.status, bytes(received)), response.headers.get("Ambit-Revision")
