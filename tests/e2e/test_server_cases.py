"""The documents' own check cases and the AuthZEN interop vectors, asked over HTTP."""

import json
import random
from pathlib import Path
from typing import Any

import pytest
import yaml

from server import ACTIONS, BATCH, RESOURCES, ROOT, SHARED, Serve, entity

PRESETS = sorted(path.parent for path in ROOT.glob("presets/*/tests.yaml"))
SYSTEMS = ["customers", "orgs", "sites", "tenants", "workgroups"]


def party(given: str | dict[str, Any]) -> dict[str, Any]:
    return entity(given) if isinstance(given, str) else entity(given["id"], **given.get("properties", {}))


def checks_in(folder: Path) -> list[tuple[dict[str, Any], dict[str, Any], bool]]:
    """Each case, a request of it, and whether that is allowed. A caller cannot set `time`."""
    return [
        (case,
         {"subject": party(case["subject"]), "action": {"name": action},
          "resource": party(case["resource"]), "context": case.get("context", {})},
         outcome == "allow")
        for case in yaml.safe_load((folder / "tests.yaml").read_text())["tests"] if "time" not in case
        for outcome in ("allow", "deny") for action in case.get(outcome, [])
    ]


@pytest.mark.parametrize(
    "folder", PRESETS + [SHARED / "cases" / name for name in SYSTEMS],
    ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def test_each_case_is_decided_as_written_alone_and_in_a_shuffled_batch(serve: Serve, folder: Path) -> None:
    if not folder.is_dir():
        pytest.skip("../shared/cases is absent")
    server = serve("-f", *sorted(folder.glob("*.yaml")))
    checks = checks_in(folder)
    assert {allowed for _, _, allowed in checks} == {True, False}

    singles = []
    for case, request, allowed in checks:
        answer = server.answer(request)
        assert answer["decision"] is allowed, (case["name"], request, answer)
        if not allowed and "reason" in case:
            assert answer["context"] == {"reason": case["reason"]}, (case["name"], request)
        singles.append((request, answer))

    singles *= 3
    random.Random(1).shuffle(singles)
    batch = server.answers([request for request, _ in singles], options={"explain": True})
    assert batch == [answer for _, answer in singles]


def test_every_system_has_a_preset_to_ask() -> None:
    assert {*SYSTEMS, "fleet"} <= {folder.name for folder in PRESETS}


def test_authzen_todo_vectors(serve: Serve) -> None:
    folder = SHARED / "authzen"
    if not folder.is_dir():
        pytest.skip("../shared/authzen is absent")
    vectors = json.loads((folder / "todo.vectors.json").read_text())
    server = serve("-f", folder / "todo.yaml")
    assert vectors["evaluation"] and vectors["evaluations"]
    for vector in vectors["evaluation"]:
        assert server.answer(vector["request"])["decision"] is vector["expected"], vector
    for vector in vectors["evaluations"]:
        assert server.answer(vector["request"], BATCH) == {"evaluations": vector["expected"]}, vector


@pytest.mark.parametrize("side, path", [("resource", RESOURCES), ("action", ACTIONS)])
def test_authzen_search_vectors(serve: Serve, side: str, path: str) -> None:
    folder = SHARED / "authzen"
    if not folder.is_dir():
        pytest.skip("../shared/authzen is absent")
    vectors = json.loads((folder / f"search-{side}.vectors.json").read_text())["evaluation"]
    server = serve("-f", folder / "search.yaml")
    assert vectors
    for vector in vectors:
        assert server.answer(vector["request"], path) == vector["expected"], vector
