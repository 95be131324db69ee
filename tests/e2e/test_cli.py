import json
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT.parent / "shared" / "cases"
SYSTEMS = ["customers", "orgs", "sites", "tenants", "workgroups"]

MODEL = """
types:
  user: {principal: true}
  site: {scope: true}
  reading: {external: true, parents: [site], attrs: {level: number}}
roles:
  viewer: {permissions: [{types: [site], actions: [read]}]}
  admin:
    when: context.mfa
    unmet: mfa_required
    permissions: [{types: [reading], actions: [read], when: resource.level < 3}]
"""
DATA = """
entities: [{id: user:ana}, {id: site:north}]
grants:
  - {to: user:ana, role: viewer, until: 2999-01-01T00:00:00Z}
  - {to: user:ana, role: admin}
"""


@pytest.fixture(autouse=True)
def documents(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "model.yaml").write_text(MODEL)
    (tmp_path / "docs" / "data.yaml").write_text(DATA)


@pytest.mark.skipif(not CASES.is_dir(), reason="the shared cases are not beside the project")
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_shared_cases_pass_on_their_own_documents_and_on_the_preset(ambit, system):
    preset = ROOT / "presets" / system
    for files in [CASES / system], [preset / "model.yaml", preset / "data.yaml", CASES / system / "tests.yaml"]:
        result = ambit("test", *files)
        assert (result.returncode, result.stderr) == (0, ""), result.stdout


@pytest.mark.parametrize("source", [
    ["-f", "docs"],
    ["-f", "docs/model.yaml", "-f", "docs/data.yaml"],
    ["-f", "docs/data.yaml", "docs/model.yaml"],
    ["-f", "docs", "--file=./docs/data.yaml"],
])
def test_check_prints_the_decision_and_exits_with_it(ambit, source):
    allowed = ambit("check", *source, "user:ana", "read", "site:north")
    assert (allowed.returncode, allowed.stdout, allowed.stderr) == (0, "allow\n", "")
    denied = ambit("check", *source, "user:ana", "delete", "site:north")
    assert (denied.returncode, denied.stdout, denied.stderr) == (1, "deny no_grant\n", "")


@pytest.mark.parametrize("options, reason", [
    (["--context", "mfa=true", "--resource-property", "level=2"], "granted"),
    (["--context", '{"mfa": true}', "--resource-property", "level=3"], "no_grant"),
    (["--context", 'mfa="true"', "--resource-property", "level=2"], "mfa_required"),
])
def test_check_takes_context_and_properties(ambit, options, reason):
    result = ambit("check", "-f", "docs", "user:ana", "read", "reading:r1", "--json",
                   "--resource-property", "parent=site:north", *options)
    assert json.loads(result.stdout) == {"decision": reason == "granted", "reason": reason}


def test_check_takes_a_time(ambit):
    result = ambit("check", "-f", "docs", "--time", "3000-01-01T00:00:00Z", "user:ana", "read", "site:north")
    assert result.stdout == "deny no_grant\n"


@pytest.mark.parametrize("question, hint", [
    (["user:anna", "read", "site:north"], "did you mean `user:ana`?"),
    (["user:ana", "raed", "site:north"], "did you mean `read`?"),
    (["user:ana", "read", "site:North"], "did you mean `site:north`?"),
    (["user:ana", "read", "reading:r1"], "give it the property `parent`"),
])
def test_a_denial_of_something_unknown_comes_with_a_hint(ambit, question, hint):
    result = ambit("check", "-f", "docs", *question)
    assert result.returncode == 1 and hint in result.stderr


@pytest.mark.parametrize("arguments, cause", [
    ([], "Usage"),
    (["chekc"], "did you mean `check`?"),
    (["check", "user:ana", "read", "site:north"], "no documents were named"),
    (["check", "-f", "docs", "user:ana", "read"], "needs SUBJECT ACTION RESOURCE"),
    (["check", "-f", "docs", "ana", "read", "site:north"], "not a ref"),
    (["check", "-f", "docs", "--contxt", "a=1", "user:ana", "read", "site:north"], "did you mean `--context`?"),
    (["check", "-f", "docs", "--context", "mfa", "user:ana", "read", "site:north"], "neither KEY=VALUE"),
    (["check", "-f", "docs", "--time", "soon", "user:ana", "read", "site:north"], "RFC 3339"),
    (["check", "-f", "docs", "--time", "", "user:ana", "read", "site:north"], "RFC 3339"),
    (["filter", "-f", "docs", "user:ana", "read", "reading", "--mapping", '{"attrs": {}}', "--attr", "level=v"],
     "would replace `attrs`"),
    (["check", "-f", "docs/data.yaml", "user:ana", "read", "site:north"], "load the model's file too"),
    (["validate", "docs/model.yml"], "did you mean `model.yaml`?"),
    (["validate", "."], "the folder has no documents"),
    (["validate", "/dev/zero"], "larger than 256 MiB"),
    (["test", "docs"], "no `tests`"),
    (["init", "flete"], "did you mean `fleet`?"),
])
def test_bad_input_exits_with_2_and_names_the_cause(ambit, arguments, cause):
    result = ambit(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


@pytest.mark.parametrize("command", ["init", "validate", "test", "check", "serve"])
def test_every_command_has_help(ambit, command):
    result = ambit(command, "--help")
    assert result.returncode == 0 and "--json" in result.stdout and command in ambit("--help").stdout


def test_an_allow_that_cannot_be_written_is_an_error(ambit):
    with open("/dev/full", "w") as full:
        result = ambit("check", "-f", "docs", "user:ana", "read", "site:north",
                       capture_output=False, stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 2


def test_validate_reports_as_json(ambit, tmp_path):
    assert json.loads(ambit("validate", "docs", "--json").stdout)["grants"] == 2
    (tmp_path / "more.jsonl").write_text('{}\n{"grants": [{"to": "anyone", "role": "vewer"}]}\n')
    result = ambit("validate", "docs", "more.jsonl", "--json")
    [diagnostic] = json.loads(result.stdout)["diagnostics"]
    assert result.returncode == 2
    assert [diagnostic[key] for key in ("file", "line", "help")] == ["more.jsonl", 2, "did you mean `viewer`?"]


def test_warnings_fail_validation_only_when_strict(ambit):
    rule = "rules: [{at: site:north, effect: deny, who: anyone, actions: all, resource: 'reading:*'}]"
    result = ambit("validate", "docs", "/dev/stdin", input=rule)
    assert result.returncode == 0 and "switched off" in result.stderr
    assert ambit("validate", "--strict", "docs", "/dev/stdin", input=rule).returncode == 2


def test_each_kind_of_test_can_fail_and_says_how(ambit, tmp_path):
    (tmp_path / "tests.yaml").write_text("""tests:
  - {name: fine, subject: user:ana, resource: site:north, allow: [read]}
  - {name: one, subject: user:ana, resource: site:north, allow: [delete], deny: [read, move], reason: sealed}
  - {name: list, subject: user:ana, action: read, list: site, expect: [south]}
  - {name: who, resource: site:north, action: read, who: user, expect: []}
""")
    result = ambit("test", "docs", "tests.yaml")
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        "tests.yaml:3: FAILED one",
        "  `delete` should be allowed, but is denied with `no_grant`",
        "  `read` should be denied, but is allowed",
        "  `move` should be denied with `sealed`, but is denied with `no_grant`",
        "tests.yaml:4: FAILED list",
        "  the answer lacks `south`",
        "  the answer should not have `north`",
        "tests.yaml:5: FAILED who",
        "  the answer should not have `ana`",
        "1 passed, 3 failed",
    ]


@pytest.mark.parametrize("preset", ["fleet", *SYSTEMS])
def test_init_writes_a_preset_whose_tests_pass(ambit, tmp_path, preset):
    assert preset in ambit("init", "--list").stdout
    assert ambit("init", preset, "new/folder").returncode == 0
    for original in (ROOT / "presets" / preset).iterdir():
        assert (tmp_path / "new" / "folder" / original.name).read_bytes() == original.read_bytes()
    assert ambit("test", "new/folder").returncode == 0


def test_init_replaces_nothing_unless_forced(ambit, tmp_path):
    assert ambit("init", "fleet", "docs").returncode == 2
    assert (tmp_path / "docs" / "model.yaml").read_text() == MODEL
    assert not (tmp_path / "docs" / "tests.yaml").exists()
    assert ambit("init", "fleet", "docs", "--force").returncode == 0
    assert (tmp_path / "docs" / "model.yaml").read_text() != MODEL
