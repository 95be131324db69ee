"""Batches: defaults, semantics and bad items."""

import itertools
from typing import Any

import pytest

from server import ALLOW, ALLOWED, BATCH, DENIED, Server, denial, entity, question

DENY = {"decision": False}
NEEDS_MFA = question("user:admin", "update", "tenant:news")


def assert_bad_item(answer: Any, code: str, naming: str) -> None:
    error = answer["context"]["error"]
    assert (answer["decision"], error["status"], error["code"]) == (False, 400, code)
    assert naming in error["message"]


def test_an_item_takes_the_defaults_that_it_leaves_out(tenants: Server) -> None:
    items = [{}, {"subject": entity("user:viewer")}, {"action": {"name": "move"}},
             {"resource": entity("page:prices")}, {"resource": entity("page:home")}]
    assert tenants.answers(items, **ALLOWED) == [ALLOW, DENY, DENY, DENY, ALLOW]


def test_an_item_replaces_a_default_whole(tenants: Server) -> None:
    items = [{}, {"context": {"other": 1}}, {"context": {}}]
    assert tenants.answers(items, **NEEDS_MFA, context={"mfa": True}) == [ALLOW, DENY, DENY]

    placed = question("user:editor", "create", "post:new", resource=entity("post:new", parent="tenant:news"))
    answers = tenants.answers([{}, {"resource": entity("post:new")}, {"resource": {"id": "a"}}], **placed)
    assert answers[:2] == [ALLOW, DENY]
    assert_bad_item(answers[2], "missing_field", "`resource.type`")


def test_repeats_that_differ_only_in_context_equal_their_singles_in_any_order(tenants: Server) -> None:
    items: list[dict[str, Any]] = [
        {"context": {"mfa": True}}, {"context": {"mfa": False}}, {"context": {"mfa": "true"}}, {}]
    singles = [tenants.answer({**NEEDS_MFA, **item}) for item in items]
    assert singles == [ALLOW] + [denial("mfa_required")] * 3
    for order in itertools.permutations([0, 0, 1, 2, 3]):
        answers = tenants.answers([items[i] for i in order], **NEEDS_MFA, options={"explain": True})
        assert answers == [singles[i] for i in order]


def test_denials_have_reasons_only_with_explain(tenants: Server) -> None:
    assert tenants.answers([DENIED, ALLOWED]) == [DENY, ALLOW]
    assert tenants.answers([DENIED], options={"explain": False}) == [DENY]
    assert tenants.answers([DENIED, ALLOWED], options={"explain": True}) == [denial("no_grant"), ALLOW]


@pytest.mark.parametrize("items", [{}, {"evaluations": []}, {"evaluations": None}])
def test_no_items_means_a_single_evaluation(tenants: Server, items: dict[str, Any]) -> None:
    assert tenants.answer({**ALLOWED, **items}, BATCH) == ALLOW
    assert tenants.answer({**DENIED, **items}, BATCH) == denial("no_grant")
    tenants.post(BATCH, items).assert_error(400, "missing_field", "`subject`")


@pytest.mark.parametrize("item, naming", [
    (7, "`evaluations[]`"), (None, "`evaluations[]`"), ({"subject": "user:editor"}, "`subject`"),
    ({"action": {"name": ""}}, "`action.name`"), ({"resource": None}, "`resource`"),
    ({"context": None}, "`context`")])
def test_a_bad_item_is_denied_and_leaves_the_others_alone(tenants: Server, item: Any, naming: str) -> None:
    before, bad, *after = tenants.answers([{}, item, DENIED, {}], **ALLOWED)
    assert [before, *after] == [ALLOW, DENY, ALLOW]
    assert_bad_item(bad, "invalid_field", naming)


def test_a_bad_default_spoils_only_the_items_that_take_it(tenants: Server) -> None:
    own, taken = tenants.answers([{"context": {}}, {}], **ALLOWED, context="mfa")
    assert own == ALLOW
    assert_bad_item(taken, "invalid_field", "`context`")
    assert_bad_item(tenants.answers([{}])[0], "missing_field", "`subject`")


@pytest.mark.parametrize("semantic, items, decisions", [
    ("execute_all", [ALLOWED, DENIED, {}, ALLOWED], [True, False, False, True]),
    ("deny_on_first_deny", [ALLOWED, DENIED, ALLOWED], [True, False]),
    ("deny_on_first_deny", [ALLOWED, {}, ALLOWED], [True, False]),
    ("deny_on_first_deny", [ALLOWED, ALLOWED], [True, True]),
    ("permit_on_first_permit", [DENIED, {}, ALLOWED, DENIED], [False, False, True]),
    ("permit_on_first_permit", [DENIED, DENIED], [False, False]),
])
def test_a_reply_ends_with_the_deciding_item(
        tenants: Server, semantic: str, items: list[Any], decisions: list[bool]) -> None:
    answers = tenants.answers(items, options={"evaluations_semantic": semantic})
    assert [answer["decision"] for answer in answers] == decisions


@pytest.mark.parametrize("wrong, naming", [
    ({"evaluations": {}}, "`evaluations`"), ({"options": []}, "`options`"),
    ({"options": {"explain": "yes"}}, "`options.explain`"),
    ({"options": {"evaluations_semantic": "first"}}, "`first`")])
def test_a_fault_in_the_batch_itself_refuses_it(tenants: Server, wrong: dict[str, Any], naming: str) -> None:
    tenants.post(BATCH, {**ALLOWED, "evaluations": [{}], **wrong}).assert_error(400, "invalid_field", naming)
