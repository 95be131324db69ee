"""The three searches and their pages."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from server import ACTIONS, RESOURCES, SUBJECTS, Serve, Server, entity, ids, search

DEVICES = search("user:technician", "read", "device")
TECHNICIANS_DEVICES = ["cold-room", "compressor-1", "compressor-2", "dairy-case", "deli-counter", "freezer-1",
                       "freezer-2"]
READERS = search("user", "read", "device:freezer-1")
OWN_ACTIONS = {"subject": entity("user:engineer"), "resource": entity("command:freezer-1/defrost")}
SEARCHES = [(RESOURCES, DEVICES), (SUBJECTS, READERS), (ACTIONS, OWN_ACTIONS)]
EVERYTHING = search("user:ana", "read", "device")
MANY = [f"d{number:05}" for number in range(10_001)]


def world(path: Path, devices: list[str], users: tuple[str, ...] = ("ana",)) -> Path:
    """Every user may read every device."""
    path.write_text(json.dumps({
        "types": {"user": {"principal": True}, "device": {}},
        "roles": {"viewer": {"permissions": [{"types": ["device"], "actions": ["read"]}]}},
        "entities": [{"id": f"user:{name}"} for name in users] + [{"id": f"device:{name}"} for name in devices],
        "grants": [{"to": "user:*", "role": "viewer"}]}, ensure_ascii=False), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def crowded(binary: Path, tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    server = Server(binary, "-f", world(tmp_path_factory.mktemp("crowded") / "world.json", MANY))
    yield server
    server.stop()


def test_a_short_answer_is_only_its_results(fleet: Server) -> None:
    assert fleet.answer(DEVICES, RESOURCES) == {"results": [entity(f"device:{name}") for name in TECHNICIANS_DEVICES]}
    assert ids(fleet.answer(READERS, SUBJECTS)) == ["engineer", "store-clerk", "store-manager", "technician", "trainee"]
    names = [result["name"] for result in fleet.answer(OWN_ACTIONS, ACTIONS)["results"]]
    assert names == ["run", "read", "create", "update", "delete", "manage"]


def test_the_id_on_the_side_searched_for_is_ignored(fleet: Server) -> None:
    assert ids(fleet.answer({**DEVICES, "resource": entity("device:spare")}, RESOURCES)) == TECHNICIANS_DEVICES
    assert fleet.answer({**READERS, "subject": entity("user:nobody")}, SUBJECTS) == fleet.answer(READERS, SUBJECTS)


def test_searches_take_context_and_properties(fleet: Server) -> None:
    admin = search("user:medistore-admin", "read", "device")
    assert ids(fleet.answer(admin, RESOURCES)) == []
    assert ids(fleet.answer({**admin, "context": {"mfa": True}}, RESOURCES)) == ["vaccine-fridge"]
    for metric, expected in ("energy", ["auditor"]), ("pressure", []):
        row = entity("telemetry:1", parent="device:compressor-1", metric=metric)
        assert ids(fleet.answer({**READERS, "resource": row, "options": {"matching": "audit"}}, SUBJECTS)) == expected


@pytest.mark.parametrize("path, asked", [
    (RESOURCES, search("user:nobody", "read", "device")),
    (RESOURCES, search("robot:technician", "read", "device")),
    (RESOURCES, search("user:technician", "fly", "device")),
    (RESOURCES, search("user:technician", "read", "spaceship")),
    (SUBJECTS, search("robot", "read", "device:freezer-1")),
    (SUBJECTS, search("user", "read", "device:nothing")),
    (ACTIONS, {**OWN_ACTIONS, "subject": entity("user:nobody")}),
    (ACTIONS, {**OWN_ACTIONS, "resource": entity("spaceship:one")}),
])
def test_something_unknown_has_no_results(fleet: Server, path: str, asked: Any) -> None:
    assert fleet.answer({**asked, "page": {"total": True}}, path) == {
        "page": {"next_token": "", "count": 0, "total": 0}, "results": []}


@pytest.mark.parametrize("options, expected", [
    ({"within": entity("site:harbour")}, ["freezer-1", "freezer-2"]),
    ({"within": entity("customer:freshway-north")}, ["dairy-case", "deli-counter", "freezer-1", "freezer-2"]),
    ({"within": entity("site:waterworks")}, []),
    ({"within": entity("site:nowhere")}, []),
    ({"within": entity("tenant:polar"), "direct": True}, ["spare"]),
    ({"direct": True}, []),
    ({"matching": "COLD R"}, ["cold-room"]),
    ({"matching": "r-2"}, ["compressor-2", "freezer-2"]),
    ({"matching": "%"}, []),
    ({"within": entity("site:depot"), "matching": "2"}, ["compressor-2"]),
])
def test_options_narrow_a_list_and_its_total(fleet: Server, options: Any, expected: list[str]) -> None:
    answer = fleet.answer(search("user:engineer", "read", "device", options=options, page={"total": True}), RESOURCES)
    assert (ids(answer), answer["page"]["total"]) == (expected, len(expected))


def test_direct_alone_gives_the_devices_without_a_site(serve: Serve) -> None:
    asked = search("user:global", "read", "device", options={"direct": True})
    assert ids(serve("--preset", "sites").answer(asked, RESOURCES)) == ["fresh"]


@pytest.mark.parametrize("path, asked", SEARCHES)
@pytest.mark.parametrize("limit", [1, 2, 5, 7])
def test_the_token_alone_carries_the_limit(fleet: Server, path: str, asked: Any, limit: int) -> None:
    whole = fleet.answer(asked, path)["results"]
    pages = fleet.walk(asked, path, limit=limit)
    assert [page["results"] for page in pages] == [whole[at:at + limit] for at in range(0, len(whole), limit)]
    for page in pages:
        assert list(page) == ["page", "results"]
        assert page["page"]["count"] == len(page["results"]) and "total" not in page["page"]


@pytest.mark.parametrize("path, asked", SEARCHES)
def test_a_limit_of_zero_only_counts_and_its_token_starts_the_walk(fleet: Server, path: str, asked: Any) -> None:
    whole = fleet.answer(asked, path)["results"]
    first, rest = fleet.walk(asked, path, limit=0, total=True)
    assert (first["results"], first["page"]["total"], rest["results"]) == ([], len(whole), whole)


def test_a_later_page_can_change_the_limit_and_count_all_pages(fleet: Server) -> None:
    token = fleet.answer({**DEVICES, "page": {"limit": 2, "token": ""}}, RESOURCES)["page"]["next_token"]
    answer = fleet.answer({**DEVICES, "page": {"token": token, "limit": 3, "total": True}}, RESOURCES)
    assert (ids(answer), answer["page"]["total"]) == (TECHNICIANS_DEVICES[2:5], 7)


@pytest.mark.parametrize("path, usual, most", [(RESOURCES, 1000, 10_000), ("/v1/summary/subject", 100, 1000)])
def test_a_long_answer_is_never_cut_in_silence(crowded: Server, path: str, usual: int, most: int) -> None:
    for more, size in ({}, usual), ({"page": {"limit": most}}, most), ({"page": {"limit": 2**63}}, most):
        answer = crowded.answer({**EVERYTHING, **more}, path)
        assert list(answer) == ["page", "results"] and ids(answer) == MANY[:size]
        following = {"token": answer["page"]["next_token"], "limit": 1, "total": True}
        answer = crowded.answer({**EVERYTHING, "page": following}, path)
        assert (ids(answer), answer["page"]["total"]) == ([MANY[size]], len(MANY))


def test_a_token_outlives_the_server_and_the_entity_that_it_names(serve: Serve, tmp_path: Path) -> None:
    with_c = serve("-f", world(tmp_path / "before.json", ["b", "c", "e", "f", "g"]))
    first = with_c.answer({**EVERYTHING, "page": {"limit": 2}}, RESOURCES)
    assert ids(first) == ["b", "c"]
    changed = serve("-f", world(tmp_path / "after.json", ["g", "e", "d", "b", "a", "aa"]))
    pages = changed.walk(EVERYTHING, RESOURCES, token=first["page"]["next_token"])
    assert [ids(page) for page in pages] == [["d", "e"], ["g"]]


@pytest.mark.parametrize("path, asked", SEARCHES)
def test_a_malformed_token_is_refused(fleet: Server, path: str, asked: Any) -> None:
    good = fleet.answer({**asked, "page": {"limit": 1}}, path)["page"]["next_token"]
    for token in "x", "0" * 24, "é" * 40, "\0", good[:-1], good[:-2], good[1:], good + "00", good + " ", good[::-1]:
        fleet.post(path, {**asked, "page": {"token": token}}).assert_error(400, "invalid_token", "page.token")


@pytest.mark.parametrize("path, change", [
    (RESOURCES, {"subject": entity("user:engineer")}),
    (RESOURCES, {"subject": entity("user:technician", email="a@example.com")}),
    (RESOURCES, {"action": {"name": "update"}}),
    (RESOURCES, {"resource": {"type": "site"}}),
    (RESOURCES, {"context": {"mfa": True}}),
    (RESOURCES, {"options": {"within": entity("site:depot")}}),
    (RESOURCES, {"options": {"direct": True}}),
    (RESOURCES, {"options": {"matching": "c"}}),
    ("/v1/summary/subject", {}),
])
def test_a_token_of_another_question_is_refused(fleet: Server, path: str, change: Any) -> None:
    token = fleet.answer({**DEVICES, "page": {"limit": 1}}, RESOURCES)["page"]["next_token"]
    fleet.post(path, {**DEVICES, **change, "page": {"token": token}}).assert_error(400, "invalid_token")


def test_a_token_does_not_depend_on_the_order_of_keys(fleet: Server) -> None:
    first = fleet.answer({**DEVICES, "context": {"a": 1, "b": 2}, "page": {"limit": 1}}, RESOURCES)
    page = {"token": first["page"]["next_token"]}
    assert ids(fleet.answer({"page": page, "context": {"b": 2, "a": 1}, **DEVICES}, RESOURCES)) == ["compressor-1"]


@pytest.mark.parametrize("change, field", [
    ({"page": 1}, "page"),
    ({"page": {"limit": -1}}, "page.limit"),
    ({"page": {"limit": 1.5}}, "page.limit"),
    ({"page": {"limit": "1"}}, "page.limit"),
    ({"page": {"total": 1}}, "page.total"),
    ({"page": {"token": 1}}, "page.token"),
    ({"page": {"token": "0" * 4097}}, "page.token"),
    ({"options": {"within": "site:depot"}}, "options.within"),
    ({"options": {"direct": "yes"}}, "options.direct"),
    ({"options": {"matching": "x" * 1025}}, "options.matching"),
])
def test_a_bad_field_is_named(fleet: Server, change: Any, field: str) -> None:
    fleet.post(RESOURCES, {**DEVICES, **change}).assert_error(400, "invalid_field", f"`{field}`")


def test_awkward_ids_come_back_whole_in_byte_order(serve: Serve, tmp_path: Path) -> None:
    names = ["ana", "Ana", "a:b", "a#b/c", 'say "hi"', "o'neil", "back\\slash", " 1 2", "é", "\uff5e", "🙂", "z" * 1024]
    server = serve("-f", world(tmp_path / "world.json", names, tuple(names)))
    for path, asked in [(RESOURCES, search("user:🙂", "read", "device")),
                        (SUBJECTS, search("user", "read", "device:a:b")),
                        ("/v1/summary/subject", {"subject": entity("user:o'neil")})]:
        pages = server.walk(asked, path, limit=1)
        assert [ids(page) for page in pages] == [[name] for name in sorted(names, key=str.encode)]


def test_a_search_for_subjects_refuses_a_scope_rather_than_ignore_it(fleet: Server) -> None:
    reply = fleet.request("POST", SUBJECTS, {**READERS, "options": {"within": entity("site:harbour")}})
    reply.assert_error(400, "invalid_field", "options.within")
