"""What Ambit makes of a store that was changed behind its back."""

import hashlib
import json
import sqlite3
import stat
import struct
from contextlib import closing
from pathlib import Path

import pytest

from stores import ANA_VIEWS, Store, devices

COMMANDS = [["check", "user:ana", "read", "device:d1"], ["import", "model.yaml"], ["export"],
            ["token create", "user:ana"], ["serve", "--listen", "127.0.0.1:0"]]


@pytest.fixture
def history(store):
    """Four entries, of which the index has two."""
    store.change(put={"entities": devices(600)})
    store.change(delete={"grants": [ANA_VIEWS]})
    store.token()
    return store


def verdict(store, *arguments):
    result = store.run("audit verify", "--json", *arguments)
    reply = json.loads(result.stdout)
    assert result.returncode == (0 if reply["valid"] else 1)
    return reply


def chain(store):
    """The hashes, computed as docs/store.md says."""
    def encode(field):
        return struct.pack(">q", field) if isinstance(field, int) else encode(len(field.encode())) + field.encode()

    hashes = [bytes(32)]
    for entry in store.sql("SELECT number, first_line, last_line, time, actor, admin_area, refusal, attempt "
                           "FROM entries"):
        lines = store.sql("SELECT number, ifnull(kind, 255), key, json_before, json_after, scopes, implied "
                          "FROM lines WHERE number BETWEEN ? AND ?", *entry[1:3])
        fields = b"".join(encode(field) for row in [entry, *lines] for field in row)
        hashes.append(hashlib.sha256(hashes[-1] + fields).digest())
    return hashes[1:]


@pytest.mark.sqlite_only
def test_the_head_is_the_documented_hash(history):
    hashes = chain(history)
    reply = verdict(history)
    assert (reply["valid"], reply["entries"], reply["head"]) == (True, 4, hashes[-1].hex())
    assert hashes[-1].hex() in history.output("audit verify", "--head", hashes[1].hex())


def test_a_store_of_the_first_format_opens_and_takes_changes(ambit, tmp_path):
    old = Store(ambit, tmp_path)
    with closing(sqlite3.connect(old.file)) as database:
        database.executescript(Path(__file__).with_name("format-1.sql").read_text())
    assert old.output("check", "user:ana", "read", "device:d1") == "allow\n"
    old.output("token revoke", "ambit_cf3c8ac691f0b5dd_fR6TOt0YY3oZthYwXivDEQkFLj2xtiL6vw6HArgSowM")
    assert old.change(delete={"entities": ["site:north"]}, cascade=True)["deleted"] == 4
    assert verdict(old)["valid"]


@pytest.mark.parametrize("table, number", [("entries", 3), ("lines", 12)])
@pytest.mark.sqlite_only
def test_an_edit_to_any_column_of_the_log_is_found(history, table, number):
    original = history.file.read_bytes()
    for _, column, kind, *_ in history.sql(f"PRAGMA table_info({table})"):
        history.file.write_bytes(original)
        value = {"INTEGER": f"{column} + {1000 if column == 'number' else 1}", "TEXT": f"{column} || 'x'",
                 "BLOB": "randomblob(32)"}[kind]
        history.sql(f"UPDATE {table} SET {column} = {value} WHERE number = ?", number)
        assert not verdict(history)["valid"], column


@pytest.mark.parametrize("statements, naming", [
    (["DELETE FROM entries WHERE number = 1"], "entry 1 is missing"),
    (["DELETE FROM entries WHERE number = 3"], "entry 3 is missing"),
    (["DELETE FROM lines WHERE number = 100"], "entry 2 does not match"),
    (["DELETE FROM entries WHERE number = 4", "DELETE FROM lines WHERE kind = 5", "DELETE FROM records WHERE kind = 5"],
     "tail was cut"),
    (["UPDATE head SET entry = 3"], "the head is not"),
    (["UPDATE head SET entry = 1 << 60"], "entry 5 is missing"),
    (["UPDATE head SET checksum = 1"], "checksum"),
    (["DELETE FROM head"], "head is missing"),
    (["DELETE FROM scope_lines WHERE scope = 'site:south' AND entry = 2"], "hides entry 2 from `site:south`"),
    (["UPDATE head SET indexed_entry = 4"], "hides entry 3"),
    (["UPDATE records SET json = replace(json, 'root', 'ana') WHERE kind = 5"], "differs from the log"),
    (["UPDATE records SET born = 4 WHERE key = 'site:south'"], "`site:south` differs"),
    (["DELETE FROM records WHERE key = 'device:d1'"], "`device:d1` is in the log, but is not stored"),
    (["INSERT INTO records VALUES (2, 'user:eve', '{\"id\":\"user:eve\"}', 1)"], "`user:eve` is stored, but not by"),
    (["DROP TABLE lines"], "no such table"),
])
@pytest.mark.sqlite_only
def test_tampering_is_named(history, statements, naming):
    for statement in statements:
        history.sql(statement)
    result = history.run("audit verify")
    assert result.returncode == 1
    assert naming in result.stdout


@pytest.mark.sqlite_only
def test_a_log_that_was_hashed_anew_is_found_by_an_earlier_head(history):
    head = verdict(history)["head"]
    history.sql("UPDATE entries SET actor = 'user:ana' WHERE number = 3")
    for number, digest in enumerate(chain(history), 1):
        history.sql("UPDATE entries SET hash = ? WHERE number = ?", digest, number)
    history.sql("UPDATE head SET hash = ?1, change_hash = ?1", digest)
    assert verdict(history)["valid"]
    assert "no entry has the hash" in verdict(history, "--head", head)["faults"][0]


def overwrite(store, change):
    store.file.write_bytes(change(store.file.read_bytes()))


def foreign(store):
    store.file.unlink()
    store.sql("CREATE TABLE notes (text)")


def ruin_records(store):
    [(page,)] = store.sql("SELECT rootpage FROM sqlite_schema WHERE name = 'records'")
    overwrite(store, lambda data: data[:(page - 1) * 4096] + b"\xff" * 4096 + data[page * 4096:])


@pytest.mark.parametrize("spoil, naming", [
    (lambda store: store.sql("PRAGMA user_version = 1000"), "newer version"),
    (foreign, "no store of Ambit's"),
    (lambda store: overwrite(store, lambda data: b"name,id\n" * 1000), "not a database"),
    (lambda store: overwrite(store, lambda data: b""), "empty"),
    (lambda store: overwrite(store, lambda data: data[:len(data) // 2]), "damaged"),
    (lambda store: overwrite(store, lambda data: data.replace(b'"site:north"}', b'"site:south"}')), "damaged"),
    (ruin_records, "damaged"),
], ids=["newer", "foreign", "text", "empty", "cut", "altered", "overwritten"])
@pytest.mark.sqlite_only
def test_a_store_that_cannot_be_trusted_is_refused_untouched(store, spoil, naming):
    spoil(store)
    before = store.files()
    for command in COMMANDS:
        result = store.run(*command)
        assert (result.returncode, result.stdout) == (2, ""), command
        assert naming in result.stderr, command
    assert store.run("audit verify").returncode == (2 if naming == "newer version" else 1)
    assert store.files() == before


def test_a_backup_is_one_private_file_that_restores_everything(history, ambit, tmp_path):
    head = json.loads(history.output("backup", "saved/b.db", "--json"))["head"]
    backup = tmp_path / "saved" / "b.db"
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    content = backup.read_bytes()
    backup.chmod(0o400)
    restored = Store(ambit, tmp_path / "restored")
    assert head in restored.output("restore", backup)
    assert list(backup.parent.iterdir()) == [backup] and backup.read_bytes() == content
    assert list(restored.files()) == ["ambit.db"]
    for command in "export", "audit list", "token list":
        assert restored.output(command) == history.output(command)
    restored.change(delete={"entities": ["device:d1"]})
    assert verdict(restored, "--head", head)["valid"]


@pytest.mark.sqlite_only
def test_nothing_is_overwritten_unasked(store, ambit, tmp_path):
    store.output("backup", "b.db")
    old = store.output("export")
    store.change(delete={"entities": ["device:d1"]})
    new, before = store.output("export"), store.files()
    for arguments in (["backup", "b.db"], ["backup", "data"], ["backup", "--force", "data/ambit.db"],
                      ["backup", "--force", "data/ambit.db-wal"], ["restore", "b.db"],
                      ["restore", "--force", "model.yaml"], ["restore", "--force", "absent.db"]):
        assert store.run(*arguments).returncode == 2, arguments
    assert store.files() == before

    previous = json.loads(store.output("restore", "b.db", "--force", "--json"))["previous"]
    assert store.output("export") == old
    store.output("restore", previous, "--force")
    assert store.output("export") == new


@pytest.mark.sqlite_only
def test_a_backup_that_fails_its_verification_is_not_restored(store, ambit, tmp_path):
    store.output("backup", "b.db")
    (tmp_path / "b.db").write_bytes((tmp_path / "b.db").read_bytes().replace(b"Pump", b"Pomp"))
    before = store.files()
    for folder in "data", "new/data":
        result = ambit("restore", "--data", folder, "--force", "b.db")
        assert result.returncode == 2 and "entry 1 does not match" in result.stderr
    assert store.files() == before
    assert not (tmp_path / "new").exists()
