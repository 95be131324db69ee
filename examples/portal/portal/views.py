"""The pages and their forms. Each asks Ambit; none knows a role."""

import base64
import hashlib
import secrets
from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from ambit import PLATFORM, Refused, unstored
from ambit.django import access_of, permission_required, permitted

from . import broker
from .forms import DataFilter, UploadForm
from .models import Binary, Event, Reading, Update
from .plots import plots

TABS = {"devices": "view_devices", "firmware": "view_firmware", "data": "view_data"}
COMMANDS = "start", "stop"
ONLINE = timedelta(seconds=10)
LATEST = 20


def id_of(ref: str) -> str:
    return ref.partition(":")[2]


def readable(request: HttpRequest, type: str, within: str | None = None) -> list[dict[str, Any]]:
    """Ambit's records of that type which the visitor may read."""
    access = access_of(request)
    records = [{"parent": PLATFORM} | one for one in access.own_client.records("entities", type=type, within=within)]
    sites = access.names(one["parent"] for one in records if one["parent"] != PLATFORM)
    return [{"name": id_of(one["id"]), **one, "ref": one["id"], "id": id_of(one["id"]),
             "site": sites.get(one["parent"])} for one in records]


def rows(request: HttpRequest, table: QuerySet, type: str) -> QuerySet:
    """Those that the visitor may read, of the devices that are now in the active site."""
    access = access_of(request)
    if site := access.scopes.ref:
        table = table.filter(device__in=[id_of(one["id"])
                                         for one in access.client.records("entities", type="device", within=site)])
    return permitted(request, table, "read", type, parent="device")


def name_devices(request: HttpRequest, items: list[Any]) -> list[Any]:
    names = access_of(request).names(f"device:{item.device}" for item in items)
    for item in items:
        item.device_name = names[f"device:{item.device}"]
    return items


def change(request: HttpRequest, done: str, **parts: Any) -> bool:
    """Ambit judges it by the visitor's own rights, and logs it under their name."""
    try:
        access_of(request).change(**parts)
    except Refused as refusal:
        messages.error(request, refusal.message)
        return False
    messages.success(request, done)
    return True


def send(request: HttpRequest, done: str, device: str, channel: str, order: dict[str, Any]) -> bool:
    try:
        broker.send(device, channel, order)
    except broker.NotSent as error:
        messages.error(request, str(error))
        return False
    messages.success(request, done)
    return True


def home(request: HttpRequest) -> HttpResponse:
    """Leads to the tab that was open if the active site has it, and else to its first."""
    access = access_of(request)
    if access.visitor is None:
        return redirect("sign-in")
    for tab in request.GET.get("tab"), *TABS:
        if tab in TABS and access.decide_here(TABS[tab], any_scope=True):
            return redirect(tab)
    return render(request, "nothing.html")


@permission_required("view_devices", any_scope=True)
def devices(request: HttpRequest) -> HttpResponse:
    found = readable(request, "device", access_of(request).scopes.ref)
    latest: dict[str, dict[str, Reading]] = {}
    for reading in rows(request, Reading.objects.filter(time__gt=timezone.now() - ONLINE), "telemetry").order_by("pk"):
        latest.setdefault(reading.device, {})[reading.metric] = reading
    return render(request, "devices.html", {
        "devices": [one | {"readings": list(latest.get(one["id"], {}).values())} for one in found],
        "commands": COMMANDS, "platform": PLATFORM})


@permission_required("execute", "device:{device}")
def command(request: HttpRequest, device: str) -> HttpResponse:
    if (name := request.POST.get("command")) in COMMANDS:
        send(request, f"Sent the command to {name}.", device, "commands", {"command": name})
    else:
        messages.error(request, f"The commands are {' and '.join(COMMANDS)}.")
    return redirect("devices")


@permission_required("move", "device:{device}")
def transfer(request: HttpRequest, device: str) -> HttpResponse:
    change(request, "Moved the device. Its data went with it.",
           put={"entities": [{"id": f"device:{device}", "parent": request.POST.get("to", "")}]})
    return redirect("devices")


@permission_required("view_firmware", any_scope=True)
def firmware(request: HttpRequest) -> HttpResponse:
    access = access_of(request)
    site, found = access.scopes.ref, readable(request, "firmware")
    for one in found:
        one["shares"] = access.names(grant["to"] for grant in access.own_client.records("grants", at=one["ref"])
                                     if "holding" in grant)
    return render(request, "firmware.html", {
        "binaries": [one for one in found if site in (None, one["parent"], *one["shares"])],
        "targets": access.allowed("create", readable(request, "device", site),
                                  lambda device: unstored("firmware_update", device["ref"])),
        "updates": name_devices(request, list(rows(request, Update.objects.all(), "firmware_update")
                                              .order_by("-pk")[:LATEST]))})


@permission_required("create", "site:{site}", new="firmware")
def upload(request: HttpRequest, site: str) -> HttpResponse:
    form, id = UploadForm(request.POST, request.FILES), secrets.token_hex(16)
    if form.is_valid():
        given = form.cleaned_data
        record = {"id": f"firmware:{id}", "parent": f"site:{site}", "name": given["name"],
                  "attrs": {"version": given["version"]}}
        if change(request, "Uploaded the firmware.", put={"entities": [record]}):
            Binary.objects.create(firmware=id, content=given["file"].read())
    for field, errors in form.errors.items():
        messages.error(request, f"{field.capitalize()}: {' '.join(errors)}")
    return redirect("firmware")


@permission_required("grant", "firmware:{id}")
def share(request: HttpRequest, id: str) -> HttpResponse:
    # Whoever may see firmware at that site may see this one too, and gains no control of it.
    grant = {"to": request.POST.get("site", ""), "holding": "view_firmware", "role": "view_firmware",
             "at": f"firmware:{id}"}
    if "stop" in request.POST:
        change(request, "Stopped sharing the firmware.", delete={"grants": [grant]})
    else:
        change(request, "Shared the firmware.", put={"grants": [grant]})
    return redirect("firmware")


@permission_required("read", "firmware:{id}")
@permission_required("create", lambda request, id: f"device:{request.POST.get('device', '')}", new="firmware_update")
def start_update(request: HttpRequest, id: str) -> HttpResponse:
    binary = Binary.objects.filter(firmware=id).first()
    if binary is None:
        messages.error(request, "That firmware has no file in the portal.")
        return redirect("firmware")
    record = access_of(request).own_client.get("entities", f"firmware:{id}")
    name = f"{record.get('name', id)} {record.get('attrs', {}).get('version', '')}"[:128]
    update = Update.objects.create(device=request.POST["device"], name=name)
    order = {"update": update.pk, "name": name, "content": base64.b64encode(binary.content).decode(),
             "sha256": hashlib.sha256(binary.content).hexdigest()}
    if not send(request, "Started the update.", update.device, "firmware", order):
        update.delete()
    return redirect("firmware")


@permission_required("view_data", any_scope=True)
def data(request: HttpRequest) -> HttpResponse:
    form = DataFilter(request.GET)
    if not form.is_valid():
        return render(request, "data.html", {"errors": form.errors}, status=400)
    asked = form.cleaned_data
    minutes = asked["minutes"] or 5
    since = timezone.now() - timedelta(minutes=minutes)
    readings = rows(request, Reading.objects.filter(time__gt=since), "telemetry")
    events = rows(request, Event.objects.filter(time__gt=since), "event")
    choices = set(readings.values_list("device", "metric").distinct())
    if asked["device"]:
        readings, events = readings.filter(device=asked["device"]), events.filter(device=asked["device"])
    if asked["metric"]:
        readings = readings.filter(metric=asked["metric"])
    names = access_of(request).names(f"device:{device}" for device, _ in sorted(choices))
    return render(request, "data.html", {
        "asked": asked, "minutes": minutes, "devices": {id_of(ref): name for ref, name in names.items()},
        "metrics": sorted({metric for _, metric in choices}),
        "plots": name_devices(request, plots(readings.order_by("pk"))),
        "events": name_devices(request, list(events.order_by("-pk")[:LATEST]))})
