"""Simulated devices. Each connects with its own Ambit token, reports once a second, and obeys what it receives."""

import base64
import hashlib
import json
import math
import random
import time

from paho.mqtt.client import Client, MQTTMessage

# The usual temperature of each, in °C.
FLEET = {"press": 62, "kiln": 940, "crane": 35, "fresh": 21}


class Device:
    def __init__(self, id: str, token: str, host: str, port: int) -> None:
        self.id, self.is_running = id, True
        self.client = Client(f"device:{id}")
        self.client.username_pw_set(f"device:{id}", token)
        self.client.on_connect = lambda *_: self.client.subscribe(
            [(f"devices/{id}/commands", 1), (f"devices/{id}/firmware", 1)])
        self.client.on_message = lambda client, _, message: self.receive(message)
        self.client.reconnect_delay_set(1, 2)
        self.client.connect_async(host, port)
        self.client.loop_start()

    def report(self) -> None:
        wave = math.sin(time.time() / 9 + FLEET[self.id])
        load = 60 + 25 * wave + random.uniform(-4, 4) if self.is_running else 0
        temperature = FLEET[self.id] * (0.9 + load / 600 + random.uniform(-0.005, 0.005))
        self.publish("telemetry", {"load": round(load), "temperature": round(temperature, 1)})

    def receive(self, message: MQTTMessage) -> None:
        try:
            order = json.loads(message.payload)
            if message.topic.endswith("/commands"):
                self.is_running = {"start": True, "stop": False}[order["command"]]
                self.publish("events", {"text": "Started" if self.is_running else "Stopped"})
            elif hashlib.sha256(base64.b64decode(order["content"])).hexdigest() == order["sha256"]:
                self.publish("events", {"text": f"Installed {order['name']}", "installed": order["update"]})
            else:
                self.publish("events", {"text": "Refused damaged firmware"})
        except (ValueError, LookupError, TypeError, RecursionError):
            self.publish("events", {"text": "Refused an order that it does not understand"})

    def publish(self, channel: str, payload: object) -> None:
        self.client.publish(f"devices/{self.id}/{channel}", json.dumps(payload))

    def stop(self) -> None:
        self.client.disconnect()
        self.client.loop_stop()
