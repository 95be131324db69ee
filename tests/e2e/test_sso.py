"""Single sign-on: the whole flow against a real provider, and spoilt tokens from a mock."""

import json
from urllib.parse import urlencode

import pytest

from deployment import User, ok, path, put, record
from people import PUBLIC_URL, Browser, is_in, token_of
from providers import ALGORITHMS, CLIENT_SECRET, Key, query_of

AUDITOR = "user:auditor"


@pytest.fixture
def serve_with(live, tmp_path):
    """Serves `fleet` with one provider, for which the subject `ana` is the auditor."""

    def start(provider, client="RS256", **settings):
        file = tmp_path / "sso.json"
        file.write_text(json.dumps({"providers": {client.lower(): {
            "issuer": provider.issuer, "client_id": client, "client_secret_env": "SSO_SECRET", **settings}}}))
        world = live("fleet", "--sso", file, SSO_SECRET=CLIENT_SECRET)
        world.operate("account", "connect", AUDITOR, "--issuer", provider.issuer, "--subject", "ana")
        return world

    return start


def depart(browser, name="rs256", **query):
    reply = browser.send("GET", path("sso", name, **query), headers={})
    assert reply.status == 303, reply.body
    return reply.headers["Location"]


def sign_on(world, provider, **person):
    """The callback's reply, and `/v1/me` after it."""
    browser = Browser(world)
    reply = browser.send("GET", provider.authorize(depart(browser), **person), headers={})
    return reply, browser.send("GET", path("me")).json


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_person_signs_on_through_a_real_provider(serve_with, real_provider, algorithm):
    world, name = serve_with(real_provider, algorithm, label="Polar staff"), algorithm.lower()
    browser = Browser(world)
    assert ok(browser.send("GET", path("sso")))["providers"] == [
        {"name": name, "label": "Polar staff", "url": f"{PUBLIC_URL}/v1/sso/{name}"}]
    callback = real_provider.authorize(depart(browser, name, return_to="/sites?tab=1"), sub="ana")
    cookies = dict(browser.cookies)
    reply = browser.send("GET", callback, headers={})
    assert (reply.status, reply.headers["Location"]) == (303, PUBLIC_URL + "/sites?tab=1")
    assert list(browser.cookies) == ["__Host-ambit_session"]
    me = ok(browser.send("GET", path("me")))
    assert (me["principal"], me["mfa"]) == (AUDITOR, False)
    assert [one["detail"] for one in world.events("signed_in", "tenant:polar")] == [f"through {name}, from 127.0.0.1"]
    browser.cookies = cookies
    browser.send("GET", callback, headers={}).assert_error(401, "sign_on_failed", "invalid_grant")


def test_a_person_is_an_issuer_and_a_subject_and_never_an_email(serve_with, real_provider):
    claims = {"sub": "mallory", "email": "auditor@polar.example.com", "email_verified": True}
    for settings in {}, {"create": {"type": "user", "parent": "tenant:polar"}}:
        world = serve_with(real_provider, **settings)
        with world.unchanged():
            reply, me = sign_on(world, real_provider, **claims)
        reply.assert_error(401, "sign_on_failed")
        assert me["code"] == "unauthenticated" and len(world.events("sign_in_failed")) == 1


def test_the_operator_may_have_newcomers_created(serve_with, real_provider):
    world = serve_with(real_provider, create={"type": "user", "parent": "tenant:polar"})
    first, again = (sign_on(world, real_provider, sub="bo", name="Bo", email=email, email_verified=True)[1]
                    for email in ("bo@example.com", "changed@example.com"))
    assert first == again and (first["name"], first["email"]) == ("Bo", "bo@example.com")
    assert [one["to"] for one in first["memberships"]] == ["user_group:tenant:polar/everyone"]
    assert "email" not in sign_on(world, real_provider, sub="cy", email="cy@example.com")[1]


def test_a_link_leads_an_identity_into_its_account_and_ends_the_other_ways_in(serve_with, real_provider):
    world = serve_with(real_provider)
    earlier = [world.session("user:installer"), world["user:installer"]]
    link = ok(world["user:polar-admin"].send("POST", path("accounts", "user:installer", "link")))

    def follow(subject, **options):
        browser = Browser(world)
        start = browser.send("POST", path("links", "redeem"), {"token": link["token"], "provider": "rs256"}, **options)
        if start.status != 200:
            return start
        return browser.send("GET", real_provider.authorize(start.json["location"], sub=subject), headers={})

    follow("bo", headers={}).assert_error(403, "cross_site")
    follow("ana").assert_error(409, "identity_taken")
    assert follow("bo").status == 303 and sign_on(world, real_provider, sub="bo")[1]["principal"] == "user:installer"
    assert not any(map(is_in, earlier)) and world.try_sign_in("user:installer").status == 401
    follow("cy").assert_error(400, "invalid_link")


def test_the_link_s_page_offers_the_provider(serve_with, real_provider):
    world = serve_with(real_provider, label="<Polar>")
    token = token_of(world.operate("account", "recover", "user:installer").strip())
    browser, form = Browser(world), {"Content-Type": "application/x-www-form-urlencoded"}
    assert b"Use &#60;Polar&#62; instead" in browser.send("GET", f"/activate?token={token}").body
    body = urlencode({"token": token, "provider": "rs256"}).encode()
    browser.send("POST", "/activate", body, form | {"Sec-Fetch-Site": "cross-site"}).assert_error(403, "cross_site")
    start = browser.send("POST", "/activate", body, form | {"Origin": PUBLIC_URL})
    browser.send("GET", real_provider.authorize(start.headers["Location"], sub="bo"), headers={})
    assert ok(browser.send("GET", path("me")))["principal"] == "user:installer"


def test_the_provider_s_groups_fill_the_mapped_ones_and_no_others(serve_with, real_provider):
    world = serve_with(real_provider, groups={
        "cooling": "user_group:engineers", "heating": "user_group:engineers",
        "elsewhere": "user_group:tenant:rivervale/admins"})
    world["user:polar-admin"].change(put(entities=[record(AUDITOR, groups=["user_group:trainees"])]))
    both = ["engineers", "trainees"]
    for claims, groups in [({"groups": ["heating", "elsewhere", "user_group:field-service"]}, both),
                           ({"groups": ["other"]}, ["trainees"]), ({"groups": ["cooling"]}, both), ({}, ["trainees"])]:
        assert sign_on(world, real_provider, sub="ana", **claims)[1]["groups"] == [
            f"user_group:{name}" for name in groups]


def test_the_provider_s_second_factor_is_honoured_and_one_s_own_is_not_skipped(serve_with, real_provider):
    world = serve_with(real_provider, groups={"admins": "user_group:tenant:polar/admins"})

    def standing(amr):
        me = sign_on(world, real_provider, sub="ana", groups=["admins"], amr=amr)[1]
        return me["mfa"], me.get("next")

    assert [standing(["pwd"]), standing(["pwd", "mfa"])] == [(False, "enrolment"), (True, None)]
    world.session(AUDITOR).enrol()
    world.operate("account", "connect", AUDITOR, "--issuer", real_provider.issuer, "--subject", "ana")
    assert [standing(["pwd"]), standing(["mfa"])] == [(False, "code"), (True, None)]


def test_a_suspended_account_does_not_sign_on(serve_with, real_provider):
    world = serve_with(real_provider)
    world["user:polar-admin"].change(put(entities=[record(AUDITOR, active=False)]))
    sign_on(world, real_provider, sub="ana")[0].assert_error(401, "sign_on_failed", "suspended")


def test_a_callback_counts_only_in_the_browser_that_started_it_within_10_minutes(serve_with, real_provider):
    world = serve_with(real_provider)
    owner, victim = Browser(world), Browser(world)
    callback = real_provider.authorize(depart(owner), sub="ana")
    victim.send("GET", callback).assert_error(401, "sign_on_failed", "this browser")
    depart(victim)
    victim.send("GET", callback).assert_error(401, "sign_on_failed", "this browser")
    owner.send("GET", callback.replace("iss=http", "iss=x")).assert_error(401, "sign_on_failed", "another issuer")
    world.clock.advance(minutes=10)
    owner.send("GET", callback).assert_error(401, "sign_on_failed", "too long")
    for target in "https://example.org", "@example.org", "/a\\b", "/a\r\nSet-Cookie: x":
        owner.send("GET", path("sso", "rs256", return_to=target)).assert_error(400, "invalid_parameter", "return_to")


def present(world, provider, spoil=lambda claims: claims, sign=None):
    """The callback's reply, when the provider gives a token with these claims."""
    browser = Browser(world)
    asked, now = query_of(depart(browser)), int(world.clock.now.timestamp())
    claims = {"iss": provider.issuer, "aud": "RS256", "sub": "ana", "nonce": asked["nonce"], "iat": now,
              "exp": now + 300}
    provider.replies["/token"] = {"id_token": (sign or provider.key.sign)(spoil(claims))}
    reply = browser.send("GET", path("sso", "rs256", "callback", code="c", state=asked["state"]))
    assert is_in(User(world, browser.cookies.get("__Host-ambit_session", ""))) == (reply.status == 303)
    return reply


def test_a_token_with_the_wrong_issuer_audience_nonce_or_time_is_refused(serve_with, mock_provider):
    world = serve_with(mock_provider)
    now = int(world.clock.now.timestamp())

    def with_claims(changes):
        return present(world, mock_provider,
                       lambda claims: {key: value for key, value in (claims | changes).items() if value is not None})

    for changes in [{}, {"aud": ["RS256"]}, {"aud": ["other", "RS256"], "azp": "RS256"}, {"exp": now - 59},
                    {"nbf": now + 60, "iat": now + 60.5}]:
        assert with_claims(changes).status == 303, changes
    for changes, cause in [
            ({"iss": mock_provider.issuer + "/"}, "issuer"), ({"iss": None}, "issuer"),
            ({"aud": "other"}, "audience"), ({"aud": None}, "audience"), ({"aud": ["other", "RS256"]}, "audience"),
            ({"azp": "other"}, "audience"), ({"nonce": "other"}, "nonce"), ({"nonce": None}, "nonce"),
            ({"exp": now - 60}, "expired"), ({"exp": None}, "expired"), ({"exp": str(now + 300)}, "expired"),
            ({"nbf": now + 61}, "not valid yet"), ({"nbf": "now"}, "not valid yet"), ({"iat": now + 61}, "issued"),
            ({"sub": ""}, "subject"), ({"sub": 7}, "subject"), ({"sub": "Ana"}, "no account")]:
        with_claims(changes).assert_error(401, "sign_on_failed", cause)


def test_a_token_with_the_wrong_algorithm_or_key_is_refused(serve_with, mock_provider):
    world, key, weak = serve_with(mock_provider), mock_provider.key, Key("weak", 1024)
    mock_provider.replies["/keys"]["keys"] += [weak.jwk(), key.jwk() | {"kid": "for encryption", "use": "enc"}]
    signers = [(lambda claims, name=name: key.sign(claims, alg=name), "algorithm")
               for name in ("none", "HS256", "RS512")]
    signers += [(lambda claims, name=name: key.sign(claims, alg=name), "not signed") for name in ("PS256", "ES256")]
    signers += [(Key(key.kid).sign, "not signed"), (weak.sign, "not signed"),
                (lambda claims: key.sign(claims, kid="for encryption"), "not signed"),
                (lambda claims: key.sign(claims, crit=["b64"]), "critical"),
                (lambda claims: key.sign(claims).rpartition(".")[0] + ".", "not signed"),
                (lambda claims: "a.b", "malformed"), (lambda claims: "..", "malformed")]
    for sign, cause in signers:
        present(world, mock_provider, sign=sign).assert_error(401, "sign_on_failed", cause)


def test_keys_are_fetched_again_for_an_unknown_one_but_not_each_time(serve_with, mock_provider):
    world, rotated = serve_with(mock_provider), Key("second")
    assert present(world, mock_provider).status == 303
    mock_provider.replies["/keys"] = {"keys": [rotated.jwk()]}
    assert [present(world, mock_provider, sign=rotated.sign).status for _ in range(3)] == [401] * 3
    world.clock.advance(minutes=1)
    assert [present(world, mock_provider, sign=sign).status for sign in (rotated.sign, None)] == [303, 401]
    assert mock_provider.hits["/keys"] == 2


def test_a_provider_that_is_down_or_is_another_stops_nothing_else(serve_with, mock_provider):
    discovery = mock_provider.replies.pop("/.well-known/openid-configuration")
    world = serve_with(mock_provider)
    Browser(world).send("GET", path("sso", "rs256")).assert_error(503, "provider_unavailable")
    mock_provider.replies["/.well-known/openid-configuration"] = discovery | {"issuer": "https://other.example.test"}
    world.clock.advance(seconds=5)
    Browser(world).send("GET", path("sso", "rs256")).assert_error(503, "provider_unavailable")
    assert "calls itself" in world.server.log() and is_in(world.session("user:installer"))


@pytest.mark.parametrize("settings, cause", [
    ("{issuer: 'http://id.example.test', client_id: a}", "sso.yaml:2:18: `http://id.example.test` is not an `https`"),
    ("{issuer: 'http://localhost.example.test', client_id: a}", "not an `https`"),
    ("{issuer: 'https://id.example.test'}", "client_id"),
    ("{issuer: 'https://id.example.test', client_id: a, client_secret_env: UNSET_SECRET}", "is not set"),
    ("{issuer: 'https://id.example.test', client_id: a, gruops: {}}", "did you mean `groups`"),
])
def test_bad_settings_stop_the_server_and_name_the_cause(ambit, tmp_path, settings, cause):
    ambit("import", "--data", "data", "--preset", "fleet")
    (tmp_path / "sso.yaml").write_text(f"providers:\n  acme: {settings}\n")
    done = ambit("serve", "--data", "data", "--sso", "sso.yaml", "--listen", "127.0.0.1:0")
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize("settings, cause", [({"groups": {"x": "user_group:absent"}}, "user_group:absent"),
                                             ({"create": {"type": "device", "parent": "tenant:polar"}}, "device")])
def test_settings_that_a_tenant_can_break_only_warn(serve_with, real_provider, settings, cause):
    world = serve_with(real_provider, **settings)
    assert cause in world.server.log()
    assert sign_on(world, real_provider, sub="ana")[1]["principal"] == AUDITOR
    assert sign_on(world, real_provider, sub="stranger")[0].status == 401


def test_a_link_connects_no_identity_to_an_account_that_has_a_second_factor(serve_with, real_provider):
    world = serve_with(real_provider)
    person = world.session("user:installer")
    body = {"token": token_of(world.operate("account", "recover", "user:installer").strip()), "provider": "rs256"}
    browser = Browser(world)
    location = ok(browser.send("POST", path("links", "redeem"), body))["location"]
    person.enrol()
    callback = real_provider.authorize(location, sub="bo", amr=["mfa"])
    browser.send("GET", callback).assert_error(409, "conflict", "factor")
    browser.send("POST", path("links", "redeem"), body).assert_error(409, "conflict", "factor")
    assert sign_on(world, real_provider, sub="bo", amr=["mfa"])[0].status == 401 and is_in(person)
