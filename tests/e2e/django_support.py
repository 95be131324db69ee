"""Starts the site in `django_host/` on loopback, and visits it."""

import http.client
import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import quote, urlencode

from python_support import SOURCE
from server import PATIENCE, Reply, first_line

COMMAND = [sys.executable, "-m", "django_host"]
OWN_USERS = {"USER_ID_FIELD": "username", "SECOND_FACTOR_CHECK": "django_host.urls.second_factor",
             "SECOND_FACTOR_URL": "/set-up"}
ACCOUNTS = {"IDENTITY": "ambit.django.identity.ambit_account", "SECOND_FACTOR_URL": "/set-up"}


class Visit:
    """A browser: it keeps cookies, and follows no redirect."""

    def __init__(self, host):
        self.host, self.cookies = host, {}

    def send(self, method, target, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.host.port, timeout=PATIENCE)
        jar = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        connection.request(method, target, body, {"Cookie": jar} | headers)
        response = connection.getresponse()
        reply = Reply(response.status, response.headers, response.read())
        connection.close()
        for line in reply.headers.get_all("Set-Cookie", []):
            self.cookies |= {name: cookie.value for name, cookie in SimpleCookie(line).items()}
        return reply

    def get(self, path, **query):
        return self.send("GET", quote(path) + ("?" + urlencode(query) if query else ""))

    def post(self, path, body=None):
        return self.send("POST", quote(path), json.dumps(body))

    def submit(self, target, **fields):
        return self.send("POST", target, urlencode({"csrfmiddlewaretoken": self.cookies.get("csrftoken"), **fields}),
                         **{"Content-Type": "application/x-www-form-urlencoded"})

    def render(self, template):
        reply = self.send("POST", "/template", template.encode())
        assert reply.status == 200, self.host.log()
        return reply.body.decode()

    def outcome(self, path, **query):
        """The status, or the path to which it redirects."""
        reply = self.get(path, **query)
        return reply.headers["Location"].partition("?")[0] if reply.status == 302 else reply.status


class Host:
    def __init__(self, port, log):
        self.port, self._log = port, log

    def log(self):
        return os.pread(self._log.fileno(), 1 << 20, 0).decode()

    def visit(self, name=None, second_factor=None):
        """As that user of the host's own, if one is named."""
        visit = Visit(self)
        if name:
            assert visit.post("/log-in", {"name": name, "second_factor": second_factor}).status == 200, self.log()
        return visit


def environment(ambit, database):
    return os.environ | {"PYTHONPATH": f"{SOURCE}:{Path(__file__).parent}",
                         "HOST_SETTINGS": json.dumps({"AMBIT": ambit, "DATABASES": {"default": database}})}


def reaching(deployment):
    return {"URL": deployment.server.announced["url"], "TOKEN": deployment.gateway.token, "TIMEOUT": PATIENCE}


@contextmanager
def django_host(ambit, database=None):
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        database = database or {"ENGINE": "django.db.backends.sqlite3", "NAME": f"{folder}/host.db"}
        with subprocess.Popen(COMMAND, env=environment(ambit, database), stdout=subprocess.PIPE, stderr=log) as process:
            try:
                host = Host(int(first_line(process) or 0), log)
                assert host.port, host.log()
                yield host
            finally:
                process.kill()
