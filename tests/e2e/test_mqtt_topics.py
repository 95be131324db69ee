"""Who may publish and receive what, through a real Mosquitto."""

import pytest

from deployment import delete, grant, path, put, record

pytestmark = pytest.mark.sqlite_only
DEVICES = ["press", "kiln", "crane", "fresh"]


def telemetry(*names):
    return [f"devices/{name}/telemetry" for name in names]


def report(devices):
    for name, device in devices.items():
        device.publish(f"devices/{name}/telemetry")


@pytest.fixture
def devices(sites):
    return {name: sites.connect(f"device:{name}") for name in DEVICES}


def test_a_wildcard_delivers_exactly_what_a_check_allows(sites, devices):
    people = [one["id"] for one in sites.world.stored("entities") if one["id"].startswith("user:")]
    people.remove("user:left")
    listeners = {ref: sites.connect(ref).listen(["#", "devices/+/telemetry", "+/+/+"][number % 3])
                 for number, ref in enumerate(people)}
    report(devices)
    heard = {ref: listener.topics() for ref, listener in listeners.items()}
    assert heard == {ref: telemetry(*(name for name in DEVICES if sites.world.allows(
        ref, "read", "telemetry:1", parent=f"device:{name}"))) for ref in people}
    assert (heard["user:plant-user"], heard["user:nowhere"]) == (telemetry("press", "kiln"), [])


def test_a_device_speaks_and_listens_only_for_itself(sites, devices):
    admin, press = sites.connect("user:global").listen("#"), devices["press"].listen("#")
    for topic in "devices/kiln/telemetry", "devices/press/commands", "devices/press/other", "other", "$SYS/x":
        press.publish(topic)
    assert admin.topics() == []
    for name in "kiln", "press":
        admin.publish(f"devices/{name}/commands")
    sites.connect("user:plant-user").publish("devices/press/commands", "from a viewer")
    devices["kiln"].publish("devices/kiln/telemetry")
    assert press.received() == [("devices/press/commands", "")]


def test_an_unassigned_device_publishes_and_obeys_and_only_global_admins_see_its_data(sites):
    fresh = sites.connect("device:fresh").listen("devices/fresh/commands")
    admin, site_admin = (sites.connect(ref).listen("devices/+/telemetry")
                         for ref in ("user:global", "user:plant-admin"))
    fresh.publish("devices/fresh/telemetry")
    admin.publish("devices/fresh/commands", "reboot")
    site_admin.publish("devices/fresh/commands", "wipe")
    assert (admin.topics(), site_admin.topics()) == (telemetry("fresh"), [])
    assert fresh.received() == [("devices/fresh/commands", "reboot")]


def test_a_transfer_moves_the_stream_and_what_is_retained_without_a_reconnect(sites, devices):
    old, new = (sites.connect(ref).listen("devices/+/telemetry") for ref in ("user:plant-user", "user:depot-admin"))
    devices["press"].publish("devices/press/telemetry", "kept", retain=True)
    assert (old.topics(), new.topics()) == (telemetry("press"), [])
    sites.world["user:global"].change(put(entities=[record("device:press", "site:depot")]))
    sites.catch_up()
    report(devices)
    assert (old.topics(), new.topics()) == (telemetry("kiln"), telemetry("press", "crane"))
    assert sites.connect("user:plant-user").listen("devices/#").received() == []
    assert sites.connect("user:depot-admin").listen("devices/#").received() == [("devices/press/telemetry", "kept")]


def test_a_revocation_stops_the_flow_and_no_denial_shuts_out_what_comes_later(sites):
    admin = sites.world["user:global"]
    viewer, late = (sites.connect(ref).listen("devices/new/telemetry") for ref in ("user:plant-user", "user:nowhere"))
    assert not sites.admits("device:new", "not yet")
    admin.change(put(entities=[record("device:new", "site:plant")]))
    device = sites.connect("device:new")
    device.publish("devices/new/telemetry")
    assert (viewer.topics(), late.topics()) == (telemetry("new"), [])
    admin.change(delete(grants=[grant("user:plant-user", "site_user", "site:plant")])
                 | put(grants=[grant("user:nowhere", "site_user", "site:plant")]))
    sites.catch_up()
    device.publish("devices/new/telemetry")
    assert (viewer.topics(), late.topics()) == ([], telemetry("new"))


def test_a_publisher_is_obeyed_from_its_grant_until_its_revocation_whatever_it_holds_back(sites):
    press, sender = sites.connect("device:press").listen("#"), sites.connect("user:nowhere")
    admin, topic = sites.connect("user:global"), "devices/press/commands"
    grants = [grant("user:nowhere", "site_admin", "site:plant")]
    sender.publish(topic, "too early")
    sites.world["user:global"].change(put(grants=grants))
    sites.catch_up()
    first, second, others = sender.hold(topic, "in time"), sender.hold(topic, "held"), admin.hold(topic, "another's")
    first()
    sites.world["user:global"].change(delete(grants=grants))
    sites.catch_up()
    second()
    others()
    sender.publish(topic, "too late")
    assert [text for _, text in press.received()] == ["in time", "another's"]


def test_a_change_of_the_patterns_applies_at_once(sites):
    press, viewer = sites.connect("device:press"), sites.connect("user:plant-user").listen("#")
    sites.world["user:global"].change(put(types={
        "device": {"topics": {"up/{device}": {"publish": "publish", "receive": "read"}}}}))
    sites.catch_up()
    for topic in "devices/press/telemetry", "up/press":
        press.publish(topic)
    assert viewer.topics() == ["up/press"]


@pytest.mark.parametrize("name, level", [
    ("+", "%2B"), ("#", "%23"), ("press/telemetry", "press%2Ftelemetry"), ("a:b@c \"é😀\"", "a:b@c \"é😀\""),
    ("Press", "Press"), ("100%s", "100%25s"), ("long" * 30, "long" * 30)])
def test_an_id_with_marks_has_its_own_topics_and_no_others(sites, name, level):
    sites.world.load(entities=[record(f"device:{name}", "site:depot")])
    odd = sites.connect(f"device:{name}", client_id=f"device:{name}", lasting=True).listen("#")
    admin = sites.connect("user:global").listen("devices/+/telemetry")
    for one in "press", level:
        odd.publish(f"devices/{one}/telemetry")
        admin.publish(f"devices/{one}/commands")
    assert (admin.topics(), odd.topics()) == (telemetry(level), [f"devices/{level}/commands"])


def test_a_subscription_that_can_never_deliver_is_refused_and_leaving_is_always_allowed(sites):
    admin = sites.connect("user:global")
    assert [topic for topic in ("$SYS/#", "$SYS/broker/uptime", "device/+/telemetry", "$CONTROL/#")
            if admin.subscribes(topic)] == []
    assert admin.subscribes("devices/#") and admin.unsubscribes("devices/#") and admin.unsubscribes("$SYS/#")


def test_the_brokers_own_topics_take_a_pattern_and_its_action(sites):
    sites.world["user:global"].change(put(types={"platform": {"topics": {"$SYS/#": {"receive": "administer"}}}}))
    admin, other = (sites.connect(ref).listen("$SYS/broker/version") for ref in ("user:global", "user:plant-admin"))
    assert (admin.topics(), other.topics()) == (["$SYS/broker/version"], [])


def test_nobody_joins_anothers_shared_group_to_lose_its_messages(sites):
    shared = "$share/ingest@user:global/devices/+/telemetry"
    workers = [sites.connect("user:global").listen(shared) for _ in range(2)]
    other, press = sites.connect("user:depot-admin"), sites.connect("device:press")
    assert not other.subscribes(shared) and not other.subscribes("$share/ingest/devices/+/telemetry")
    assert not workers[0].subscribes("$share/user:global/$SYS/#")
    assert other.subscribes("$share/user:depot-admin/devices/+/telemetry")
    for _ in range(6):
        press.publish("devices/press/telemetry")
    assert [len(worker.topics()) for worker in workers] == [3, 3]


def test_commands_obey_seals_and_the_second_factor_and_staff_get_nothing(live, guard):
    world = live("fleet")
    broker = guard(world)
    world.load(grants=[grant("user:platform-support", "support", "tenant:polar", until="2999-01-01T00:00:00Z")],
               entities=[record("command:defrost", "device:freezer-1")])
    assert world.allows("user:platform-support", "read", "telemetry:1", parent="device:freezer-1")
    person = world.session("user:store-clerk")
    weak = person.send("POST", path("tokens"), {}).json["tokens"][0]["token"]
    world.load(grants=[grant("user:store-clerk", "admin", "tenant:polar")])
    freezer = broker.connect("device:freezer-1").listen("devices/freezer-1/commands/+")
    staff, rival, admin = (broker.connect(ref).listen("#")
                           for ref in ("user:platform-support", "user:rivervale-admin", "user:polar-admin"))
    freezer.publish("devices/freezer-1/telemetry/heat")
    assert (staff.topics(), rival.topics(), admin.topics()) == ([], [], ["devices/freezer-1/telemetry/heat"])

    broker.client("user:store-clerk", weak).publish("devices/freezer-1/commands/defrost", "one factor")
    broker.connect("user:store-clerk").publish("devices/freezer-1/commands/defrost", "two factors")
    assert world.allows("user:rivervale-admin", "run", "command:outlet-valve/close")
    rival.publish("devices/freezer-1/commands/outlet-valve%2Fclose", "a command of another device")
    assert [text for _, text in freezer.received()] == ["two factors"]
