"""The operator's commands while a server runs."""

import itertools
import json
import stat
from concurrent.futures import ThreadPoolExecutor
from threading import Event

from stores import ANA_VIEWS, Store, decision, devices, eventually, post

ASKED = "user:ana", "read", "device:d1"


def test_a_server_picks_up_tokens_imports_and_changes(store, serve):
    server = serve(*store.place.arguments)
    token = store.token()
    eventually(lambda: decision(server, token, *ASKED) is True)
    assert store.place.url or {stat.S_IMODE(path.stat().st_mode) for path in store.path.iterdir()} == {0o600}

    revision = store.change(delete={"grants": [ANA_VIEWS]})["revision"]
    assert decision(server, token, *ASKED, **{"Ambit-Revision": revision}) is False
    # So many that the server loads the store afresh.
    store.output("import", "-", input=json.dumps({"entities": devices(12_000), "grants": [ANA_VIEWS]}))
    eventually(lambda: decision(server, token, *ASKED) is True)
    assert decision(server, token, "user:root", "read", "device:bulk-11999") is True
    store.output("token revoke", token)
    eventually(lambda: decision(server, token, *ASKED) == 401)


def test_a_server_follows_a_restore_and_writes_on(store, serve):
    token = store.token()
    server = serve(*store.place.arguments)
    store.output("backup", "b.db")
    assert post(server, token, "/v1/changes", {"delete": {"grants": [ANA_VIEWS]}})[0] == 200
    assert decision(server, token, *ASKED) is False
    store.output("restore", "b.db", "--force")
    eventually(lambda: decision(server, token, *ASKED) is True)
    assert post(server, token, "/v1/changes", {"put": {"entities": devices(1)}})[0] == 200
    assert ANA_VIEWS in store.records("grants")
    store.output("audit verify")


def test_commands_and_backups_work_between_the_writes_of_a_busy_server(store, serve, ambit, tmp_path):
    token = store.token()
    server = serve(*store.place.arguments)
    done = Event()
    acknowledged = []

    def write():
        for n in itertools.takewhile(lambda _: not done.is_set(), itertools.count()):
            assert post(server, token, "/v1/changes", {"put": {"entities": devices(2, f"http{n}")}})[0] == 200
            acknowledged.append(f"device:http{n}-1")

    with ThreadPoolExecutor() as pool:
        writer = pool.submit(write)
        try:
            eventually(lambda: acknowledged or writer.done())
            for n in range(3):
                store.change(put={"entities": devices(2, f"operator{n}")})
                due = set(acknowledged) | {f"device:operator{n}-1"}
                store.output("backup", "--force", "b.db")
                restored = Store(ambit, tmp_path / f"restored{n}")
                restored.output("restore", "b.db")
                assert due <= {entity["id"] for entity in restored.records("entities")}
                store.output("audit verify")
        finally:
            done.set()
        writer.result()
    assert len(store.lines("audit list", "--actor", "user:root")) == 2 * len(acknowledged)


def test_the_operator_sees_refused_attempts(store, serve):
    token = store.token("user:ana")
    assert post(serve(*store.place.arguments), token, "/v1/changes", {"delete": {"entities": ["device:d1"]}})[0] == 403
    [line] = store.lines("audit list", "--refused", "--scope", "site:north")
    assert (line["actor"], line["refusal"]) == ("user:ana", "forbidden")
    assert "device:d1" in line["attempt"]
    store.output("audit verify")
