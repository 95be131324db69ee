"""The portal's MQTT connection: it stores what devices send, and passes orders on."""

import json
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError
from django.utils import timezone
from paho.mqtt.client import Client, MQTTMessage

from .models import Event, Reading, Update

MAX_REPORT_BYTES = 1024
KEPT = timedelta(hours=1)

client = Client(settings.PRINCIPAL)
log = logging.getLogger(__name__)


class NotSent(Exception):
    """Its text is for the person who asked."""


def store(device: str, channel: str, report: dict[str, Any]) -> None:
    if channel == "telemetry":
        if not all(type(value) in (int, float) and math.isfinite(value) for value in report.values()):
            raise ValueError("a reading is not a number")
        Reading.objects.bulk_create(Reading(device=device, metric=name, value=value) for name, value in report.items())
    else:
        Event.objects.create(device=device, text=str(report["text"]))
        if "installed" in report:
            Update.objects.filter(device=device, pk=report["installed"]).update(is_installed=True)
    (Reading if channel == "telemetry" else Event).objects.filter(time__lt=timezone.now() - KEPT).delete()


def receive(message: MQTTMessage) -> None:
    # The broker lets a device publish only under its own id, so the topic says who sent this.
    _, device, channel = message.topic.split("/")
    try:
        if len(message.payload) > MAX_REPORT_BYTES or not isinstance(report := json.loads(message.payload), dict):
            raise ValueError(f"it is not a JSON object of at most {MAX_REPORT_BYTES} bytes")
        store(device, channel, report)
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError, DatabaseError) as error:
        log.error("dropped a message on %r: %r", message.topic, error)


def send(device: str, channel: str, order: dict[str, Any]) -> None:
    if set(device) & set("/+#"):
        raise NotSent("A device whose id has /, + or # has no topic.")
    # Or it would be queued, and reach the device at some later time.
    if not client.is_connected():
        raise NotSent("The broker cannot be reached.")
    client.publish(f"devices/{device}/{channel}", json.dumps(order), qos=1)


@contextmanager
def connected() -> Iterator[None]:
    client.username_pw_set(settings.PRINCIPAL, settings.AMBIT["TOKEN"])
    client.on_connect = lambda *_: client.subscribe([("devices/+/telemetry", 0), ("devices/+/events", 0)])
    client.on_message = lambda client, _, message: receive(message)
    client.reconnect_delay_set(1, 2)
    client.connect_async(*settings.BROKER)
    client.loop_start()
    try:
        yield
    finally:
        client.disconnect()
        client.loop_stop()
