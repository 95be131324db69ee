"""A store in a test's folder, and the operator's commands on it."""

import http.client
import json
import sqlite3
import time
from contextlib import closing

import psycopg2
import pytest

from backends import Place
from server import PATIENCE, SINGLE, question

MODEL = """
types:
  user: {principal: true, parents: [platform, site]}
  site: {scope: true}
  device: {parents: [site], attrs: {model: string, level: number}}
roles:
  admin: {permissions: [{types: all, actions: all}], assigns: all}
  viewer: {permissions: [{types: [device], actions: [read]}]}
entities:
  - {id: user:root}
  - {id: user:ana}
  - {id: site:north}
  - {id: site:south}
  - {id: device:d1, parent: site:north, name: Pump, attrs: {model: p1, level: 3}}
grants:
  - {to: user:root, role: admin}
  - {to: user:ana, role: viewer, at: site:north}
"""
TABLES = ["head", "records", "entries", "lines", "scope_lines", "receipts", "account_rows"]
ANA_VIEWS = {"to": "user:ana", "role": "viewer", "at": "site:north"}


class Store:
    def __init__(self, ambit, path, url=""):
        self.ambit = ambit
        self.path = path
        self.place = Place(path, url)
        self.file = path / "ambit.db"

    def run(self, command, *arguments, **options):
        return self.ambit(*command.split(), *self.place.arguments, *arguments, **options)

    def output(self, command, *arguments, **options):
        result = self.run(command, *arguments, **options)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def lines(self, command, *arguments):
        return [json.loads(line) for line in self.output(command, *arguments).split("\n")[:-1]]

    def change(self, **body):
        return json.loads(self.output("change", "-", "--json", input=json.dumps(body)))

    def token(self, principal="user:root"):
        return self.output("token create", principal).strip()

    def records(self, kind):
        return [record for line in self.lines("export") for record in line.get(kind, [])]

    def sql(self, statement, *values):
        """Goes behind Ambit's back."""
        with closing(sqlite3.connect(self.file, isolation_level=None)) as database:
            return database.execute(statement, values).fetchall()

    def files(self):
        """Or, of a database, its rows."""
        if self.place.url:
            with closing(psycopg2.connect(self.place.url)) as database, database.cursor() as cursor:
                parts = ", ".join(f"(SELECT string_agg(t::text, '') FROM ambit.{table} t)" for table in TABLES)
                cursor.execute(f"SET LOCAL bytea_output = 'escape'; SELECT {parts}")
                return {table: (text or "").encode() for table, text in zip(TABLES, cursor.fetchone())}
        return {path.name: path.read_bytes() for path in self.path.iterdir()}


@pytest.fixture
def store(ambit, new_place, tmp_path):
    (tmp_path / "model.yaml").write_text(MODEL)
    made = Store(ambit, tmp_path / "data", new_place().url)
    made.output("import", "model.yaml")
    return made


def devices(count, prefix="bulk"):
    return [{"id": f"device:{prefix}-{n}", "parent": "site:south"} for n in range(count)]


def post(server, token, path, body, **headers):
    """The status and the JSON of the reply."""
    with closing(http.client.HTTPConnection(*server.address, timeout=PATIENCE)) as connection:
        headers |= {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        connection.request("POST", path, json.dumps(body), headers)
        response = connection.getresponse()
        return response.status, json.loads(response.read())


def decision(server, token, *asked, **headers):
    """True or false, or the status of a reply that is no decision."""
    status, reply = post(server, token, SINGLE, question(*asked), **headers)
    return reply["decision"] if status == 200 else status


def metrics_of(server, token):
    """Each figure by its name, with its labels as they are written."""
    reply = server.request("GET", "/metrics", headers={"Authorization": f"Bearer {token}"})
    assert reply.status == 200, reply.body
    lines = [line.rpartition(" ") for line in reply.body.decode().splitlines() if not line.startswith("#")]
    return {name: float(value) for name, _, value in lines}


def eventually(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
