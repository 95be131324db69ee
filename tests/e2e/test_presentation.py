"""The `presentation` of types and roles."""

import json

import pytest

from deployment import put


def validate(ambit, tmp_path, document):
    (tmp_path / "model.json").write_text(json.dumps(document))
    return ambit("validate", "model.json")


def of_device(**presentation):
    return {"types": {"device": {"attrs": {"serial": "string"}, "presentation": presentation}}}


def with_tab(**tab):
    return {"types": {"device": {}, "platform": {"presentation": {"tabs": [{"label": "A", "parts": []} | tab]}}}}


@pytest.mark.parametrize("document, words", [
    (of_device(colums=[]), "did you mean `columns`?"),
    (of_device(icon="chipp"), "`chip`"),
    (of_device(label=""), "1 to 256 bytes"),
    (of_device(plural="x" * 257), "1 to 256 bytes"),
    (of_device(columns=["serial"] * 65), "more than 64"),
    (of_device(formats={"serial": "bold"}), "`badge`"),
    (of_device(tabs=[]), "only a scope type"),
    *((of_device(link=link), "is not the address of a page")
      for link in ("javascript:alert(1)", "//example.com", "/\\example.com", "/\t/example.com", "{id}")),
    (with_tab(parts=[{"label": "B"}]), "`type`"),
    (with_tab(parts=[{"screen": "member"}]), "`members`"),
    ({"roles": {"viewer": {"presentation": {"icon": "chip"}}}}, "no key `icon`"),
])
def test_a_wrong_form_is_an_error(ambit, tmp_path, document, words):
    done = validate(ambit, tmp_path, document)
    assert done.returncode == 2 and words in done.stderr


@pytest.mark.parametrize("document, words", [
    (of_device(columns=["seriall"]), "did you mean `serial`?"),
    (of_device(labels={"reed": "See"}), "did you mean `read`?"),
    (of_device(unassigned=["platfrom"]), "did you mean `platform`?"),
    (with_tab(parts=[{"type": "devise"}]), "did you mean `device`?"),
    (with_tab(needs="read_audits"), "did you mean `read_audit`?"),
    ({"roles": {"viewer": {"presentation": {"offered_at": ["site"]}}}}, "which is not a type"),
])
def test_an_unknown_name_is_a_warning(ambit, tmp_path, document, words):
    done = validate(ambit, tmp_path, document)
    assert done.returncode == 0 and words in done.stderr


def test_it_is_stored_and_changed_like_any_field_and_holds_up_no_change(deploy):
    world = deploy("sites")
    admin, shown = world["user:global"], {"label": "Gerät \"1\"", "columns": ["urn"], "link": "/devices/{id}"}
    admin.change(put(types={"device": {"presentation": shown}}))
    admin.change(put(types={"device": {"attrs": {}}}))
    assert admin.read("model")["types"]["device"]["presentation"] == shown
    assert json.dumps(shown, separators=(",", ":"), ensure_ascii=False) in world.operate("export")
    admin.change(put(types={"device": {"presentation": None}}, roles={"site_user": {"presentation": None}}))
    model = admin.read("model")
    assert "presentation" not in model["types"]["device"] | model["roles"]["site_user"]


@pytest.mark.parametrize("preset", ["fleet", "sites", "tenants", "orgs", "workgroups"])
def test_a_preset_leaves_the_type_platform_to_its_user(ambit, tmp_path, preset):
    (tmp_path / "more.json").write_text(json.dumps({"types": {"platform": {"actions": ["bill"]}}}))
    done = ambit("import", "--data", "data", "--preset", preset, "more.json")
    assert (done.returncode, done.stderr) == (0, "")
