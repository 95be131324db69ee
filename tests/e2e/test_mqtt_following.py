"""How the plugin keeps up with the server, and what it does without one."""

import json
import signal

import pytest

from brokers import FOLLOWER
from deployment import GATEWAY, assert_forbidden, delete, grant, may, put, record
from people import eventually

TELEMETRY = "devices/press/telemetry"
MEMBERSHIP = grant("user:plant-user", "site_user", "site:plant")
STALE = "the facts are out of date, so nothing is allowed"


def serve_again(world, serve, *arguments, **options):
    world.server.stop()
    world.server = serve(*world.place.arguments, "--listen", "%s:%d" % world.server.address, *arguments, **options)


def flows(device, listener):
    device.publish(TELEMETRY)
    return listener.topics() == [TELEMETRY]


def test_following_takes_its_own_permission_and_shows_no_session(live):
    world = live("fleet")
    world.add_follower(FOLLOWER)
    world.load(entities=[record("token:other")])
    session = world.session("user:engineer").token
    for ref in GATEWAY, "user:platform-admin", "user:polar-admin":
        assert_forbidden(world[ref].get("feed"))
    page, edits = world[FOLLOWER].read("feed", limit=20), []
    while "revision" not in page:
        edits += page["edits"]
        page = world[FOLLOWER].read("feed", after=page["next_cursor"], limit=20)
    assert [edit["after"] for edit in edits if edit["kind"] == "grant"] == world.stored("grants")
    assert all("hash" in edit["after"] for edit in edits if edit["kind"] == "token")
    assert session.split("_")[1] not in json.dumps(edits) and world[FOLLOWER].token.split("_")[1] in json.dumps(edits)
    assert "hash" not in json.dumps(world[FOLLOWER].results("tokens") + world[FOLLOWER].read("changes")["results"])

    # It passes every seal, so staff who could assign it must not.
    world.load(roles={"overseer": may(["platform"], ["grant"], assigns=["follower"])},
               grants=[grant("user:platform-admin", "overseer")])
    world["user:platform-admin"].refused(put(grants=[grant("token:other", "follower")]))


def test_a_role_of_all_actions_does_not_follow_where_the_model_lacks_the_action(deploy):
    world = deploy("orgs")
    world.load(roles={"every": may("all", "all")}, grants=[grant(GATEWAY, "every")])
    assert_forbidden(world.gateway.get("feed"))


def test_without_the_server_it_goes_on_also_through_sighup_and_then_catches_up(deploy, guard, serve):
    broker = guard(deploy("sites"), "plugin_opt_max_staleness_ms 600000")
    press, viewer = broker.connect("device:press"), broker.connect("user:plant-user").listen("#")
    assert flows(press, viewer)
    broker.world.server.stop()
    eventually(lambda: "cannot follow the server" in broker.log())
    broker.mosquitto.process.send_signal(signal.SIGHUP)
    eventually(lambda: "Reloading config" in broker.log())
    assert flows(press, viewer) and broker.admits("device:press", broker.world["device:press"].token)
    (broker.folder / "change.json").write_text(json.dumps(delete(grants=[MEMBERSHIP])))
    broker.world.operate("change", broker.folder / "change.json")
    serve_again(broker.world, serve)
    broker.catch_up()
    assert not flows(press, viewer)


@pytest.mark.sqlite_only
def test_past_its_time_it_allows_nothing_drops_nobody_and_recovers(deploy, guard):
    broker = guard(deploy("sites"), "plugin_opt_max_staleness_ms 2000")
    press, viewer = broker.connect("device:press"), broker.connect("user:plant-user").listen("#")
    assert flows(press, viewer)
    broker.world.server.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: STALE in broker.log())
        broker.mosquitto.process.send_signal(signal.SIGHUP)
        eventually(lambda: "Reloading config" in broker.log())
        press.publish(TELEMETRY, "in the dark")
        assert not viewer.subscribes("devices/#")
        assert not broker.admits("device:press", broker.world["device:press"].token)
    finally:
        broker.world.server.process.send_signal(signal.SIGCONT)
    broker.catch_up()
    assert viewer.received() == [] and flows(press, viewer)


@pytest.mark.sqlite_only
def test_it_starts_closed_without_the_server_or_the_right_and_opens_by_itself(deploy, guard, serve):
    broker = guard(deploy("sites"), start=False)
    world, key = broker.world, broker.world["device:press"].token
    world.server.stop()
    broker.token_file.write_text(world.gateway.token)
    assert not broker.start().admits("device:press", key) and STALE in broker.log()
    serve_again(world, serve)
    eventually(lambda: "lacks `follow_changes`" in broker.log())
    assert not broker.admits("device:press", key)
    broker.token_file.write_text(world[FOLLOWER].token)
    eventually(lambda: broker.admits("device:press", key))


@pytest.mark.sqlite_only
def test_it_loads_afresh_after_a_restore_and_after_a_large_import(sites, tmp_path):
    world = sites.world
    press, late = sites.connect("device:press"), sites.connect("user:nowhere").listen("#")
    assert not flows(press, late)
    world.operate("backup", tmp_path / "backup")
    world.load(grants=[grant("user:nowhere", "site_user", "site:plant")])
    sites.catch_up()
    assert flows(press, late)
    world.operate("restore", tmp_path / "backup", "--force")
    sites.catch_up()
    assert not flows(press, late) and "history_changed" in sites.log()
    world.load(entities=[record(f"device:d{number}", "site:plant") for number in range(25_000)])
    viewer = sites.connect("user:plant-user").listen("#")
    sites.connect("device:d24999").publish("devices/d24999/telemetry")
    assert viewer.topics() == ["devices/d24999/telemetry"] and not flows(press, late)


@pytest.mark.sqlite_only
def test_it_starts_from_a_log_that_was_pruned(live, guard):
    world = live("sites")
    broker = guard(world, start=False)
    key = world["device:press"].token
    world.clock.advance(days=30)
    world.operate("audit", "prune", "--before", world.clock.text(days=-20))
    world.gateway.get("changes").assert_error(409, "history_pruned")
    assert broker.start().admits("device:press", key)


@pytest.mark.sqlite_only
def test_over_tls_it_trusts_only_the_named_authority(deploy, guard, serve, certificate):
    world = deploy("sites")
    key = world["device:press"].token
    brokers = [guard(world, f"plugin_opt_ca_file {certificate.path}", start=False), guard(world, start=False)]
    serve_again(world, serve, "--tls-cert", certificate.path, "--tls-key", certificate.key)
    for broker in brokers:
        broker.url = world.server.announced["url"]
    assert [broker.start().admits("device:press", key) for broker in brokers] == [True, False]
    assert "certificate" in brokers[1].log()


@pytest.mark.sqlite_only
@pytest.mark.parametrize("line, url, token, cause", [
    ("plugin_opt_max_stalenes_ms 1000", None, None, "did you mean `max_staleness_ms`"),
    ("plugin_opt_max_staleness_ms 30s", None, None, "must be from 500"),
    ("plugin_opt_allow_http yes", None, None, "`true` or `false`"),
    ("plugin_opt_ca_file absent.pem", None, None, "cannot be read"),
    ("plugin_opt_token_file other", None, None, "given twice"),
    ("", "http://127.0.0.2:1", None, "plugin_opt_allow_http"),
    ("", "127.0.0.1:1", None, "`https://`"),
    ("", None, "", "must hold what `ambit token create` prints"),
    ("", None, "ambit_a\nambit_b", "must hold what `ambit token create` prints"),
])
def test_a_bad_option_stops_the_broker_and_is_named(deploy, guard, line, url, token, cause):
    broker = guard(deploy("sites"), line, start=False)
    broker.url = url or broker.url
    if token is not None:
        broker.token_file.write_text(token)
    with pytest.raises(RuntimeError, match=cause):
        broker.start()
