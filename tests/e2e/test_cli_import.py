import json
import os
import pty
import select
import stat
import subprocess
from pathlib import Path

import pytest

from server import PATIENCE
from stores import ANA_VIEWS, MODEL, Store, devices

PRESETS = Path(__file__).resolve().parents[2] / "presets"


def decisions(summary):
    return [(entry["type"], entry["id"], action["action"], action["reason"])
            for entry in json.loads(summary)["results"] for action in entry["actions"]]


@pytest.mark.parametrize("preset", sorted(path.name for path in PRESETS.iterdir()))
def test_export_then_import_gives_the_same_answers(ambit, tmp_path, preset):
    first, second = Store(ambit, tmp_path / "first"), Store(ambit, tmp_path / "second")
    first.output("import", "--preset", preset)
    exported = first.output("export")
    (tmp_path / "export.jsonl").write_text(exported)
    second.output("import", "export.jsonl")
    assert second.output("export") == exported
    assert ambit("test", "export.jsonl", PRESETS / preset / "tests.yaml").returncode == 0

    principals = [name for line in first.lines("export") for name, body in line.get("types", {}).items()
                  if body.get("principal")]
    subjects = [entity["id"] for entity in first.records("entities") if entity["id"].split(":")[0] in principals]
    allowed = 0
    for subject in subjects:
        asked = ["subject", subject, "--json", "--context", "mfa=true", "--time", "2026-01-01T00:00:00Z"]
        expected = decisions(ambit("summary", "--preset", preset, *asked).stdout)
        stored = decisions(second.output("summary", *asked))
        assert stored == expected
        allowed += len(stored)
    assert allowed > 0


def test_importing_the_same_again_writes_nothing(store):
    before = store.output("audit list")
    for source in ["model.yaml"], ["-"]:
        reply = json.loads(store.output("import", "--json", *source, input=store.output("export")))
        assert (reply["created"], reply["updated"], reply["deleted"]) == (0, 0, 0)
    assert store.output("audit list") == before


def test_facts_update_the_fields_that_they_give_and_roles_are_replaced(store, tmp_path):
    (tmp_path / "more.yaml").write_text("""
roles:
  admin: {permissions: [{types: all, actions: [read]}]}
entities:
  - {id: device:d1, attrs: {model: null, level: 4}, groups: }
tests:
  - {name: ignored, subject: user:nobody, resource: device:absent, allow: [read]}
""")
    assert "updated 2 " in store.output("import", "more.yaml")
    updated = {"id": "device:d1", "parent": "site:north", "name": "Pump", "attrs": {"level": 4}}
    assert updated in store.records("entities")
    assert {"roles": {"admin": {"permissions": [{"types": "all", "actions": ["read"]}]}}} in store.lines("export")


@pytest.mark.parametrize("text, naming", [
    ("entities: [{id: device:ok, parent: site:north}]\ngrants: [{to: user:ana, role: veiwer}]", "bad.yaml:2:"),
    ("entities: [{id: user:bo}, {id: user:bo}]", "duplicate"),
    ("entities: [{id: user:bo, parnet: site:north}]", "parnet"),
    ("entities: [3]", "must be a map"),
    ("types: {device: {parents: [user]}}", "device"),
    ("entities: [", "bad.yaml:"),
])
def test_a_bad_import_names_the_cause_and_changes_nothing(store, ambit, tmp_path, text, naming):
    (tmp_path / "bad.yaml").write_text(text)
    before = store.output("export"), store.output("audit list")
    result = store.run("import", "bad.yaml")
    assert (result.returncode, result.stdout) == (2, "")
    assert naming in result.stderr
    assert (store.output("export"), store.output("audit list")) == before

    (tmp_path / "empty").mkdir()
    for folder in "new/deep/data", "empty":
        assert ambit("import", "--data", folder, "model.yaml", "bad.yaml").returncode == 2
    assert not (tmp_path / "new").exists()
    assert list((tmp_path / "empty").iterdir()) == []


def test_a_dry_run_says_who_would_gain_and_changes_nothing(store, ambit, tmp_path):
    (tmp_path / "more.yaml").write_text("entities: [{id: user:bo}]\ngrants: [{to: user:bo, role: viewer}]")
    before = store.files()
    assert "user:bo" in store.output("import", "--dry-run", "more.yaml")
    groups = json.loads(store.output("import", "--dry-run", "--json", "more.yaml"))["preview"]["groups"]
    assert ("gain", "device", ["read"]) in [(g["effect"], g["resource_type"], g["actions"]) for g in groups]
    assert store.files() == before
    assert ambit("import", "--data", "new", "--dry-run", "model.yaml").returncode == 0
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("folder", ["data/", "./a/../b", "file:odd?mode=memory", "sp ace/é"])
def test_a_store_is_private_wherever_it_is(ambit, tmp_path, folder):
    (tmp_path / "a").mkdir()
    assert ambit("import", "--data", folder, "--preset", "fleet", preexec_fn=lambda: os.umask(0)).returncode == 0
    assert stat.S_IMODE((tmp_path / folder).stat().st_mode) == 0o700
    modes = {path.name: stat.S_IMODE(path.stat().st_mode) for path in (tmp_path / folder).iterdir()}
    assert modes == {"ambit.db": 0o600}
    assert ambit("validate", "--data", folder).returncode == 0


def test_csv_goes_in_beside_documents_and_comes_out_again(ambit, tmp_path):
    (tmp_path / "model.yaml").write_text(MODEL)
    (tmp_path / "devices.csv").write_text("Id;Parent;Name;Note\nd2;site:south;=1+1;x\n")
    first, second = Store(ambit, tmp_path / "first"), Store(ambit, tmp_path / "second")
    first.output("import", "devices.csv", "model.yaml", "--type", "device", "--ignore-column", "Note")
    assert {"id": "device:d2", "parent": "site:south", "name": "=1+1"} in first.records("entities")
    (tmp_path / "types.jsonl").write_text("".join(
        json.dumps(line) + "\n" for line in first.lines("export") if "types" in line or "roles" in line))
    for table in "entities", "grants":
        (tmp_path / f"{table}.csv").write_bytes(first.output("export", "--csv", table, text=False))
    second.output("import", "types.jsonl", "entities.csv", "grants.csv")
    assert second.output("export") == first.output("export")
    assert first.run("export", "--csv", "rules").returncode == 2


def test_a_csv_file_in_a_folder_is_not_passed_over_in_silence(store, tmp_path):
    (tmp_path / "more.csv").write_text("id\nuser:bo\n")
    assert "more.csv: warning: the file was not imported" in store.run("import", ".").stderr
    assert store.run("import", ".", "more.csv").stderr == ""


def test_long_work_shows_progress_on_a_terminal_only(store, binary):
    screen, terminal = pty.openpty()
    with subprocess.Popen([binary, "import", *store.place.arguments, "-"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=terminal) as process:
        shown = b""
        while b"Reading" not in shown:
            assert select.select([screen], [], [], PATIENCE)[0]
            shown += os.read(screen, 1000)
        output, _ = process.communicate(json.dumps({"entities": devices(5)}).encode(), timeout=PATIENCE)
    os.close(screen)
    os.close(terminal)
    assert output.startswith(b"created 5 records")
    assert store.run("import", "-", input=json.dumps({"entities": devices(5000)})).stderr == ""


def test_change_deletes_and_names_its_file_in_errors(store, tmp_path):
    (tmp_path / "change.json").write_text(json.dumps({"delete": {"grants": [ANA_VIEWS]}}), encoding="utf-16")
    assert "lose" in store.output("change", "change.json", "--dry-run")
    assert ANA_VIEWS in store.records("grants")
    assert "deleted 1;" in store.output("change", "change.json")
    assert ANA_VIEWS not in store.records("grants")

    (tmp_path / "bad.json").write_text('{"put": {"entities": [\n{"id": "device:d2", "parent": "site:nort"}]}}')
    result = store.run("change", "bad.json")
    assert result.returncode == 2 and "bad.json:2:" in result.stderr
    result = store.run("change", "-", input=json.dumps({"if_revision": "0-0000000000000000"}))
    assert result.returncode == 2 and "if_revision" in result.stderr
