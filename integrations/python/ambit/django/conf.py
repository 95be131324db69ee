"""The `AMBIT` setting, and the client that it describes."""

from dataclasses import MISSING, dataclass, field, fields
from functools import cache

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.signals import setting_changed

from ..client import Client


@dataclass(frozen=True)
class Options:
    """Each is a key of `AMBIT`, in capitals."""

    url: str
    token: str = field(repr=False)
    timeout: float = 5
    ca_file: str | None = None

    identity: str = "ambit.django.identity.django_user"
    user_type: str = "user"
    user_id_field: str = "pk"
    anonymous: str = "anonymous:visitor"
    second_factor_check: str | None = None
    second_factor_url: str | None = None
    second_factor_reason: str = "mfa_required"

    scope_type: str = "tenant"
    scope_parameter: str = "scope"
    access_action: str = "read"
    editor_action: str = "create"
    editor_type: str | None = "page"
    admin_action: str = "grant"
    owner_action: str = "update"
    superuser_action: str = "administer"


@cache
def options() -> Options:
    given = getattr(settings, "AMBIT", None)
    if not isinstance(given, dict):
        raise ImproperlyConfigured("The setting AMBIT must be a dict with URL and TOKEN.")
    known = {one.name.upper(): one for one in fields(Options)}
    for key in given.keys() - known.keys():
        raise ImproperlyConfigured(f"AMBIT has no key {key!r}. It has {', '.join(known)}.")
    for key, one in known.items():
        value = given.get(key, one.default)
        if value is MISSING:
            raise ImproperlyConfigured(f"AMBIT needs the key {key!r}.")
        if value == "" or not isinstance(value, (int, float) if one.type is float else one.type):
            raise ImproperlyConfigured(f"AMBIT[{key!r}] must be {'a number' if one.type is float else 'some text'}.")
    return Options(**{key.lower(): value for key, value in given.items()})


@cache
def client() -> Client:
    """The process's client, with the host's own token."""
    try:
        return Client(options().url, options().token, timeout=options().timeout, ca_file=options().ca_file)
    except ValueError as error:
        raise ImproperlyConfigured(f"In AMBIT, {error}.") from error


def _forget(setting: str, **_: object) -> None:
    if setting == "AMBIT":
        options.cache_clear()
        client.cache_clear()


setting_changed.connect(_forget)
