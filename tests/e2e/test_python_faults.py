"""The Python client, against replies that Ambit never gives, and with arguments that make no sense."""

import pytest
from python_support import SILENCE, Unfinished, reply, stand_in

from ambit import AmbitError, Client, Entity, Question, Unavailable, revisions, transport, unstored

pytestmark = pytest.mark.sqlite_only

ASKED = ("user:a", "read", "page:b")
YES = reply({"decision": True})
FIRST_PAGE = reply({"page": {"next_token": "more"}, "results": [{"id": "a", "name": "a"}], "next_cursor": "more"})
UNCLEAN = {
    "text": reply({"decision": "true"}),
    "number": reply({"decision": 1}),
    "null": reply({"decision": None}),
    "no decision": reply({}),
    "bare": reply(True),
    "list": reply([{"decision": True}]),
    "twice": reply(b'{"decision": false, "decision": true}'),
    "trailing": reply(b'{"decision": true} x'),
    "with an error": reply({"decision": True, "error": "no"}),
    "with an item's error": reply({"decision": True, "context": {"error": {}}}),
    "page": reply(b"<html>Welcome</html>"),
    "deep": reply(b"[" * 100_000),
    "empty": reply(b""),
    "created": reply({"decision": True}, 201),
    "forbidden": reply({"decision": True}, 403),
    "failed": reply({"decision": True}, 500),
    "redirect": reply({"decision": True}, 307, Location="/elsewhere"),
    "cut short": Unfinished(reply(b'{"decision": true}     ')[:-2]),
    "not HTTP": Unfinished(b"true\r\n"),
    "closed": Unfinished(b""),
    "silent": SILENCE,
}


@pytest.mark.parametrize("name", UNCLEAN)
def test_only_a_clean_true_allows(name):
    with stand_in(UNCLEAN[name]) as server:
        decision = Client(server.url, "t", timeout=0.3).decide(*ASKED)
    assert decision.allowed is False and isinstance(decision.error, AmbitError)
    assert {one.path for one in server.received} <= {"/access/v1/evaluation"}


def test_a_reply_past_the_limit_denies_and_is_not_taken_for_the_next(monkeypatch):
    monkeypatch.setattr(transport, "MAX_REPLY_BYTES", 100)
    with stand_in(reply(b'{"decision": true}' + b" " * 70_000), YES) as server:
        client = Client(server.url, "t")
        assert "the limit" in str(client.decide(*ASKED).error)
        assert client.check(*ASKED)
    assert server.received[0].port != server.received[1].port


@pytest.mark.parametrize("answers", [[{"decision": True}], [{"decision": True}] * 3, [{"decision": True}, True]])
def test_a_batch_whose_reply_does_not_fit_is_denied_whole(answers):
    with stand_in(reply({"evaluations": answers})) as server:
        assert [one.allowed for one in Client(server.url, "t").batch([Question(*ASKED)] * 2)] == [False, False]


@pytest.mark.parametrize("second", [reply({"results": []}), reply({"code": "too_busy", "error": "Busy."}, 503),
                                    Unfinished(b""), FIRST_PAGE], ids=["no end", "busy", "closed", "endless"])
def test_a_list_is_never_cut_short(second):
    for ask in (lambda client: client.list("user:a", "read", "page"), lambda client: client.records("entities"),
                lambda client: client.who("user", "read", "page:b"), lambda client: client.actions("user:a", "page:b")):
        with stand_in(FIRST_PAGE, second) as server, pytest.raises(Unavailable):
            ask(Client(server.url, "t"))
        assert len(server.received) >= 2


def test_one_connection_serves_every_caller_under_the_urls_path():
    with stand_in(YES) as server:
        client = Client(server.url + "/ambit/", "one\n")
        assert all(one.check(*ASKED) for one in (client, client.with_token("two"), client))
    assert [one.headers["Authorization"] for one in server.received] == ["Bearer one", "Bearer two", "Bearer one"]
    assert {(one.port, one.path) for one in server.received} == {
        (server.received[0].port, "/ambit/access/v1/evaluation")}


def test_a_broken_connection_repeats_only_what_is_safe_to_repeat():
    with stand_in(Unfinished(b""), reply({"revision": "7-ab"}), Unfinished(b""), YES, Unfinished(b"")) as server:
        client = Client(server.url, "t")
        assert client.change(put={}).revision == "7-ab"
        assert client.check(*ASKED)
        with pytest.raises(Unavailable):
            client.post("tokens", body={})
    keys = [one.headers["Idempotency-Key"] for one in server.received]
    assert keys[0] and keys == [keys[0], keys[0], None, None, None]


def test_the_newest_change_is_asked_for_until_it_is_forgotten(monkeypatch):
    changes = [reply({"revision": one}, Ambit_Revision=one) for one in ("10-aa", "9-bb")]
    with stand_in(*changes, YES) as server:
        client = Client(server.url, "t")
        client.with_token("person").change(put={})
        client.change(put={})
        for one in client, client.after("8-cc"), client.after("11-dd"):
            one.check(*ASKED)
        later = revisions.time.monotonic() + revisions.REMEMBER_SECONDS
        monkeypatch.setattr(revisions.time, "monotonic", lambda: later)
        client.check(*ASKED)
    assert [one.headers["Ambit-Revision"] for one in server.received] == [
        None, "10-aa", "10-aa", "10-aa", "11-dd", None]


def test_bad_arguments_are_named_and_nothing_is_sent():
    with stand_in(YES) as server:
        client = Client(server.url, "t")
        for naming, call in [
            ("https://HOST", lambda: Client("127.0.0.1", "t")),
            ("no user", lambda: Client(server.url.replace("//", "//me:secret@"), "t")),
            ("a token", lambda: Client(server.url, "")),
            ("a token", lambda: client.with_token("secret\r\nHeader: 1")),
            ("timeout", lambda: Client(server.url, "t", timeout=0)),
            ("https", lambda: Client(server.url, "t", ca_file="ca.pem")),
            ("type:id", lambda: client.check("alice", "read", "page:b")),
            ("type:id", lambda: client.check("user:a", "read", None)),
            ("type:id", lambda: client.list("user:a", "read", "page", within="")),
            ("type:id", lambda: Entity(":b")),
            ("no colon", lambda: unstored("page:b", "tenant:c")),
            ("limit", lambda: client.list("user:a", "read", "page", limit=0)),
            ("a revision", lambda: client.after("1\r\n")),
            ("idempotency", lambda: client.change(idempotency_key="k" * 257)),
            ("segment", lambda: client.get("tokens", "..")),
            ("wait", lambda: client.changes(wait=61)),
            ("no last page", lambda: client.records("changes")),
            ("JSON", lambda: client.check(*ASKED, context={"n": float("nan")})),
        ]:
            with pytest.raises(ValueError, match=naming) as raised:
                call()
            assert "secret" not in str(raised.value)
    assert server.received == []
