"""Whole stores on their way into PostgreSQL and out of it, and the pruning of their logs."""

import json
import sqlite3
from contextlib import closing

import pytest

from backends import Place
from deployment import User, delete, ok, path, put, record
from people import World, eventually, is_in
from stores import ANA_VIEWS, TABLES, Store, decision


@pytest.fixture
def empty(postgres, ambit, tmp_path):
    yield Store(ambit, tmp_path, postgres.url())
    postgres.sql("DROP SCHEMA IF EXISTS ambit CASCADE")


def tables_of(file):
    with closing(sqlite3.connect(file)) as database:
        found = {name: database.execute(f"SELECT * FROM {name}").fetchall() for name in TABLES}
    # But for the numbers that SQLite gives them.
    return found | {"receipts": sorted(row[1:] for row in found["receipts"])}


@pytest.mark.sqlite_only
def test_a_store_moves_with_its_accounts_and_history(live, empty, serve, tmp_path):
    old = live("tenants")
    admin = old.session("user:admin")
    secret = admin.enrol()
    pages = put(entities=[record(f"page:p{n}", "tenant:news") for n in range(600)])
    first = ok(admin.send("POST", "/v1/changes", pages, Idempotency_Key="k"))
    invitation = ok(admin.send("POST", path("support-tokens"), {"scope": "tenant:news", "hours": 1}))
    staff = old["user:staff"]
    old.server.stop()
    before = tables_of(old.data / "ambit.db")
    assert all(before.values())

    assert "secret.key" in empty.output("migrate", "--data", old.data)
    empty.output("backup", "round-trip.db")
    assert tables_of(tmp_path / "round-trip.db") == before == tables_of(old.data / "ambit.db")
    assert "holds a store" in empty.run("migrate", "--data", old.data).stderr

    new = World(old.binary, Place(old.data, empty.place.url), serve, old.gateway.token, old.clock, [],
                {"AMBIT_SECRET_KEY": (old.data / "secret.key").read_text().strip()})
    assert is_in(User(new, admin.token))
    again = ok(User(new, admin.token).send("POST", "/v1/changes", pages, Idempotency_Key="k"))
    assert again["revision"] == first["revision"]
    ok(User(new, staff.token).send("POST", path("support-tokens", "activate"), {"token": invitation["token"]}))
    new.clock.advance(minutes=1)
    assert new.sign_in("user:admin").step("sign-in", "code", code=new.code(secret)).reply["mfa"]
    new.server.stop()


@pytest.mark.sqlite_only
def test_a_store_that_was_tampered_with_is_not_moved(store, empty):
    store.sql("UPDATE lines SET scopes = '' WHERE number = 1")
    done = empty.run("migrate", "--data", store.path)
    assert done.returncode == 2 and "nothing was copied" in done.stderr
    assert "there is no store" in empty.run("export").stderr


def test_a_dry_run_makes_no_store_in_the_database(empty):
    assert "dry run" in empty.output("import", "--preset", "fleet", "--dry-run")
    assert "there is no store" in empty.run("export").stderr


@pytest.mark.parametrize("statement, naming", [
    ("UPDATE ambit.lines SET scopes = '' WHERE number = 1", "entry 1 does not match its hash"),
    ("DELETE FROM ambit.records WHERE key = 'user:staff'", "is not stored"),
    ("UPDATE ambit.entries SET last_line = 9223372036854775807", "entry 1 does not match its hash"),
    ("DELETE FROM ambit.entries", "entry 1 is missing")])
def test_tampering_in_the_database_is_found(empty, postgres, statement, naming):
    empty.output("import", "--preset", "tenants")
    postgres.sql(statement)
    done = empty.run("audit verify")
    assert done.returncode == 1 and naming in done.stdout


def test_a_restore_beneath_a_server_keeps_what_it_replaces(store, serve, ambit, tmp_path):
    token = store.token()
    store.output("backup", "monday.db")
    server = serve(*store.place.arguments)
    store.change(**delete(grants=[ANA_VIEWS]))
    tuesday = store.output("export")
    assert "--force" in store.run("restore", "monday.db").stderr
    eventually(lambda: decision(server, token, "user:ana", "read", "device:d1") is False)
    previous = json.loads(store.output("restore", "monday.db", "--force", "--json"))["previous"]
    eventually(lambda: decision(server, token, "user:ana", "read", "device:d1") is True)
    aside = Store(ambit, tmp_path / "aside")
    aside.output("restore", previous)
    assert aside.output("export") == tuesday


def test_the_operator_prunes_the_log(store, clock):
    first = json.loads(store.output("audit verify", "--json"))
    store.change(**put(entities=[record("user:a")]))
    clock.advance(days=2)
    then = {"env": clock.environment}
    store.output("token create", "user:a", **then)
    facts, noted = store.output("export"), json.loads(store.output("audit verify", "--json"))
    for bad in [], ["--before", "monday"], ["--before", clock.text(hours=-23)]:
        assert "at least 24 hours ago" in store.run("audit prune", *bad, **then).stderr
    said = store.output("audit prune", "--before", clock.text(hours=-24), **then)
    assert said == "removed 2 entries; the log begins at entry 3\n"
    assert [line.get("event") for line in store.lines("audit list")] == ["history_pruned", None]
    assert store.output("export") == facts
    assert "begins at entry 3" in store.output("audit verify", "--head", noted["head"], "--digest", noted["digest"])
    assert "no entry has the hash" in store.run("audit verify", "--head", first["head"]).stdout
    assert "was pruned" in store.run("check", "--as-of", "2020-01-01T00:00:00Z", "user:a", "read", "device:d1").stderr


def test_a_server_keeps_its_days_of_history(live):
    world = live("tenants", "--history-days", "30")
    admin = world["user:admin"]
    old = admin.change(put(entities=[record("page:old", "tenant:news")]))["revision"]
    for name in "later", "latest":
        world.clock.advance(days=2)
        admin.change(put(entities=[record(f"page:{name}", "tenant:news")]))
    world.clock.advance(days=29)
    eventually(lambda: world.events("history_pruned"))
    assert [one["actor"] for one in world.events("history_pruned", "platform:root")] == ["server"]
    kept = [edit["key"] for entry in admin.results("audit", scope="tenant:news") for edit in entry["edits"]]
    assert kept == ["page:latest"] and world.entity("page:old")
    world.gateway.get("changes", after=old).assert_error(409, "history_pruned")
    world.restart()
    ok(admin.send("GET", path("me"), Ambit_Revision=old))
    world.operate("audit", "verify")
