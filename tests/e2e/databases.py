"""Real databases, on which the tests run filters."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import psycopg2
import pytest


class Database:
    def __init__(self, dialect: str, connection: Any) -> None:
        self.dialect = dialect
        self.cursor = connection.cursor()

    def run(self, statement: str, *parameters: Any) -> list[Any]:
        """Has the database bind the parameters, and gives the first column of the rows."""
        if self.dialect == "sqlite":
            return [row[0] for row in self.cursor.execute(statement, parameters)]
        self.cursor.execute(f"DEALLOCATE ALL; PREPARE statement AS {statement}")
        self.cursor.execute("EXECUTE statement" + (" %s" if parameters else ""), [parameters] if parameters else None)
        return [row[0] for row in self.cursor]

    def create(self, table: str, columns: list[str], rows: list[tuple[Any, ...]]) -> None:
        self.cursor.execute(f"CREATE TEMPORARY TABLE {table} ({', '.join(name + ' text' for name in columns)})")
        marks = ", ".join(["?" if self.dialect == "sqlite" else "%s"] * len(columns))
        self.cursor.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)


@pytest.fixture(params=["sqlite", "postgres"])
def database(request: pytest.FixtureRequest) -> Iterator[Database]:
    """An empty database. The test runs twice: on SQLite and on PostgreSQL."""
    if request.param == "sqlite":
        connection = sqlite3.connect(":memory:")
    else:
        connection = psycopg2.connect(request.getfixturevalue("postgres").url(), hostaddr="", client_encoding="UTF8")
    with closing(connection):
        yield Database(request.param, connection)
