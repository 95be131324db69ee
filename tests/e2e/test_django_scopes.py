"""The active site, and permissions in templates."""

import pytest

from deployment import delete, grant, record
from django_support import OWN_USERS, django_host, reaching

pytestmark = pytest.mark.sqlite_only


@pytest.fixture
def sites(deploy):
    return deploy("sites")


@pytest.fixture
def host(sites):
    with django_host(reaching(sites) | OWN_USERS | {"SCOPE_TYPE": "site"}) as started:
        yield started


def active(visit, **query):
    return visit.get("/who", **query).json["scope"]


def test_the_site_is_the_first_then_remembered_and_one_that_is_lacked_is_refused(host):
    visit = host.visit("two-sites")
    assert active(visit) == "site:depot"
    assert active(visit, scope="site:plant") == active(visit) == "site:plant"
    for lacked in "site:annex", "site:ghost", "site:", "", "device:press", "platform:root", "site:" + "x" * 2000:
        assert visit.outcome("/who", scope=lacked) == 403
    assert active(visit) == "site:plant"
    assert active(visit, scope="all") == active(visit) == "all"

    for name in "nowhere", "annex-admin", "contractor", "left":
        lacking = host.visit(name)
        assert (active(lacking), lacking.outcome("/who", scope="all"), lacking.outcome("/access")) == (None, 403, 403)
    assert active(host.visit(), scope="site:plant") is None


def test_all_sites_pass_only_a_guard_that_takes_any(host):
    paths = ["/access", "/firmware", "/upload", "/upload-anywhere"]
    assert {scope: [host.visit("two-sites").outcome(path, scope=scope) for path in paths]
            for scope in ("site:plant", "site:depot", "all")} == {
        "site:plant": [200, 200, 200, 200], "site:depot": [200, 403, 403, 403], "all": [200, 200, 403, 200]}
    assert [host.visit("plant-user").outcome(path, scope="all") for path in paths] == [200, 403, 403, 403]


def test_a_lost_site_gives_way_to_the_first_but_not_for_a_form(sites, host):
    visit = host.visit("two-sites")
    assert active(visit, scope="site:depot") == "site:depot"
    sites["user:global"].change(delete(grants=[grant("user:two-sites", "site_user", "site:depot")]))
    assert visit.post("/upload").status == 403
    assert active(visit) == "site:plant"
    assert visit.post("/upload").status == 200


def test_templates_have_permissions_and_the_switcher(sites, host):
    visit = host.visit("two-sites")
    tabs = "{{ can.view_data }} {{ can.view_firmware }} {% if 'view_firmware' in can %}yes{% endif %}"
    assert [active(visit, scope=scope) and visit.render(tabs) for scope in ("site:depot", "all", "site:plant")] == [
        "True False ", "True True yes", "True True yes"]
    assert visit.render("{{ can.raed }}{% if can %}yes{% endif %}") == "False"
    assert host.visit().render(tabs) == "False False "

    asks = ['"read" "device:press"', '"execute" "device:press"', '"read" misspelt', 'misspelt "device:press"',
            '"create" ambit.scopes.ref new="firmware"', '"create" "site:depot" new="firmware"']
    assert visit.render("{% load ambit %}" + " ".join(f"{{% may {ask} %}}" for ask in asks)) == (
        "True False False False True False")

    switcher = "{% for site in ambit.scopes.available %}{{ site.name }},{% endfor %}{{ ambit.scopes.active.name }}"
    assert visit.render(switcher) == "depot,plant,plant"
    sites.load(entities=[record("site:plant", name="<b>Plant</b>")],
               grants=[grant("token:test-gateway", "site_user", "site:plant")])
    assert visit.render(switcher) == "depot,&lt;b&gt;Plant&lt;/b&gt;,&lt;b&gt;Plant&lt;/b&gt;"
