"""Who may connect to a real Mosquitto, and what becomes of sessions and wills."""

import subprocess
from datetime import datetime, timedelta, timezone

import paho.mqtt.client as mqtt
import pytest
from paho.mqtt.packettypes import PacketTypes

from deployment import delete, grant, put, record
from people import PASSWORD, eventually
from postgres import unused_port

pytestmark = pytest.mark.sqlite_only
TELEMETRY = "devices/press/telemetry"


def id_of(token):
    return token.split("_")[1]


@pytest.mark.parametrize("protocol", [mqtt.MQTTv311, mqtt.MQTTv5])
def test_it_takes_a_live_token_of_the_named_principal_and_nothing_else(live, guard, protocol):
    world = live("sites")
    world.load(entities=[record("user:global", attrs={"email": "Root@example.com"})])
    session, token, key = world.session("user:global").token, world["user:global"].token, world["device:press"].token
    broker = guard(world, "allow_anonymous true")
    for username, password in ("user:global", token), ("root@EXAMPLE.com", token), ("device:press", key):
        assert broker.admits(username, password, protocol=protocol)
    for username, password in [
            (None, None), ("user:global", None), ("user:global", ""), ("user:global", key), ("global", token),
            ("user:Global", token), ("user:global", token[:-1] + "AB"[token[-1] == "A"]), ("user:global", session),
            ("user:global", PASSWORD), ("#", token), ("", token)]:
        assert not broker.admits(username, password, protocol=protocol), username
    assert token not in broker.log() and PASSWORD not in broker.log()


@pytest.mark.parametrize("way", ["the name of an accepted client", "another method"])
def test_no_client_gets_around_the_check_of_its_password(sites, way):
    name, properties = "user:global", mqtt.Properties(PacketTypes.CONNECT)
    if way == "another method":
        properties.AuthenticationMethod = "none"
    else:
        name += "\t" + id_of(sites.world[name].token)
    sites.catch_up()
    client = mqtt.Client("user:global", protocol=mqtt.MQTTv5)
    client.username_pw_set(name, "guess")
    answers = []
    client.on_connect = lambda _, __, ___, code, ____: answers.append(code)
    client.connect("127.0.0.1", sites.port, properties=properties)
    eventually(lambda: client.loop(0.05) != mqtt.MQTT_ERR_SUCCESS or answers)
    assert 0 not in answers


@pytest.mark.parametrize("ending", ["token", "suspension", "site", "deletion"])
def test_a_device_whose_key_has_ended_is_disconnected_without_its_will(sites, ending):
    key = sites.world["device:press"].token
    press, admin = sites.connect("device:press", will=TELEMETRY), sites.connect("user:global").listen("#")
    sites.world["user:global"].change({
        "token": delete(tokens=[id_of(key)]), "suspension": put(entities=[record("device:press", active=False)]),
        "site": put(entities=[record("site:plant", active=False)]), "deletion": delete(entities=["device:press"]),
    }[ending])
    eventually(lambda: press.is_dropped)
    assert admin.received() == [] and not sites.admits("device:press", key)


def test_a_token_that_runs_out_ends_its_connection(sites):
    soon = (datetime.now(timezone.utc) + timedelta(seconds=4)).strftime("%FT%TZ")
    made = sites.world["user:global"].change(put(tokens=[{"principal": "device:press", "expires": soon}]))
    eventually(lambda: sites.admits("device:press", made["tokens"][0]["token"]))
    press = sites.client("device:press", made["tokens"][0]["token"])
    eventually(lambda: press.is_dropped)
    assert not sites.admits("device:press", made["tokens"][0]["token"])


def test_where_the_broker_never_ticks_a_revoked_key_is_mute_and_its_successor_is_not(deploy, guard):
    broker = guard(deploy("sites"), first=["per_listener_settings true"])
    admin = broker.world["user:global"]
    stolen = broker.connect("device:press", will=TELEMETRY).listen("#")
    made = admin.change(delete(tokens=[id_of(broker.world["device:press"].token)]) | put(tokens=["device:press"]))
    listener = broker.connect("user:global").listen(TELEMETRY)
    renewed = broker.client("device:press", made["tokens"][0]["token"]).listen("#")
    stolen.publish(TELEMETRY, "stolen")
    renewed.publish(TELEMETRY, "renewed")
    listener.publish("devices/press/commands")
    assert renewed.topics() == ["devices/press/commands"]
    assert stolen.unsubscribes("#") and stolen.inbox.empty()
    stolen.vanish()
    assert listener.received() == [(TELEMETRY, "renewed")]


def test_a_will_is_judged_like_any_message_after_its_client_has_gone(sites):
    admin = sites.connect("user:global").listen("#")
    for ref in "device:kiln", "device:press":
        sites.connect(ref, will=TELEMETRY).vanish()
    assert admin.received() == [(TELEMETRY, "gone")]


def test_an_offline_session_queues_what_it_may_read_also_across_a_restart(deploy, guard, tmp_path):
    broker = guard(deploy("sites"), "persistence true", f"persistence_location {tmp_path}/")
    lasting = {"client_id": "laptop@user:two-sites", "lasting": True}
    broker.connect("user:two-sites", **lasting).listen("devices/+/telemetry").close()
    broker.stop()
    broker.start()
    for name in "press", "crane", "fresh":
        broker.connect(f"device:{name}").publish(f"devices/{name}/telemetry")
    broker.world["user:global"].change(delete(grants=[grant("user:two-sites", "site_user", "site:depot")]))
    assert broker.connect("user:two-sites", **lasting).topics() == [TELEMETRY]


def test_nobody_takes_anothers_client_id_or_session(sites):
    rival, own = sites.world["device:kiln"].token, sites.world["device:press"].token
    press = sites.connect("device:press", client_id="device:press", lasting=True).listen("#")
    plain = sites.connect("device:press", client_id="serial:1")
    for client_id in "device:press", "spare@device:press", "device:unborn", "serial:1":
        for lasting in False, True:
            assert not sites.admits("device:kiln", rival, client_id=client_id, lasting=lasting), client_id
    assert not sites.admits("device:kiln", rival, client_id="serial:2", lasting=True)
    assert "use `device:kiln` or `LABEL@device:kiln`" in sites.log()
    assert press.received() == [] and not plain.is_dropped

    assert sites.client("device:press", own, client_id="device:press", lasting=True).has_session
    again = sites.client("device:press", own, client_id="serial:1")
    eventually(lambda: plain.is_dropped)
    assert not sites.admits("device:kiln", rival, client_id="serial:1")
    again.close()
    eventually(lambda: sites.admits("device:kiln", rival, client_id="serial:1"))


@pytest.mark.filterwarnings("ignore:ssl.PROTOCOL_TLS is deprecated")
def test_a_certificates_name_is_a_ref_and_its_device_can_be_suspended(deploy, guard, certificate, tmp_path):
    def issue(name):
        files = tmp_path / f"{name}.pem", tmp_path / f"{name}.key"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-subj", f"/CN={name}", "-CA", certificate.path, "-CAkey", certificate.key,
                        "-out", files[0], "-keyout", files[1]], check=True, capture_output=True)
        return certificate.path, *files

    port = unused_port()
    broker = guard(deploy("sites"), f"listener {port} 127.0.0.1", f"cafile {certificate.path}",
                   f"certfile {certificate.path}", f"keyfile {certificate.key}", "require_certificate true",
                   "use_identity_as_username true")
    admin = broker.connect("user:global").listen("#")
    press, unknown, intruder = (broker.client(None, None, client_id=client_id, port=port, tls=issue(name))
                                for name, client_id in [("device:press", "device:press"), ("press", "press"),
                                                        ("device:kiln", "device:crane")])
    press.publish(TELEMETRY, "known")
    unknown.publish(TELEMETRY, "no ref")
    intruder.publish("devices/kiln/telemetry", "in another's session")
    broker.world["user:global"].change(put(entities=[record("device:press", active=False)]))
    broker.catch_up()
    press.publish(TELEMETRY, "suspended")
    assert admin.received() == [(TELEMETRY, "known")]
