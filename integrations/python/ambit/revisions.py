"""The revision that a client's requests must see."""

import re
import threading
import time

# Nodes lag by far less. Without an end, a revision that a restore undid would be refused for ever.
REMEMBER_SECONDS = 60


def number_of(revision: str) -> int:
    found = re.fullmatch(r"([0-9]{1,20})-[0-9a-f]{1,64}", revision)
    if not found:
        raise ValueError(f"a revision comes from a reply of Ambit's, but this is {revision!r:.100}")
    return int(found[1])


def newest(*revisions: str | None) -> str | None:
    known = [revision for revision in revisions if revision]
    return max(known, key=number_of) if known else None


class LastWrite:
    """The newest revision that it was told of, for `REMEMBER_SECONDS`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._held: tuple[str | None, float] = (None, 0)

    @property
    def revision(self) -> str | None:
        revision, until = self._held
        return revision if time.monotonic() < until else None

    def note(self, revision: str) -> None:
        with self._lock:
            if newest(revision, self.revision) == revision:
                self._held = (revision, time.monotonic() + REMEMBER_SECONDS)
