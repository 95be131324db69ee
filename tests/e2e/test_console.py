"""The console's files, and the links of the sample. tests/browser/ uses the console itself."""

import gzip
import re

import pytest

from deployment import User, ok, path, record
from people import JSON

OWN_SCRIPT = JSON | {"Ambit-CSRF": "1", "Sec-Fetch-Site": "same-origin"}


def test_the_page_loads_only_its_own_files_which_may_be_kept(deploy):
    server = deploy("fleet").server
    for start in "/", "/console":
        assert server.request("GET", start, headers={}).headers["Location"] == "console/"
    page = server.request("GET", "/console/audit-log?scope=tenant:polar", headers={})
    assert page.headers["Cache-Control"] == "no-store"
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(
        page.headers["Content-Security-Policy"].split("; "))
    files = re.findall(r'(?:src|href)="([^"]+)"', page.body.decode())
    assert len(files) == 3
    for file in files:
        plain, packed = (server.request("GET", f"/console/{file}", headers={"Accept-Encoding": coding})
                         for coding in ("identity", "br, gzip"))
        assert (plain.status, gzip.decompress(packed.body)) == (200, plain.body)
        assert "immutable" in plain.headers["Cache-Control"] and packed.headers["Content-Encoding"] == "gzip"
    for name in "index.html", "..%2F..%2Fetc%2Fpasswd":
        server.request("GET", f"/console/assets/{name}", headers={}).assert_error(404, "not_found")


def test_a_server_on_documents_has_no_console(fleet):
    assert "console" not in fleet.announced
    assert fleet.connect().ask(b"GET /console/ HTTP/1.1\r\nHost: test\r\n\r\n").status == 404


def sign_in(server, link, headers=OWN_SCRIPT):
    return server.request("POST", "/v1/sign-in/sample", {"token": link["url"].partition("#")[2]}, headers)


def test_each_active_person_of_the_sample_gets_a_link_that_works_once(deploy):
    world = deploy("sites", "--sample-links", "sites")
    server, links = world.server, {link["principal"]: link for link in world.server.announced["personas"]}
    assert server.announced["console"] == server.announced["url"] + "/console/"
    users = {one["id"] for one in world.stored("entities") if one["id"].startswith("user:")}
    assert set(links) == users - {"user:left"}

    sign_in(server, links["user:global"], JSON).assert_error(403, "cross_site")
    reply = sign_in(server, links["user:global"])
    cookie = {"Cookie": reply.headers["Set-Cookie"].partition(";")[0]}
    assert "token" not in ok(reply)
    assert ok(server.request("GET", path("me"), headers=cookie))["principal"] == "user:global"
    assert [ok(server.request("GET", path("session"), headers=sent)) for sent in (cookie, {})] == [
        {"signed_in": True}, {"signed_in": False}]
    sign_in(server, links["user:global"]).assert_error(400, "invalid_link")
    assert User(world, links["user:tailored"]["url"].partition("#")[2]).get("me").status == 401

    world.load(entities=[record("user:plant-user", active=False)])
    sign_in(server, links["user:plant-user"]).assert_error(400, "invalid_link")


@pytest.mark.parametrize("arguments", [
    [],
    ["--sample-links", "orgs"],
    ["--sample-links", "sites", "--listen", "0.0.0.0:0"],
    ["--sample-links", "sites", "--public-url", "https://access.example.test"],
    ["--sample-links", "sites", "--trusted-proxy", "127.0.0.1"],
])
def test_there_are_no_links_but_for_the_sample_on_loopback(deploy, arguments):
    server = deploy("sites", *arguments).server
    assert "personas" not in server.announced
    assert ("there are no sample links" in server.log()) == bool(arguments)


def test_a_namesake_of_a_persona_gets_no_link(deploy, serve):
    world = deploy("fleet")
    world.load(entities=[record("user:engineer", attrs={"email": "real@example.org"})])
    links = serve(*world.place.arguments, "--sample-links", "fleet").announced["personas"]
    assert {"user:engineer", "user:technician"} & {link["principal"] for link in links} == {"user:technician"}
