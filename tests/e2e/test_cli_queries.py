"""The commands explain, list, who, actions, summary and filter."""

import json
import shlex

import pytest

from server import entity, question, search

QUESTIONS = {
    "explain": "user:technician read device:freezer-1",
    "list": "user:technician read device",
    "who": "user read device:freezer-1",
    "actions": "user:technician command:freezer-1/defrost",
    "summary": "subject user:technician",
    "filter": "user:store-clerk read telemetry",
}


@pytest.fixture
def ask(ambit):
    """Runs a command line on the `fleet` preset, and expects the status."""

    def run(line, status=0):
        result = ambit(*shlex.split(line), "--preset", "fleet")
        assert result.returncode == status, result.stderr
        return result

    return run


@pytest.mark.parametrize("command, option", [
    ("explain", "--viewer"), ("list", "--within"), ("who", "--matching"), ("actions", "--context"),
    ("summary", "--type"), ("filter", "--ancestor")])
def test_help_names_the_command_its_arguments_and_its_options(ambit, command, option):
    assert f"  {command} " in ambit("--help").stdout
    result = ambit(command, "--help")
    assert (result.returncode, result.stderr) == (0, "")
    assert all(text in result.stdout for text in (f"Usage: ambit {command}", "Arguments:", "--json", option))


@pytest.mark.parametrize("line, lines", [
    ("list user:technician read device --within site:harbour --matching freezer", ["freezer-1", "freezer-2"]),
    ("list user:engineer read device --within tenant:polar --direct", ["spare"]),
    ("list user:medistore-admin read device --context mfa=true", ["vaccine-fridge"]),
    ("list user:medistore-admin read device", []),
    ("list user:contractor read device --time 2025-01-01T00:00:00Z", ["intake-pump"]),
    ("list user:technician read device --after deli-counter", ["freezer-1", "freezer-2"]),
    ("who user read device:freezer-1 --matching STORE", ["store-clerk", "store-manager"]),
    ("who user read telemetry:1 --resource-property parent=device:vaccine-fridge", ["engineer", "pharmacist"]),
    ("actions user:technician command:freezer-1/defrost", ["run", "read"]),
    ("actions user:pharmacist device:freezer-1", []),
])
def test_a_search_prints_one_result_a_line(ask, line, lines):
    result = ask(line)
    assert (result.stdout.splitlines(), result.stderr) == (lines, "")
    key = "actions" if line.startswith("actions") else "ids"
    assert json.loads(ask(line + " --json").stdout) == {key: lines, "more": False}


@pytest.mark.parametrize("command", ["list", "who", "summary"])
def test_the_advice_on_a_cut_answer_leads_to_the_rest(ask, command):
    line = f"{command} {QUESTIONS[command]}"
    first = ask(line + " --limit 2")
    assert first.stdout + ask(line + " " + first.stderr.partition("go on with ")[2]).stdout == ask(line).stdout
    key = "results" if command == "summary" else "ids"
    whole = json.loads(ask(line + " --json").stdout)[key]
    assert json.loads(ask(line + " --limit 2 --total --json").stdout) == {
        key: whole[:2], "more": True, "total": len(whole)}


@pytest.mark.parametrize("line, meant", [
    ("list user:technicain read device", "user:technician"),
    ("list user:technician read device --within site:harbor", "site:harbour"),
    ("who usr read device:freezer-1", "user"),
    ("actions user:technician device:freezer1", "device:freezer-1"),
    ("summary subject user:technicain", "user:technician"),
])
def test_a_misspelling_has_no_results_and_a_hint(ask, line, meant):
    result = ask(line)
    assert result.stdout == "" and f"`{meant}`" in result.stderr


@pytest.mark.parametrize("action, status, verdict", [("read", 0, "allow"), ("delete", 1, "deny no_grant")])
def test_explain_exits_as_check_does_and_says_what_the_server_says(ask, fleet, action, status, verdict):
    line = f"explain user:technician {action} device:freezer-1"
    asked = question("user:technician", action, "device:freezer-1")
    viewer = {**entity("user:regional-manager"), "context": {"mfa": True}}
    for flags, more in ("", {}), (" --viewer user:regional-manager --viewer-context mfa=true", {"viewer": viewer}):
        answer = fleet.answer(asked | more, "/v1/explain")
        assert ask(line + flags, status).stdout.splitlines() == [verdict, *answer["sentences"]]
        assert json.loads(ask(line + flags + " --json", status).stdout) == answer


def test_a_viewer_gets_no_hint_of_what_exists(ask):
    line = "explain user:pharmacist read device:freezer1"
    assert "device:freezer-1" in ask(line, 1).stderr
    assert ask(line + " --viewer user:pharmacist", 1).stderr == ""


def test_a_summary_prints_grants_and_rules(ask, fleet):
    line = "summary resource command:cold-room/defrost --type token"
    assert ask(line).stdout.splitlines() == [
        "token:scheduler  Defrost scheduler",
        "  deny read",
        "    grant: operate_devices at customer:freshway, to token:scheduler",
        "    rule in site:depot: none matches",
        "  allow run",
        "    grant: operate_devices at customer:freshway, to token:scheduler",
        "    rule in site:depot: allow token:scheduler on command:cold-room/defrost"]
    answer = fleet.answer(search("token", "run", "command:cold-room/defrost"), "/v1/summary/resource")
    assert json.loads(ask(line + " --json").stdout) == {**answer, "more": False}


def test_filter_prints_sql_and_then_parameters(ask, fleet):
    line = "filter user:auditor read telemetry --mapping parent=device_id --attr metric=metric --first-parameter 3"
    mapping = {"parent": "device_id", "attrs": {"metric": "metric"}}
    answer = fleet.answer(search("user:auditor", "read", "telemetry", mapping=mapping, first_parameter=3), "/v1/filter")
    assert json.loads(ask(line + " --json").stdout) == answer
    for flag, dialect in ("", "postgres"), (" --dialect sqlite", "sqlite"):
        text, parameters = ask(line + flag).stdout.splitlines()
        assert {"text": text, "parameters": json.loads(parameters)} == answer["sql"][dialect]


@pytest.mark.parametrize("mapping", ["--ancestor site=site_id", """--mapping '{"ancestors": {"site": "site_id"}}'"""])
def test_a_mapping_is_flags_or_json(ask, mapping):
    assert ask(f"filter {QUESTIONS['filter']} {mapping}").stdout == '("site_id"::text IN ($1::text))\n["harbour"]\n'


@pytest.mark.parametrize("command, more, naming", [
    ("explain", "--viewer user:pharmacist", "`decide`"),
    ("explain", "--viewer ''", "--viewer"),
    ("list", "--within harbour", "--within"),
    ("list", "--limit -1", "--limit"),
    ("who", "--limit many", "--limit"),
    ("actions", "--time soon", "--time"),
    ("summary", "--context mfa", "--context"),
    ("filter", "", "`parent`"),
    ("filter", "--ancestor site=site_id --dialect oracle", "`oracle`"),
])
def test_bad_input_exits_with_2_and_is_named(ask, command, more, naming):
    line = f"{command} {QUESTIONS[command]} {more}"
    result = ask(line, 2)
    assert result.stdout == "" and naming in result.stderr
    assert naming in json.loads(ask(line + " --json", 2).stdout)["error"]


@pytest.mark.parametrize("command", QUESTIONS)
def test_a_question_that_is_too_short_is_an_error(ask, command):
    result = ask(f"{command} user:technician", 2)
    assert result.stdout == "" and result.stderr.startswith("ambit: ")
