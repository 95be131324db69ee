"""The Python client, against the real server."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from python_support import AWKWARD_IDS, SOURCE

from ambit import Client, Decision, Entity, Question, Refused, Unavailable, unstored
from deployment import grant, record
from server import KEY

pytestmark = pytest.mark.sqlite_only


def client_of(deployment, ref=None):
    return Client(deployment.server.announced["url"], (deployment[ref] if ref else deployment.gateway).token,
                  timeout=20)


@pytest.fixture
def client(tenants):
    with Client(tenants.announced["url"], KEY, timeout=20) as made:
        yield made


def test_checks_take_context_and_properties_and_give_reasons(client):
    assert client.check("user:editor", "update", "page:about") is True
    assert client.check("user:editor", "update", "page:home") is False
    assert client.decide("user:admin", "update", "tenant:news") == Decision(False, "mfa_required")
    assert not client.decide("user:admin", "update", "tenant:news")
    assert client.decide("user:admin", "update", "tenant:news", context={"mfa": True})
    assert client.check("user:editor", "create", Entity("post:x", {"parent": "tenant:news"}))
    assert not client.check("user:editor", "create", unstored("post", "tenant:shop"))


def test_lists_who_actions_and_explanations(client):
    assert client.list("user:editor", "read", "post") == ["launch", "old"]
    assert client.list("user:editor", "read", "post", limit=1) == ["launch"]
    assert client.list("user:editor", "read", "post", matching="OL") == ["old"]
    assert client.list("user:editor", "read", "post", within="tenant:shop") == []
    assert client.who("user", "update", "page:about") == ["demo-admin", "editor"]
    assert client.who("user", "update", "page:about", context={"mfa": True}, matching="adm") == ["admin", "demo-admin"]
    assert client.actions("user:viewer", "tenant:news") == ["view_dashboard", "read"]

    allowed, denied = (client.explain("user:editor", "update", page) for page in ("page:about", "page:home"))
    assert allowed and "role `editor`" in " ".join(allowed.sentences) and allowed.findings[0]["grants"]
    assert not denied and denied.reason == "no_grant"
    with pytest.raises(Refused, match="403 forbidden"):
        client.explain("user:editor", "update", "page:about", viewer="user:viewer")


def test_a_batch_equals_its_singles_whatever_stands_beside_them(client):
    odd = [Question("user:editor", "read", "page:"), Question("user:editor", "read", "page:\ud800"),
           Question("user:editor", "read", "page:" + "x" * 1025),
           Question("user:editor", "read", "page:about", {"n": 2 ** 70})]
    plain = [Question("user:admin", "update", "tenant:news", {"mfa": mfa}) for mfa in (True, False, "true", True)]
    questions = [question for pair in zip(plain, odd) for question in pair]
    decisions = client.batch(iter(questions))
    singles = [client.decide(one.subject, one.action, one.resource, context=one.context) for one in questions]
    assert [(one.allowed, one.reason) for one in decisions] == [(one.allowed, one.reason) for one in singles]
    assert [bool(one) for one in decisions] == [True, False, False, False, False, False, True, False]
    assert [one.error.status for one in decisions[1::2]] == [400] * 4
    assert client.batch([]) == []


def test_a_batch_may_pass_the_servers_limits(serve):
    client = Client(serve("--preset", "tenants", "--max-body-bytes", "900000").announced["url"], KEY, timeout=20)
    pages = ["page:about", "page:home", "page:imported"] * 3400
    assert [bool(one) for one in client.batch(Question("user:editor", "update", page) for page in pages)] == [
        True, False, False] * 3400


def test_lists_are_whole_past_a_page(deploy):
    sites = deploy("sites")
    ids = [f"n{number:05}" for number in range(10_001)]
    sites.load(entities=[record(f"{kind}:{id}", parent) for id in ids
                         for kind, parent in (("device", "site:depot"), ("user", None))],
               grants=[grant("user:*", "site_user", "site:depot")])
    client = client_of(sites)
    assert client.list("user:nowhere", "read", "device") == ["crane", *ids]
    assert client.list("user:global", "read", "device", direct=True) == ["fresh"]
    assert client.who("user", "read", "device:crane", matching="n0") == ids[:10_000]
    assert set(client.who("user", "read", "device:crane")) > set(ids)
    own = client.with_token(sites["user:nowhere"].token)
    refs = ["device:crane", *(f"device:{id}" for id in ids)]
    assert [one["id"] for one in own.records("entities", type="device", direct=False)] == refs
    assert list(own.lookup([*refs[:2500], "device:press"])) == refs[:2500]


def test_any_id_works_everywhere(deploy, database):
    sites = deploy("sites")
    admin, client = client_of(sites, "user:global"), client_of(sites)
    admin.change(put={"entities": [record(f"{kind}:{id}", f"site:{id}" if kind == "device" else None)
                                   for id in AWKWARD_IDS for kind in ("site", "device", "token")],
                      "grants": [grant(f"token:{id}", "site_user", f"site:{id}") for id in AWKWARD_IDS]})
    database.create("readings", ["device"], [(id,) for id in AWKWARD_IDS])
    for id in AWKWARD_IDS:
        subject = f"token:{id}"
        assert [other for other in AWKWARD_IDS if client.check(subject, "read", f"device:{other}")] == [id]
        assert client.list(subject, "read", "device", within=f"site:{id}") == [id]
        assert client.who("token", "read", f"device:{id}") == [id]
        assert admin.get("entities", f"device:{id}")["parent"] == f"site:{id}"
        assert [one["to"] for one in admin.records("grants", at=f"site:{id}")] == [subject]
        sql = client.filter(subject, "read", "telemetry", {"parent": "device"},
                            dialect=database.dialect).sql[database.dialect]
        assert database.run(f"SELECT device FROM readings WHERE {sql.text}", *sql.parameters) == [id]


def test_a_stored_id_cannot_capture_a_check_on_something_unstored(deploy):
    sites = deploy("sites")
    client, first = client_of(sites), unstored("firmware", "site:depot")
    client_of(sites, "user:plant-admin").change(put={"entities": [record(first.ref, "site:plant")]})
    assert client.check("user:plant-admin", "create", first), "an id that is used again is judged where it is stored"
    assert not client.check("user:plant-admin", "create", unstored("firmware", "site:depot"))


def test_changes_are_made_once_refused_with_their_cause_and_followed(deploy):
    sites = deploy("sites")
    admin = client_of(sites, "user:global")
    start = admin.change(put={"entities": [record("device:one")]}).revision
    move = {"entities": [record("device:press", "site:depot")]}
    assert "preview" in admin.change(put=move, dry_run=True).reply
    assert not admin.check("user:depot-admin", "read", "device:press")
    made = admin.change(put=move, idempotency_key="move-1", if_revision=start)
    assert admin.check("user:depot-admin", "read", "device:press")
    assert admin.change(put=move, idempotency_key="move-1", if_revision=start).reply["replayed"]

    page = admin.changes(start)
    assert [(entry["revision"], entry["edits"][0]["key"]) for entry in page.entries] == [
        (made.revision, "device:press")]
    impatient = Client(sites.server.announced["url"], sites["user:global"].token, timeout=0.9)
    assert impatient.changes(page.cursor, wait=1).entries == []

    with pytest.raises(Refused) as refused:
        admin.change(put={"entities": [{"id": "device:one", "parnet": "site:plant"}]})
    assert (refused.value.code, refused.value.faults[0]["path"]) == ("invalid_change", "put.entities[0].parnet")
    with pytest.raises(Refused, match="403 forbidden"):
        client_of(sites, "user:plant-admin").change(delete={"entities": ["device:kiln"]})
    admin.change(delete={"entities": ["site:depot"]}, cascade=True)
    assert sites.entity("device:press") is None


def test_a_revision_holds_on_another_server_or_nothing_is_answered(deploy, serve):
    sites = deploy("sites")
    admin = client_of(sites, "user:global")
    other = Client(serve(*sites.place.arguments).announced["url"], sites.gateway.token, timeout=20)
    for site in ["depot", "plant"] * 10:
        made = admin.change(put={"entities": [record("device:press", f"site:{site}")]})
        assert other.after(made.revision).check("user:plant-user", "read", "device:press") == (site == "plant")
    ahead = other.after("99999-0123456789abcdef")
    assert "not_ready" in str(ahead.decide("user:plant-user", "read", "device:press").error)
    assert other.check("user:plant-user", "read", "device:press")


def test_threads_and_forks_get_their_own_answers(client):
    def is_right(number):
        return client.check("user:editor", "update", ["page:home", "page:about"][number % 2]) == bool(number % 2)

    with ThreadPoolExecutor(8) as threads:
        assert all(threads.map(is_right, range(800)))
    child = os.fork()
    if child == 0:
        try:
            os._exit(0 if all(is_right(1) for _ in range(300)) else 1)
        finally:
            os._exit(2)
    assert all(is_right(0) for _ in range(300))
    assert os.waitpid(child, 0)[1] == 0


def test_it_denies_while_the_server_is_away_and_recovers(serve, caplog):
    server = serve("--preset", "tenants")
    client = Client(server.announced["url"], KEY)
    allowed = ("user:editor", "read", "page:about")
    assert client.check(*allowed)
    assert client.with_token("wrong").decide(*allowed).error.status == 401
    server.stop()
    assert client.check(*allowed) is False
    assert [type(one.error) for one in client.batch([Question(*allowed)] * 2)] == [Unavailable] * 2
    with pytest.raises(Unavailable):
        client.list("user:editor", "read", "page")
    assert "no reply from" in caplog.text and KEY not in caplog.text
    serve("--preset", "tenants", "--listen", "%s:%d" % server.address)
    assert client.check(*allowed)


def test_it_verifies_the_servers_certificate(serve_tls, certificate):
    url = serve_tls().announced["url"]
    with Client(url, KEY, ca_file=str(certificate.path)) as trusting:
        assert trusting.check("user:editor", "read", "page:about")
    assert "CERTIFICATE_VERIFY_FAILED" in str(Client(url, KEY).decide("user:editor", "read", "page:about").error)


def test_the_wheel_has_every_file_and_works_without_django(tenants, tmp_path):
    copy = shutil.copytree(SOURCE, tmp_path / "source", ignore=shutil.ignore_patterns("__pycache__", "build", ".*"))
    subprocess.run([sys.executable, "-c", "from setuptools import build_meta; build_meta.build_wheel('..')"],
                   cwd=copy, check=True, capture_output=True)
    shutil.unpack_archive(tmp_path / "ambit_client-0.1.0-py3-none-any.whl", tmp_path / "installed", "zip")

    def files(folder):
        return {path.relative_to(folder) for path in (folder / "ambit").rglob("*") if path.is_file()}

    assert files(tmp_path / "installed") == files(copy)
    program = ("import sys, ambit; print(ambit.Client(*sys.argv[1:]).check('user:editor', 'read', 'page:about'), "
               "'django' in sys.modules)")
    assert subprocess.check_output([sys.executable, "-c", program, tenants.announced["url"], KEY],
                                   cwd=tmp_path / "installed") == b"True False\n"
