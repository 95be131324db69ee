"""What the clients of a cluster saw, and the promises that it is held to against the final log."""

from bisect import bisect
from dataclasses import dataclass, field
from itertools import accumulate

KEEPERS = 2
# Seconds. The nodes' --max-staleness-ms.
STALENESS = 2


def number(revision):
    return int(revision.partition("-")[0])


@dataclass(frozen=True)
class Write:
    """An acknowledged change: it gave the role, or took it away."""

    user: str
    role: str
    gives: bool
    revision: str
    acknowledged: float


@dataclass(frozen=True)
class Read:
    """An answered check of whether the user may view."""

    user: str
    sent: float
    asked_revision: str | None
    revision: str
    allowed: bool


@dataclass
class History:
    writes: list[Write] = field(default_factory=list)
    reads: list[Read] = field(default_factory=list)
    limit_refusals: int = 0


class Log:
    """From the lines of `ambit audit list`."""

    def __init__(self, lines):
        self.revisions = {line["revision"] for line in lines if "revision" in line}
        self.turns = {}
        keepers, counts = set(), {}
        for line in sorted((line for line in lines if line.get("kind") == "grant"), key=lambda line: line["entry"]):
            grant, given = line["after"] or line["before"], bool(line["after"])
            self.turns.setdefault((grant["to"], grant["role"]), []).append((line["entry"], given))
            if grant["role"] == "keeper":
                (keepers.add if given else keepers.discard)(grant["to"])
                counts[line["entry"]] = len(keepers)
        self.most_keepers = max(counts.values(), default=0)

    def holds(self, user, role, revision):
        turns = [given for entry, given in self.turns.get((user, role), []) if entry <= number(revision)]
        return bool(turns) and turns[-1]


def violations(history, log):
    """A user is given `viewer` once, and loses it once."""
    for write in history.writes:
        if write.revision not in log.revisions or log.holds(write.user, write.role, write.revision) != write.gives:
            yield f"lost: {write}"
    revocations = {write.user: write for write in history.writes if write.role == "viewer" and not write.gives}
    in_order = sorted(history.writes, key=lambda write: write.acknowledged)
    times = [write.acknowledged for write in in_order]
    highest = list(accumulate((number(write.revision) for write in in_order), max, initial=0))
    for read in history.reads:
        # Any other was of a commit that nobody was told of. A failover undid it, and used its number again.
        lasted = read.revision in log.revisions
        asked, answered = number(read.asked_revision or "0"), number(read.revision)
        if answered < asked or (answered == asked and not lasted):
            yield f"behind the revision asked for: {read}"
        if lasted and read.allowed != log.holds(read.user, "viewer", read.revision):
            yield f"not the answer of its revision: {read}"
        revocation = revocations.get(read.user)
        if read.allowed and revocation and (answered if lasted else asked) >= number(revocation.revision):
            yield f"allowed after its revocation: {read}"
        if answered < highest[bisect(times, read.sent - STALENESS)]:
            yield f"staler than a node may be: {read}"
    if log.most_keepers > KEEPERS:
        yield f"over the limit: {log.most_keepers} keepers"
