import copy
import json

import pytest

from deployment import FUTURE, grant, may, put, record, rule

BASE = {
    "types": {
        "site": {"scope": True},
        "user": {"principal": True, "parents": ["site"], "attrs": {"level": "number"}},
        "team": {"parents": ["site"], "members": ["user"]},
        "device": {"principal": True, "parents": ["site"], "actions": ["run"]},
        "reading": {"parents": ["device"], "external": True},
    },
    "roles": {
        "operator": may(["device"], ["run"], when="context.mfa"),
        "analyst": may(["reading"], ["read"]),
        "on_call": may(["device"], ["update"], when="context.on_call"),
        "own": {"permissions": [{"types": ["device"], "actions": ["read"], "when": "resource.ref == subject.ref"}]},
    },
    "entities": [
        record("site:a"), record("site:b"), record("team:ops", "site:a"), record("user:cy", "site:b"),
        *(record(f"user:{name}", "site:a", groups=["team:ops"]) for name in ("ana", "bo")),
        *(record(f"device:d{n}", "site:a") for n in range(3)),
    ],
    "grants": [grant("team:ops", "operator", "site:a"), grant("device:*", "own")],
    "rules": [],
}


@pytest.fixture
def diff(ambit, tmp_path):
    """Compares BASE with what `edit` makes of it."""

    def run(edit, *arguments, base=BASE):
        new = copy.deepcopy(base)
        edit(new)
        for name, document in ("old.json", base), ("new.json", new):
            (tmp_path / name).write_text(json.dumps(document))
        return ambit("diff", "old.json", "new.json", *arguments)

    return run


def preview_of(done):
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["preview"]


def sentences(preview):
    return [part["sentence"] for part in preview["groups"] + preview["deadlines"]]


def granting(*fields, **more):
    return lambda new: new["grants"].append(grant(*fields, **more))


def updating(ref, **fields):
    return lambda new: next(one for one in new["entities"] if one["id"] == ref).update(fields)


def test_text_shows_the_records_and_who_loses_what(diff):
    done = diff(lambda new: new["grants"].pop(0))
    assert (done.returncode, done.stdout.splitlines()) == (0, [
        '- grant {"to":"team:ops","role":"operator","at":"site:a"}',
        "1 record differs.",
        "",
        "2 users lose run on 3 devices",
        "    user:ana on device:d1; user:bo on device:d0; ...",
        'Requests are taken to have the context {"mfa":true}.',
    ])


def test_json_has_the_records_the_counts_and_examples(diff):
    answer = json.loads(diff(updating("device:d0", parent="site:b"), "--json").stdout)
    assert answer["changes_access"]
    assert answer["records"] == [{"kind": "entity", "key": "device:d0", "before": record("device:d0", "site:a"),
                                  "after": record("device:d0", "site:b")}]
    assert answer["preview"] == {
        "exact": True, "limited": False, "context": {"mfa": True}, "deadlines": [], "deadline_count": 0,
        "groups": [{
            "effect": "lose", "subject_type": "user", "subjects": 2, "actions": ["run"], "resource_type": "device",
            "stored": True, "resources": 1, "pairs": 2, "sentence": "2 users lose run on 1 device",
            "examples": [{"subject": f"user:{name}", "resource": "device:d0"} for name in ("ana", "bo")]}]}


@pytest.mark.parametrize("edit, expected", [
    (updating("user:ana", groups=[]), ["1 user loses run on 3 devices"]),
    (updating("team:ops", active=False), ["2 users lose run on 3 devices"]),
    (lambda new: new["entities"].pop(), ["2 users lose run on 1 device", "1 device loses read on 1 device"]),
    (lambda new: (updating("site:a", ruled=["device"])(new),
                  new["rules"].append(rule("site:a", "allow", "user:bo", "device:*", actions="all"))),
     ["3 devices lose read on 3 devices (3 pairs)", "1 user loses run on 3 devices"]),
    (lambda new: new["types"]["site"].update(sealed=True), ["3 devices lose read on 3 devices (3 pairs)"]),
    (granting("user:cy", "analyst", "site:a"), ["1 user gains read on readings that are not stored, in 3 places"]),
    (granting("anyone", "operator", "device:d0"),
     ["3 devices gain run on 1 device", "unknown subjects gain run on 1 device", "1 user gains run on 1 device"]),
    (granting("user:cy", "on_call", "site:a"), ["1 user may gain update on 3 devices"]),
    (lambda new: new["roles"]["operator"].pop("when"), ["2 users may gain run on 3 devices"]),
    (lambda new: new["grants"][0].update(until=FUTURE),
     ["2 users may lose run on 3 devices",
      f"the grant of `operator` to `team:ops` at `site:a` ends at {FUTURE}, instead of never"]),
])
def test_each_kind_of_edit_has_its_sentence(diff, edit, expected):
    assert sentences(preview_of(diff(edit, "--json"))) == expected
    assert diff(edit, "--exit-code").returncode == 1


@pytest.mark.parametrize("edit", [
    lambda new: new["entities"].reverse(),
    updating("user:ana", name="Ana", attrs={"level": 2}),
    granting("user:ana", "operator", "device:d0"),
    granting("user:cy", "operator", "site:a", until="2001-01-01T00:00:00Z"),
])
def test_an_edit_that_changes_no_access_passes(diff, edit):
    done = diff(edit, "--exit-code")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "No change of access.")


def test_the_context_and_the_time_can_be_chosen(diff):
    edit = granting("user:cy", "on_call", "site:a", until="2001-01-01T00:00:00Z")
    done = diff(edit, "--json", "--context", "on_call=true", "--time", "2000-01-01T00:00:00Z")
    assert sentences(preview_of(done)) == ["1 user gains update on 3 devices"]


def test_work_follows_the_facts_and_not_the_pairs(diff):
    base = copy.deepcopy(BASE)
    for site in range(100):
        base["entities"] += [record(f"site:s{site}"), *(
            record(f"{kind}:s{site}-{n}", f"site:s{site}") for kind in ("user", "device") for n in range(100))]
        base["grants"] += [grant(f"user:s{site}-{n}", "operator", f"site:s{site}") for n in range(10)]
    edit = granting("user:*", "operator")
    preview = preview_of(diff(edit, "--json", "--steps", "200000", base=base))
    assert preview["exact"]
    assert sentences(preview) == [f"10,003 users gain run on 10,003 devices ({10_003**2 - 100_006:,} pairs)"]

    for steps, start in ("1", "The preview reached its bound"), ("20000", "at least "):
        done = diff(edit, "--exit-code", "--steps", steps, base=base)
        assert done.returncode == 1
        assert done.stdout.splitlines()[3].startswith(start) and "lower bounds" in done.stdout


def test_folders_and_shared_files(ambit, tmp_path):
    for name in "old", "new":
        (tmp_path / name).mkdir()
        (tmp_path / name / "entities.json").write_text(json.dumps({"entities": BASE["entities"]}))
    (tmp_path / "model.json").write_text(json.dumps({part: BASE[part] for part in ("types", "roles")}))
    (tmp_path / "new" / "more.yaml").write_text("grants: [{to: user:cy, role: operator}]")
    for sides in ["old", "new"], ["--old", "old", "--new", "old", "--new", "new/more.yaml"]:
        assert "1 user gains run on 3 devices" in ambit("diff", "-f", "model.json", *sides).stdout


def test_bad_input_exits_with_2(diff, ambit):
    done = diff(granting("user:nobody", "operator"), "--exit-code")
    assert done.returncode == 2 and "new.json:1" in done.stderr
    for arguments in [], ["old.json"], ["old.json", "absent"], ["old.json", "old.json", "--time", "soon"]:
        assert ambit("diff", *arguments).returncode == 2


def test_a_preview_is_the_same_whatever_other_tenants_hold(deploy):
    fleet = deploy("fleet")
    fleet.load(entities=[record("user:boss", "tenant:polar"), record("user:guest", "tenant:polar")],
               grants=[grant("user:boss", "admin", "tenant:polar")])
    change = put(entities=[record("device:fresh", "tenant:polar")]) | {"dry_run": True}
    first = fleet["user:boss"].change(change)["preview"]
    assert first["limited"] and first["groups"]

    fleet.load(entities=[record("user:spy", "tenant:rivervale")],
               grants=[grant("user_group:tenant:rivervale/everyone", "viewer", "tenant:polar")])
    assert fleet.allows("user:spy", "read", "tenant:polar")
    assert fleet["user:boss"].change(change)["preview"] == first
    fleet.load(grants=[grant("user:guest", "viewer", "tenant:polar")])
    assert fleet["user:boss"].change(change)["preview"] != first
