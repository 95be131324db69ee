"""Forward authentication: a real nginx, with the configuration that we ship, before a small application."""

import http.client
import json
import shutil
import subprocess
import threading
from contextlib import ExitStack, closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from broker import listens
from deployment import delete, grant, put, record
from people import Browser, eventually
from postgres import unused_port
from server import PATIENCE, ROOT

pytestmark = pytest.mark.sqlite_only
ROUTE = "/v1/forward-auth/nginx"


class Application(BaseHTTPRequestHandler):
    """Answers 200 to everything, with what it got."""

    def answer(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        self.send_response(200)
        self.send_header("Got", json.dumps({"body": body, **self.headers}))
        self.end_headers()

    do_GET = do_HEAD = do_POST = do_PUT = do_DELETE = do_PATCH = answer

    def log_message(self, *_):
        pass


class Proxy:
    def __init__(self, world, port):
        self.world, self.port = world, port

    def send(self, who, method, target, body=None, **headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request(method, target, body,
                               named | ({"Authorization": f"Bearer {self.world[who].token}"} if who else {}))
            reply = connection.getresponse()
        assert (reply.status == 200) == ("Got" in reply.headers)
        return reply

    def status(self, *request, **headers):
        return self.send(*request, **headers).status

    def got(self, *request, **headers):
        return json.loads(self.send(*request, **headers).headers["Got"])


@pytest.fixture
def proxy(tmp_path_factory):
    with ExitStack() as running:
        application = running.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Application))
        threading.Thread(target=application.serve_forever, args=[0.05], daemon=True).start()
        running.callback(application.shutdown)

        def start(world, token=None):
            folder, port = tmp_path_factory.mktemp("nginx"), unused_port()
            (folder / "token").write_text(f'proxy_set_header Authorization "Bearer {token or world.gateway.token}";')
            shipped = (ROOT / "integrations" / "nginx" / "ambit.conf").read_text()
            for old, new in {":7480": f":{world.server.address[1]}", ":8080": f":{port}",
                             ":8000": f":{application.server_port}", "/etc/nginx/ambit.": f"{folder}/"}.items():
                shipped = shipped.replace(old, new)
            paths = "".join(f"{kind}_temp_path {kind};" for kind in "client_body proxy fastcgi uwsgi scgi".split())
            (folder / "nginx.conf").write_text(
                f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {paths}\n{shipped} }}")
            process = running.enter_context(subprocess.Popen(
                [shutil.which("nginx") or "/usr/sbin/nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]))
            running.callback(process.terminate)
            eventually(lambda: listens(port))
            return Proxy(world, port)

        yield start


def test_the_method_and_the_path_give_the_action_and_the_resource(deploy, proxy):
    front = proxy(deploy("sites"))
    for who, method, target, status in [
            ("user:plant-user", "GET", "/devices/press", 200), ("user:plant-user", "HEAD", "/devices/press/", 200),
            ("user:plant-user", "GET", "/devices/press/telemetry?a=/../%2F;", 200),
            ("user:plant-user", "PUT", "/devices/press", 403), ("user:plant-admin", "PUT", "/devices/press", 200),
            ("user:plant-user", "GET", "/devices/crane", 403), ("user:plant-user", "GET", "/devices/ghost", 403),
            ("user:plant-admin", "POST", "/sites/plant/firmware", 200),
            ("user:plant-admin", "POST", "/sites/depot/firmware", 403),
            ("user:plant-admin", "GET", "/devices/fresh/telemetry", 403),
            ("user:global", "GET", "/devices/fresh/telemetry", 200), ("user:global", "GET", "/unmatched", 403),
            ("user:global", "PATCH", "/devices/press", 403), ("user:global", "GET", "/_ambit", 404),
            (None, "GET", "/devices/press", 401), (None, "GET", "/devices/ghost/telemetry", 401)]:
        assert front.status(who, method, target) == status, (who, method, target)
    assert front.send(None, "GET", "/devices/press").headers["WWW-Authenticate"].startswith("Bearer")
    assert front.got("user:plant-admin", "POST", "/devices/press/commands", "reboot")["body"] == "reboot"


def test_a_transfer_and_a_revoked_token_apply_to_the_next_request(deploy, proxy):
    front = proxy(deploy("sites"))
    admin, people = front.world["user:global"], ["user:plant-user", "user:depot-admin"]
    assert [front.status(who, "GET", "/devices/press") for who in people] == [200, 403]
    admin.change(put(entities=[record("device:press", "site:depot")]))
    assert [front.status(who, "GET", "/devices/press") for who in people] == [403, 200]
    admin.change(delete(tokens=[front.world[people[1]].token.split("_")[1]]))
    assert front.status(people[1], "GET", "/devices/press") == 401
    for _ in range(5):
        fresh = front.world.operate("token", "create", people[1]).strip()
        assert front.status(None, "GET", "/devices/press", Authorization=f"Bearer {fresh}") == 200


def test_a_path_that_could_be_read_in_two_ways_is_refused(deploy, proxy):
    front = proxy(deploy("sites"))
    front.world["user:global"].change(put(types={"device": {"routes": {
        "/devices/{device}/**": {"GET": "read"}, "/devices/{device}/keys": {"GET": "manage_credentials"}}}}))
    for rest in "", "/a/b.c", "/a%20b", "/%C3%A9", "/..a":
        assert front.status("user:plant-user", "GET", "/devices/press" + rest) == 200, rest
    for rest in ["/keys", "/keys/", "/KEYS", "/%6beys", "//keys", "/./keys", "/../crane", "/%2e%2e/crane", "/..;/crane",
                 "/.%2E/crane", "/..%2fcrane", "/..%5ccrane", "/..\\crane", "/%252e%252e/crane", "/keys;x", "/keys%3Bx",
                 "/keys#x", "/keys%20", "/..%20/crane", "/keys%0a", "/%c0%ae%c0%ae/crane", "/a//"]:
        assert front.status("user:plant-user", "GET", "/devices/press" + rest) == 403, rest


def test_a_mark_in_a_patterns_word_has_one_spelling(deploy, proxy):
    front = proxy(deploy("sites"))
    front.world["user:global"].change(put(types={"device": {"routes": {
        "/devices/{device}/@me": {"GET": "read"}, "/devices/{device}/é": {"GET": "read"},
        "/devices/{device}/notes/*": {"GET": "read"}, "/devices/{device}/*": {"GET": "manage_credentials"}}}}))
    assert [front.status("user:plant-user", "GET", f"/devices/press/{rest}")
            for rest in ("@me", "%C3%A9", "notes/%40me", "%40me")] == [200, 200, 200, 403]


def test_a_query_cannot_name_another_method(deploy, proxy):
    front = proxy(deploy("tenants"))
    for query in "method=DELETE", "a=_method", "pay_method=card&a=%":
        assert front.status("user:editor", "POST", f"/news/pages?{query}") == 200, query
    for name in "_method", "a=%&_METHOD", "a=1;_method", "%5Fm%65thod", ".method", "+_method", "_method[]":
        assert front.status("user:editor", "POST", f"/news/pages?{name}=DELETE") == 403, name


def test_a_visitors_own_headers_change_nothing(deploy, proxy):
    front = proxy(deploy("tenants"))
    forged = {"X_Original_URI": "/news/pages/home", "X_Original_Method": "GET", "X_Forwarded_Uri": "/news/pages/home",
              "X_Original_Authorization": f"Bearer {front.world['user:editor'].token}", "Ambit_Subject": "user:admin",
              "Ambit_Mfa": "true", "Ambit_Revision": "nonsense"}
    assert front.status(None, "GET", "/news/pages/about", **forged) == 401
    assert {"Ambit-Subject", "Ambit-Mfa"} & set(front.got(None, "GET", "/news/pages/home", **forged)) == set()
    got = front.got("user:viewer", "GET", "/news/pages/home", **forged)
    assert (got["Ambit-Subject"], got.get("Authorization")) == ("user:viewer", None)
    assert front.status("user:editor", "POST", "/news/pages") == 200
    assert front.status("user:editor", "POST", "/news/pages", X_HTTP_Method_Override="DELETE") == 403
    assert front.status("user:editor", "GET", "/shop/pages/about") == 403


def test_an_id_stays_text_in_the_header(deploy, proxy):
    front = proxy(deploy("tenants"))
    front.world.load(entities=[record("user:é \"a\", b:%", "tenant:news")])
    assert front.got("user:é \"a\", b:%", "GET", "/news/pages/home")["Ambit-Subject"] == (
        "user:%C3%A9%20%22a%22%2C%20b%3A%25")


def test_a_session_counts_once_it_is_complete_and_not_from_another_site(live, proxy):
    world = live("tenants")
    front = proxy(world)

    def cookie_of(ref):
        browser = Browser(world)
        world.activate(ref)
        browser.sign_in(ref)
        return "; ".join(map("=".join, browser.cookies.items()))

    editor = cookie_of("user:editor")
    got = front.got(None, "GET", "/news/pages/about", Cookie=editor)
    assert (got["Ambit-Subject"], got["Ambit-Mfa"]) == ("user:editor", "false")
    assert [front.status(None, "PUT", "/news/pages/about", Cookie=editor, **site) for site in (
        {"Sec_Fetch_Site": "same-origin"}, {"Sec_Fetch_Site": "same-site"}, {})] == [200, 403, 403]
    assert front.status(None, "GET", "/news/pages/about", Cookie=cookie_of("user:admin")) == 401
    world.clock.advance(hours=2)
    assert [front.status(None, "GET", f"/news/pages/{page}", Cookie=editor) for page in ("about", "home")] == [401, 200]


def test_the_attempts_of_staff_are_in_the_tenants_log(live, proxy):
    front = proxy(live("tenants"))
    assert [front.status("user:staff", *request) for request in (
        ("GET", "/news/pages/about"), ("POST", "/news/pages"), ("GET", "/news/pages/home"))] == [403, 403, 200]
    assert [(event["actor"], event["about"], event.get("refusal")) for event in front.world.events(
        "staff_access", "tenant:news")] == [("user:staff", ["page:about"], "forbidden"),
                                            ("user:staff", ["tenant:news"], "forbidden"),
                                            ("user:staff", ["page:home"], None)]


def test_a_proxy_answers_only_where_it_has_decide_and_never_without_the_server(deploy, proxy):
    world = deploy("fleet")
    world.load(entities=[record("token:own", "tenant:polar")], grants=[grant("token:own", "enforcer", "tenant:polar")])
    asked = [("user:polar-admin", "GET", "/devices/freezer-1"),
             ("user:rivervale-admin", "GET", "/devices/outlet-valve")]
    tokens = [None, world["token:own"].token, world["user:store-clerk"].token, "wrong"]
    fronts = [proxy(world, token) for token in tokens]
    assert [[front.status(*one) for one in asked] for front in fronts] == [
        [200, 200], [200, 403], [403, 403], [401, 401]]
    world.server.stop()
    assert fronts[0].status(*asked[0]) == 500


def test_the_route_names_its_cause_and_needs_each_header_once(deploy):
    world = deploy("sites")
    visitor = {"X_Original_Authorization": f"Bearer {world['user:plant-user'].token}", "X_Original_Method": "GET"}
    for headers, reason in [
            ({}, "proxy_misconfigured"), ({"X_Original_URI": "/devices/crane"}, "no_grant"),
            ({"X_Original_URI": "/devices/press", "x_original_uri": "/devices/press"}, "proxy_misconfigured"),
            ({"X_Original_URI": "/other"}, "no_route"),
            *(({"X_Original_URI": target}, "ambiguous_path") for target in (
                "", "devices/press", "/devices/press%", "/devices/%zz", "/devices/%00", "/" + "x" * 8192))]:
        reply = world.gateway.send("GET", ROUTE, **visitor, **headers)
        assert (reply.status, reply.headers["Ambit-Reason"]) == (403, reason), headers
