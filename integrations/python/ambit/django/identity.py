"""Who the visitor is. `AMBIT["IDENTITY"]` names one of the two functions here, or one of the host's."""

from dataclasses import dataclass, field

from django.http import HttpRequest
from django.utils.module_loading import import_string

from ..answers import part
from ..errors import Refused
from ..questions import split_ref
from .conf import client, options

TOKEN_KEY = "ambit.token"


@dataclass(frozen=True)
class Visitor:
    """Someone who has signed in. Set `mfa` only with proof that this session passed a second factor."""

    ref: str
    name: str = ""
    mfa: bool = False
    # Whether a role of theirs waits for a second factor. None if that is not known.
    needs_mfa: bool | None = None
    # Their own credential for Ambit, if they have one.
    token: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        split_ref(self.ref)
        if not isinstance(self.mfa, bool):
            raise TypeError("`mfa` must be True or False")


def django_user(request: HttpRequest) -> Visitor | None:
    """The host's own `request.user`."""
    user = request.user
    if not (user.is_authenticated and user.is_active):
        return None
    id = getattr(user, options().user_id_field)
    if id is None or id == "":
        # Or all who lack one would be the same principal.
        return None
    check = options().second_factor_check
    return Visitor(f"{options().user_type}:{id}", str(user),
                   mfa=check is not None and import_string(check)(request) is True)


def ambit_account(request: HttpRequest) -> Visitor | None:
    """Whoever signed in at `ambit.django.views.sign_in`. Ambit confirms the session at each request."""
    token = request.session.get(TOKEN_KEY)
    if not token:
        return None
    try:
        me = client().with_token(token).get("me", memberships=0, limit=1)
    except Refused as refusal:
        if refusal.status != 401:
            raise
        request.session.flush()
        return None
    if "next" in me:
        return None
    ref = part(me, "principal", str)
    return Visitor(ref, me.get("name") or split_ref(ref)[1], part(me, "mfa", bool), part(me, "needs_mfa", bool), token)
