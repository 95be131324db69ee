"""A connection to PostgreSQL that a test can cut, in the middle of a commit if it likes."""

import re
import select
import socket
import threading
from contextlib import suppress

from postgres import HOST, USER

# In a Parse message: the statement's name, which is empty through a pooler, and its text.
COMMIT = re.compile(rb"(ambit_\d+|)\0COMMIT\0")
CUTS = ["unsent", "sent", "answered"]


class Wire:
    """Passes connections on to `target`, a Postgres, which may be changed."""

    def __init__(self, target):
        self.target = target
        # While it is clear, nothing passes and nothing closes, as with a cable that is pulled.
        self.connected = threading.Event()
        self.connected.set()
        # What to do to the next commits, one each: of CUTS, or `held` or `halved` to fall silent before or in it.
        self.plans = []
        self.spoiled = 0
        self._closed = False
        self._listener = socket.create_server((HOST, 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def url(self, *others, database="postgres"):
        hosts = ",".join(f"{HOST}:{wire.port}" for wire in (self, *others))
        return f"postgresql://{USER}:{self.target.password}@{hosts}/{database}?sslmode=disable"

    def close(self):
        self._closed = True
        self.connected.set()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._serve, args=self._listener.accept()[:1], daemon=True).start()

    def _serve(self, node):
        with suppress(OSError), node, socket.create_connection((HOST, self.target.port)) as database:
            for end in node, database:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            mark = b"\0COMMIT\0"
            while not self._closed:
                for source in select.select([node, database], [], [], 1)[0]:
                    self.connected.wait()
                    if not (data := source.recv(1 << 16)):
                        return
                    if source is node and (named := COMMIT.search(data)) and named[1]:
                        mark = named[1] + b"\0"
                    # Only a change has a key of an entity, so no other commit takes its plan.
                    if source is node and mark in data and b"user:" in data and (plan := self._take_plan()):
                        return self._spoil(plan, data, database)
                    (database if source is node else node).sendall(data)

    def _take_plan(self):
        with suppress(IndexError):
            return self.plans.pop(0)

    def _spoil(self, plan, data, database):
        database.sendall({"unsent": b"", "held": b"", "halved": data[:len(data) // 2]}.get(plan, data))
        self.spoiled += 1
        if plan == "answered":
            database.recv(1 << 16)
        while plan not in CUTS and database.recv(1 << 16):
            pass
