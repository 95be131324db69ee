import csv
import io
import json

import pytest

PRESETS = ["customers", "fleet", "orgs", "sites", "tenants", "workgroups"]
MODEL = """
types:
  site: {scope: true}
  user: {principal: true, parents: [site], attrs: {level: number}}
  team: {parents: [site], members: [user]}
roles:
  viewer: {permissions: [{types: [site], actions: [read]}]}
entities: [{id: site:a}, {id: team:ops, parent: site:a}]
"""


@pytest.fixture
def run(ambit, tmp_path):
    """Runs a command on one store. Keywords are CSV files to write and to name."""
    (tmp_path / "model.yaml").write_text(MODEL)

    def on_store(*arguments, status=0, **files):
        for name, content in files.items():
            (tmp_path / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        done = ambit(*arguments, *(f"{name}.csv" for name in files), "--data", "data")
        assert done.returncode == status, done.stderr
        return done

    return on_store


def records(done, part):
    return [one for line in done.stdout.splitlines() for one in json.loads(line).get(part, [])]


def test_three_tables_and_their_model_go_in_together(run):
    run("import", "model.yaml",
        grants="Access, by team\r\n\r\nTo\tRole\tAt\tUntil\r\n"
               "team:ops\tviewer\tsite:a\t31/01/2999\r\n".encode("utf-16"),
        members="Group,Member\nteam:ops,user:zoë\n",
        users="sep=;\nType;ID;Parent;Level;;\nuser;zoë;site:a;2,5;;\n".encode("cp1252"))
    run("check", "user:zoë", "read", "site:a")
    assert records(run("export"), "grants")[0]["until"] == "2999-01-31T00:00:00Z"
    assert {"id": "user:zoë", "parent": "site:a", "attrs": {"level": 2.5}, "groups": ["team:ops"]} in records(
        run("export"), "entities")


@pytest.mark.parametrize("text, message, option", [
    ("to,role,at,until\nteam:ops,viewer,site:a,03/04/2999\n", "table.csv:2:4: `03/04/2999`", ["--dates", "dmy"]),
    ('id,parent,level\nuser:a,site:a,"1,234"\n', "table.csv:2:3: `1,234`", ["--decimal", "point"]),
    ("id,parent\nuser:1.23E+15,site:a\n", "table.csv:2:1: `user:1.23E+15`", ["--verbatim"]),
    ("id,parent,Disabled\nuser:a,site:a,x\n", "table.csv:1:3: the column `Disabled`", ["--ignore-column", "3"]),
    ("id,parent\nana,site:a\n", "table.csv:2:1: `ana`", ["--type", "user"]),
    ("id,parent\nuser:Иван,site:a\n".encode("cp1251"), "the encoding is unclear", ["--encoding", "cp1251"]),
    ("id^parent\nuser:a^site:a\n", "is a header", ["--separator", "^"]),
    ("id,parent,name\nteam:ops,,Ops\n", "table.csv:2:2: `parent` is blank", ["--blank", "keep"]),
])
def test_an_ambiguous_file_changes_nothing_until_the_option_that_it_names_is_given(run, text, message, option):
    run("import", "model.yaml")
    before = run("export").stdout
    refused = run("import", table=text, status=2)
    assert message in refused.stderr and option[0] in refused.stderr
    assert run("export").stdout == before
    run("import", *option, table=text)
    assert run("export").stdout != before


def test_a_fault_against_the_model_has_its_row_and_column(run):
    done = run("import", "model.yaml", status=2, table='id,name,parent\nuser:a,"A\nB",site:a\nuser:b,B,site:b\n')
    assert "table.csv:3:3:" in done.stderr


def test_only_the_columns_of_the_file_are_updated_and_a_blank_reopens_nothing(run):
    run("import", "model.yaml", users="id,parent,name,active,level\nuser:a,site:a,A,no,1\n")
    run("import", users="id,active\nuser:a,\n", status=2)
    run("import", "--blank", "clear", users="id,name,level\nuser:a,B,\n")
    assert {"id": "user:a", "parent": "site:a", "name": "B", "active": False} in records(run("export"), "entities")


def test_what_is_assumed_is_said(run):
    text = "to,role,at,until\nteam:ops,viewer,site:a,2999-01-01\nanyone,viewer,site:a,\n"
    warnings = run("import", "model.yaml", grants=text).stderr
    assert "read as UTC" in warnings and "never ends" in warnings


@pytest.mark.parametrize("preset", PRESETS)
def test_an_export_imports_to_the_same_records(run, ambit, tmp_path, preset):
    run("import", "--preset", preset)
    whole = run("export").stdout
    lines = [line for line in whole.splitlines() if not {"entities", "grants"} & set(json.loads(line))]
    (tmp_path / "rest.jsonl").write_text("\n".join(lines))
    tables = {table: run("export", "--csv", table).stdout for table in ("entities", "grants", "memberships")}
    run("import", **tables)
    assert run("export").stdout == whole

    done = ambit("import", "--data", "copy", "rest.jsonl", "entities.csv", "grants.csv", "memberships.csv")
    assert done.returncode == 0, done.stderr
    assert ambit("export", "--data", "copy").stdout == whole


def test_an_export_carries_no_formula(run, tmp_path):
    names = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "a;=1", "a\n=1", '"=1', "'=1"]
    users = [{"id": f"user:{n}", "parent": "site:a", "name": name, "attrs": {"level": -n}}
             for n, name in enumerate(names)]
    (tmp_path / "users.json").write_text(json.dumps({"entities": users}))
    run("import", "model.yaml", "users.json")
    text, whole = run("export", "--csv", "entities").stdout, run("export").stdout
    for separator in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert len(cells) > len(names)
        assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []
    run("import", entities=text)
    assert run("export").stdout == whole
