"""The fleet workload with other numbers of grants, rules or groups. Answers follow from construction."""
import random
from pathlib import Path

from fleet import Fleet, User, owner_ref


def write_few_grants(devices: int, out: Path, total: int) -> None:
    """Keeps `total` of the grants, picked at random."""
    rng = random.Random(5)
    fleet = Fleet(devices)
    fleet.grants = rng.sample(fleet.grants, total)
    kept = {grant["to"] for grant in fleet.grants}
    questions = fleet.questions(rng, fleet.users)
    fleet.write(out, ((u.id, action, n, u.team in kept and u.may(action, n)) for u, action, n in questions))


def write_many_grants(devices: int, out: Path, total: int) -> None:
    """Adds viewer grants to single users until there are `total`.

    A quarter each are at a device, a leaf customer, the customer above it, and the one above that.
    """
    rng = random.Random(2)
    fleet = Fleet(devices)
    extra: set[tuple[str, str]] = set()
    while len(fleet.grants) < total:
        user, device, level = rng.choice(fleet.users), rng.randrange(devices), rng.randrange(4)
        at = owner_ref(level, device) if level < 3 else f"device:d{device}"
        if (user.id, at) not in extra:
            extra.add((user.id, at))
            fleet.grants.append({"to": f"user:{user.id}", "role": "viewer", "at": at})

    def may(user: User, action: str, device: int) -> bool:
        targets = [f"device:d{device}", *(owner_ref(level, device) for level in range(3))]
        return user.may(action, device) or (action == "read" and any((user.id, at) in extra for at in targets))

    fleet.write(out, ((u.id, action, n, may(u, action, n)) for u, action, n in fleet.questions(rng, fleet.users)))


def write_many_rules(devices: int, out: Path, total: int) -> None:
    """Switches rules on in the first tenant, and asks only about its users and its devices.

    One rule allows all. The others deny `update`: on one device to one user, or on all to one in ten.
    """
    rng = random.Random(3)
    fleet = Fleet(devices)
    tenant = owner_ref(3, 0)
    fleet.entities[0]["ruled"] = ["device"]
    users = [user for user in fleet.users if user.near.start < 100_000]
    denied = {(user.id, "*") for user in users[::10]}
    while len(denied) < total - 1:
        user = rng.choice(users)
        denied.add((user.id, f"d{rng.choice(user.near)}"))
    fleet.rules.append({"at": tenant, "effect": "allow", "who": "user:*", "actions": "all", "resource": "device:*"})
    fleet.rules.extend(
        {"at": tenant, "effect": "deny", "who": f"user:{user}", "actions": ["update"], "resource": f"device:{id}"}
        for user, id in sorted(denied)
    )

    def may(user: User, action: str, device: int) -> bool:
        ruled_out = action == "update" and not denied.isdisjoint({(user.id, "*"), (user.id, f"d{device}")})
        return user.may(action, device) and not ruled_out

    # Every question is about a device near the user, so most pass the grants and meet the rules.
    questions = ((user, action, rng.choice(user.near)) for user, action, _ in fleet.questions(rng, users))
    fleet.write(out, ((user.id, action, n, may(user, action, n)) for user, action, n in questions))


def write_many_groups(devices: int, out: Path, groups: int) -> None:
    """Adds 100 users, each in `groups` of twice as many groups. Each group views one leaf customer."""
    rng = random.Random(4)
    fleet = Fleet(devices)
    tenant = owner_ref(3, 0)
    near = range(min(devices, 100_000))
    leaf_of = {f"user_group:team-{k}": owner_ref(0, 100 * k % len(near)) for k in range(2 * groups)}
    for group, leaf in leaf_of.items():
        fleet.entities.append({"id": group, "parent": tenant})
        fleet.grants.append({"to": group, "role": "viewer", "at": leaf})
    users = [User(f"joiner{k}", tenant, "", "viewer", near, range(0)) for k in range(100)]
    viewed: dict[str, set[str]] = {}
    for user in users:
        joined = rng.sample(sorted(leaf_of), groups)
        fleet.entities.append({"id": f"user:{user.id}", "parent": tenant, "groups": joined})
        viewed[user.id] = {leaf_of[group] for group in joined}
    questions = fleet.questions(rng, users)
    fleet.write(out, ((u.id, act, n, act == "read" and owner_ref(0, n) in viewed[u.id]) for u, act, n in questions))
