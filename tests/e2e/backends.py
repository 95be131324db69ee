"""Where the tests' stores are. `pytest --store postgres`, or `pgbouncer`, runs the tests of stores again there."""

import itertools
import shutil
import subprocess
from contextlib import closing, nullcontext
from dataclasses import dataclass
from pathlib import Path

import psycopg2
import pytest

import postgres as throwaway


@dataclass
class Place:
    """Of a store: in the database if there is one, and otherwise in the folder."""

    folder: Path
    url: str = ""

    @property
    def arguments(self):
        return ["--database", self.url] if self.url else ["--data", self.folder]


def pytest_addoption(parser):
    parser.addoption("--store", choices=["sqlite", "postgres", "pgbouncer"], default="sqlite")


def pytest_configure(config):
    config.addinivalue_line("markers", "sqlite_only: it is about the files of a store")
    config.addinivalue_line("markers", "postgres_only: it is about a store in PostgreSQL")


def pytest_collection_modifyitems(config, items):
    def is_wanted(item):
        if config.getoption("store") == "sqlite":
            return not item.get_closest_marker("postgres_only")
        return "new_place" in item.fixturenames and not item.get_closest_marker("sqlite_only")

    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


@pytest.fixture(scope="session")
def postgres():
    with throwaway.postgres(fsync="off") as server:
        yield server


@pytest.fixture(scope="session")
def url_start(request):
    """To which a database's name is added. None for SQLite."""
    kind = request.config.getoption("store")
    server = None if kind == "sqlite" else request.getfixturevalue("postgres")
    with throwaway.pgbouncer(server) if kind == "pgbouncer" else nullcontext(server and server.socket_url("")) as start:
        yield start


@pytest.fixture(scope="session")
def empty_database(postgres):
    """Gives the name of the one with that number. They are used again, since that is quicker than making one."""
    made = set()

    def run(database, statement):
        with closing(psycopg2.connect(postgres.socket_url(database))) as connection:
            connection.autocommit = True
            connection.cursor().execute(statement)

    def empty(number):
        name = f"test_{number}"
        if name not in made:
            run("postgres", f"CREATE DATABASE {name}")
            made.add(name)
        run(name, "DROP SCHEMA IF EXISTS ambit CASCADE")
        return name

    return empty


@pytest.fixture
def new_place(request, binary, url_start, tmp_path_factory):
    """Makes a place for a store, which is empty or has a copy of the one in the folder `original`."""
    numbers = itertools.count()

    def make(original=None):
        place = Place(tmp_path_factory.mktemp("store") / "data")
        if url_start:
            place.url = url_start + request.getfixturevalue("empty_database")(next(numbers))
        if original and url_start:
            subprocess.check_output([binary, "migrate", "--data", original, *place.arguments])
        elif original:
            shutil.copytree(original, place.folder)
        return place

    return make
