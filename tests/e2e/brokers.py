"""A real Mosquitto with the plugin, and its clients. The fixtures of the tests of MQTT."""

import itertools
import queue
import socket
from contextlib import ExitStack

import paho.mqtt.client as mqtt
import pytest
from paho.mqtt.packettypes import PacketTypes

from broker import mosquitto, plugin_lines
from deployment import grant, record
from people import eventually
from postgres import unused_port
from server import PATIENCE

FOLLOWER = "token:test-broker"
WITNESS = "token:test-witness"
MARK = "test/mark"
# Every principal may send and get the mark, which shows that all before it has been dealt with.
MARKING = {
    "types": {"mark": {"external": True, "topics": {MARK: {"publish": "create", "receive": "read"}}}},
    "roles": {"marker": {"permissions": [{"types": ["mark"], "actions": ["create", "read"]}]}},
    "entities": [record(WITNESS)],
    "grants": [grant("anyone", "marker")],
}
NOT_AUTHORISED = 135


class Refused(Exception):
    pass


class Client:
    def __init__(self, broker, username, password, client_id="", lasting=False, will=None, tls=None, port=None,
                 protocol=mqtt.MQTTv5):
        self.broker, self.inbox, self._answers, self.is_dropped = broker, queue.Queue(), queue.Queue(), False
        is_v5 = protocol == mqtt.MQTTv5
        self.paho = mqtt.Client(client_id, None if is_v5 else not lasting, protocol=protocol,
                                reconnect_on_failure=False)
        self.paho.username_pw_set(username, password)
        self.paho.on_connect = lambda _, __, flags, code, *___: self._answers.put((code, flags["session present"]))
        self.paho.on_subscribe = lambda _, __, ___, codes, *____: self._answers.put(codes[0])
        self.paho.on_unsubscribe = lambda *given: self._answers.put(given[-1])
        self.paho.on_publish = lambda *_: self._answers.put(None)
        self.paho.on_message = lambda _, __, message: self.inbox.put((message.topic, message.payload.decode()))
        self.paho.on_disconnect = lambda *_: setattr(self, "is_dropped", True)
        if will:
            self.paho.will_set(will, "gone", qos=1)
        if tls:
            self.paho.tls_set(*map(str, tls))
        properties = mqtt.Properties(PacketTypes.CONNECT)
        properties.SessionExpiryInterval = 3600 if lasting else 0
        self.paho.connect("127.0.0.1", port or broker.port,
                          **({"clean_start": not lasting, "properties": properties} if is_v5 else {}))
        self.paho.loop_start()
        code, self.has_session = self._answer()
        if code != 0:
            self.close()
            assert code == (NOT_AUTHORISED if is_v5 else mqtt.CONNACK_REFUSED_NOT_AUTHORIZED)
            raise Refused

    def _answer(self):
        return self._answers.get(timeout=PATIENCE)

    def subscribes(self, topic):
        self.paho.subscribe(topic, qos=1)
        return self._answer() == 1

    def unsubscribes(self, topic):
        self.paho.unsubscribe(topic)
        return self._answer() != NOT_AUTHORISED

    def listen(self, *topics):
        assert all(map(self.subscribes, [*topics, MARK]))
        return self

    def publish(self, topic, text="", **options):
        """Returns once the broker has taken or refused it."""
        self.paho.publish(topic, text, qos=1, **options)
        self._answer()

    def hold(self, topic, text):
        """Publishes at QoS 2, and returns the function that releases the message."""
        release, self.paho._send_pubrel = self.paho._send_pubrel, lambda number: self._answers.put(number) or 0
        self.paho.publish(topic, text, qos=2)
        number = self._answer()
        del self.paho._send_pubrel
        return lambda: (release(number), self._answer())

    def received(self):
        """Each topic and text since the last call."""
        mark, found = self.broker.mark(), []
        while (message := self.inbox.get(timeout=PATIENCE)) != (MARK, mark):
            found += [message] if message[0] != MARK else []
        return found

    def topics(self):
        return [topic for topic, _ in self.received()]

    def vanish(self):
        """Without a word, so that its will is due."""
        self.paho.socket().shutdown(socket.SHUT_RDWR)
        eventually(lambda: self.is_dropped)

    def close(self):
        self.paho.disconnect()
        self.paho.loop_stop()


class Broker:
    def __init__(self, world, folder, lines, first):
        self.world, self.folder, self.port = world, folder, unused_port()
        self.token_file = folder / "ambit.token"
        self.token_file.write_text(world.operate("token", "create", FOLLOWER))
        self.url = world.server.announced["url"]
        self._lines, self._first = lines, first
        self._marks, self._running, self._witness = itertools.count(), ExitStack(), None

    def start(self):
        lines = [*self._first, f"listener {self.port} 127.0.0.1",
                 *plugin_lines(self.world.binary.parent, self.url, self.token_file), *self._lines]
        self.mosquitto = self._running.enter_context(mosquitto(self.folder, self.port, lines))
        return self

    def stop(self):
        self._running.close()
        self._witness = None

    def log(self):
        return self.mosquitto.log()

    def client(self, username, password, **options):
        made = Client(self, username, password, **options)
        self._running.callback(made.close)
        return made

    def admits(self, username, password, **options):
        try:
            Client(self, username, password, **options).close()
        except Refused:
            return False
        return True

    def catch_up(self):
        """Returns once the plugin has every change so far, and so a token made after them."""
        token = self.world.operate("token", "create", WITNESS).strip()
        eventually(lambda: self.admits(WITNESS, token))
        return token

    def connect(self, ref, **options):
        token = self.world[ref].token
        self.catch_up()
        return self.client(ref, token, **options)

    def mark(self):
        self._witness = self._witness or self.client(WITNESS, self.catch_up())
        text = str(next(self._marks))
        self._witness.publish(MARK, text)
        return text


@pytest.fixture
def guard(tmp_path_factory):
    """Puts a broker before a deployment. `lines` end its configuration, and `first` start it."""
    with ExitStack() as running:
        def make(world, *lines, first=(), start=True):
            world.load(**MARKING)
            world.add_follower(FOLLOWER)
            broker = Broker(world, tmp_path_factory.mktemp("broker"), lines, first)
            running.callback(broker.stop)
            return broker.start() if start else broker

        yield make


@pytest.fixture
def sites(deploy, guard):
    return guard(deploy("sites"))
