#!/usr/bin/python3
"""Runs Ambit, Mosquitto, simulated devices and the portal on loopback, until it is interrupted."""

import argparse
import json
import os
import secrets
import signal
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

STOPS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
START_SECONDS = 30
PEOPLE = {"global": "Global Admin", "plant-admin": "Site Admin at the Plant", "plant-user": "Site User at the Plant",
          "depot-admin": "Site Admin at the Depot", "two-sites": "At both sites, and may operate no device"}


def serve(port: int, as_json: bool, folder: Path, running: ExitStack) -> None:
    # These come after `main` has made the checkout's client importable.
    import services
    from ambit import Client
    from devices import FLEET, Device
    from django.core.management import call_command
    from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
    from django.core.wsgi import get_wsgi_application

    try:
        server = running.enter_context(ThreadedWSGIServer((services.HOST, port), WSGIRequestHandler))
    except (OSError, OverflowError) as error:
        raise RuntimeError(f"cannot listen on port {port} ({error}); `--port N` picks another") from error
    ambit = running.enter_context(services.ambit(folder))
    url = f"http://{services.HOST}:{ambit.port}"
    tokens = {ref: services.operate(folder, "token", "create", ref)
              for ref in ["token:portal", *(f"device:{id}" for id in FLEET)]}
    mosquitto = running.enter_context(services.mosquitto(folder, url))

    password = secrets.token_urlsafe(15)
    with Client(url, None, timeout=START_SECONDS) as visitor:
        for person in PEOPLE:
            link = services.operate(folder, "account", "recover", f"user:{person}")
            visitor.post("links", "redeem", body={"token": parse_qs(urlsplit(link).query)["token"][0],
                                                  "password": password})

    os.environ.update(DJANGO_SETTINGS_MODULE="portal.settings", PORTAL_DATABASE=str(folder / "portal.db"),
                      PORTAL_SECRET_KEY=secrets.token_hex(32), PORTAL_BROKER_PORT=str(mosquitto.port),
                      PORTAL_AMBIT_URL=url, PORTAL_AMBIT_TOKEN=tokens["token:portal"])
    server.set_app(get_wsgi_application())
    call_command("migrate", run_syncdb=True, verbosity=0)
    from portal import broker, models
    for id in "plant-2.1", "plant-beta":
        models.Binary.objects.create(firmware=id, content=f"The sample's {id}".encode())
    running.enter_context(broker.connected())
    devices = [Device(id, tokens[f"device:{id}"], services.HOST, mosquitto.port) for id in FLEET]
    for device in devices:
        running.callback(device.stop)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    running.callback(server.shutdown)

    def tick() -> None:
        if ambit.process.poll() is not None or mosquitto.process.poll() is not None:
            raise RuntimeError("Ambit or Mosquitto has stopped")
        for device in devices:
            device.report()
        time.sleep(1)

    deadline = time.monotonic() + START_SECONDS
    while models.Reading.objects.values("device").distinct().count() < len(devices):
        if time.monotonic() > deadline:
            raise RuntimeError("the devices' readings do not reach the portal")
        tick()
    announce(f"http://{services.HOST}:{server.server_port}/", f"{url}/console/", password, as_json)
    while True:
        tick()


def announce(portal: str, console: str, password: str, as_json: bool) -> None:
    lines = [f"The portal:      {portal}", f"Ambit's console: {console}", "",
             f"Sign in to either with the password {password}", ""]
    lines += [f"  {person + '@sites.example.com':32}{role}" for person, role in PEOPLE.items()]
    lines += ["", "Ctrl-C stops everything, and deletes its data."]
    print(json.dumps({"portal": portal, "console": console, "password": password}) if as_json else "\n".join(lines),
          flush=True)


def interrupt(*_: object) -> None:
    for stop in STOPS:
        signal.signal(stop, signal.SIG_IGN)
    raise KeyboardInterrupt


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=7490, help="the portal's; 0 picks a free one")
    parser.add_argument("--json", action="store_true", help="print the addresses and the password as one line")
    options = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "integrations" / "python"))
    for stop in STOPS:
        signal.signal(stop, interrupt)
    try:
        with suppress(KeyboardInterrupt), tempfile.TemporaryDirectory(prefix="ambit-portal.") as folder:
            with ExitStack() as running:
                serve(options.port, options.json, Path(folder), running)
    except RuntimeError as error:
        sys.exit(f"portal: {error}")


if __name__ == "__main__":
    main()
