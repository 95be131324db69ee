import json
from datetime import datetime, timezone

import pytest

from stores import ANA_VIEWS

QUERIES = [
    ["check", "user:ana", "read", "device:d1"],
    ["explain", "user:ana", "read", "device:d1"],
    ["list", "user:ana", "read", "device"],
    ["who", "user", "read", "device:d1"],
    ["actions", "user:ana", "device:d1"],
    ["summary", "resource", "device:d1"],
    ["filter", "user:ana", "read", "device", "--mapping", "id=id", "--mapping", "parent=site"],
]
STORE_COMMANDS = ["import", "export", "change", "token create", "token list", "token revoke", "audit list",
                  "audit verify", "backup", "restore"]


def now():
    return datetime.now(timezone.utc).isoformat()


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query[0])
def test_every_query_reads_a_store_now_and_as_it_was(store, ambit, query):
    expected = ambit(query[0], "-f", "model.yaml", *query[1:]).stdout
    assert store.output(*query) == expected
    then = now()
    store.change(delete={"grants": [ANA_VIEWS]})
    assert store.run(*query).stdout != expected
    assert store.output(*query, "--as-of", then) == expected


def test_grants_in_the_past_are_live_by_the_time_then(store):
    store.change(put={"grants": [ANA_VIEWS | {"until": "2999-01-01T00:00:00Z"}]})
    asked = ["user:ana", "read", "device:d1", "--as-of", now()]
    assert store.run("check", *asked).returncode == 0
    assert store.run("check", *asked, "--time", "3000-01-01T00:00:00Z").returncode == 1
    assert store.run("check", *asked[:3], "--as-of", "2001-01-01T00:00:00Z").stdout == "deny unknown_resource\n"


@pytest.mark.parametrize("arguments, naming", [
    (["check", "--data", "data", "-f", "model.yaml", "user:ana", "read", "device:d1"], "cannot go with"),
    (["check", "--data", "absent", "user:ana", "read", "device:d1"], "there is no store in `absent`"),
    (["check", "--data", "model.yaml", "user:ana", "read", "device:d1"], "there is no store"),
    (["list", "-f", "model.yaml", "--as-of", "2020-01-01T00:00:00Z", "user:ana", "read", "device"], "--data"),
    (["list", "--data", "data", "--as-of", "tuesday", "user:ana", "read", "device"], "RFC 3339"),
    (["list", "--data", "data", "--as-of", "", "user:ana", "read", "device"], "RFC 3339"),
    (["list", "--data", "data", "--as-of", "2999-01-01T00:00:00Z", "user:ana", "read", "device"], "future"),
    (["export"], "--data DIR"),
    (["import", "--data", "data"], "nothing was named"),
    (["import", "--data", "model.yaml", "model.yaml"], "Not a directory"),
    (["change", "--data", "data", "absent.json"], "absent.json"),
    (["token"], "`token create` or `token list` or `token revoke`"),
    (["token", "--data", "data"], "second word"),
    (["token", "craete", "--data", "data"], "token create"),
    (["token", "create", "--data", "data", "user:anna"], "user:ana"),
    (["token", "create", "--data", "data", "device:d1"], "not a stored principal"),
    (["token", "create", "--data", "absent", "user:ana"], "there is no store"),
    (["token", "revoke", "--data", "data", "0123456789abcdef"], "names no token"),
    (["audit", "list", "--data", "data", "--kind", "grants"], "the kinds are"),
    (["audit", "list", "--data", "data", "--scope", ""], "one value"),
    (["audit", "verify", "--data", "data", "--head", "abc"], "64 hex digits"),
    (["audit", "verify", "--data", "absent"], "there is no store"),
])
@pytest.mark.sqlite_only
def test_bad_input_names_the_cause_and_creates_nothing(store, ambit, tmp_path, arguments, naming):
    result = ambit(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert naming in result.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data", "model.yaml"]


@pytest.mark.parametrize("command", STORE_COMMANDS)
def test_each_command_has_help(ambit, command):
    assert command in ambit("--help").stdout
    assert "--data" in ambit(*command.split(), "--help").stdout
    assert "--data" in ambit("help", *command.split()).stdout


def test_a_token_is_printed_alone_and_is_nowhere_else(store):
    before = store.output("export")
    result = store.run("token create", "user:ana")
    token = result.stdout.removesuffix("\n")
    assert token.startswith("ambit_") and token.split() == [token] and result.stderr == ""
    assert all(token[-43:].encode() not in content for content in store.files().values())
    assert store.output("export") == before
    assert "hash" not in store.output("audit list") + store.output("token list", "--json")


def test_tokens_are_revoked_by_id_by_their_text_or_by_principal(store):
    tokens = [json.loads(store.output("token create", "--json", ref)) for ref in ["user:ana"] * 4 + ["user:root"]]

    def listed(*arguments):
        return [line.split()[0] for line in store.output("token list", *arguments).splitlines()]

    assert listed() == [token["id"] for token in tokens]
    assert store.run("token revoke", tokens[0]["id"], "unknown").returncode == 2
    assert store.output("token revoke", tokens[0]["id"], tokens[1]["token"]) == "revoked 2 tokens\n"
    assert listed("user:ana") == [token["id"] for token in tokens[2:4]]
    store.output("token revoke", "user:ana")
    assert listed() == [tokens[4]["id"]]


def test_the_audit_log_is_filtered_and_has_a_line_for_each_edit(store):
    start = now()
    revision = store.change(put={"entities": [{"id": "device:d1", "name": "Two\nlines"}]})["revision"]
    store.change(delete={"entities": ["site:south"]})
    [line] = store.lines("audit list", "--since", start, "--about", "device:d1")
    assert start[:16] <= line.pop("time")
    assert (line.pop("before")["name"], line.pop("after")["name"]) == ("Pump", "Two\nlines")
    assert sorted(line.pop("scopes")) == ["platform:root", "site:north"]
    assert line == {"entry": 2, "actor": "operator", "admin_area": False, "revision": revision, "kind": "entity",
                    "key": "device:d1", "implied": False}

    def entries(*filters):
        return [line["entry"] for line in store.lines("audit list", *filters)]

    assert entries("--scope", "site:south") == [3, 1]
    assert entries("--kind", "role", "--actor", "operator", "--accepted") == [1, 1]
    assert entries("--until", start, "--about", "device:d1") == [1]
    assert entries("--limit", "3") == [3, 2, 1]
    assert entries("--refused") == entries("--actor", "user:root") == []
