"""Signing in to the host with an Ambit account, for `ambit.django.identity.ambit_account`."""

import ipaddress
from contextlib import suppress

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import rotate_token
from django.shortcuts import render, resolve_url
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_protect
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables
from django.views.decorators.http import require_http_methods, require_POST

from ..answers import part
from ..errors import AmbitError, Refused
from ..questions import Json
from .conf import client, options
from .identity import TOKEN_KEY

# An unfinished sign-in: its step and its token. It is never taken for a visitor.
PENDING_KEY = "ambit.pending"
# By step: its route, and the fields of its form.
STEPS = {"password": (("sign-in",), ("email", "password")),
         "code": (("sign-in", "code"), ("code",)),
         "new_password": (("me", "password"), ("password",))}


def _address(request: HttpRequest) -> str | None:
    """So that Ambit's delays after failures fall on that client, and not on all of the host's."""
    try:
        return str(ipaddress.ip_address(request.META.get("REMOTE_ADDR", "")))
    except ValueError:
        return None


def _destination(request: HttpRequest) -> str:
    wanted: str = request.GET.get("next", "")
    is_safe = url_has_allowed_host_and_scheme(wanted, {request.get_host()}, request.is_secure())
    return wanted if is_safe else str(resolve_url(settings.LOGIN_REDIRECT_URL))


def _end_session(request: HttpRequest) -> None:
    token = request.session.get(TOKEN_KEY)
    request.session.flush()
    if token:
        # The host has forgotten the token, so it runs out by itself if Ambit cannot be told.
        with suppress(AmbitError):
            client().with_token(token).post("sign-out", client_address=_address(request))


def _form(request: HttpRequest, step: str, error: str = "", status: int = 200) -> HttpResponse:
    return render(request, "ambit/sign_in.html", {"step": step, "error": error, "email": request.POST.get("email", "")},
                  status=status)


def _go_on(request: HttpRequest, reply: Json) -> HttpResponse:
    token, step = part(reply, "token", str), reply.get("next")
    # Each step starts a new session, so that one planted beforehand gains nothing.
    _end_session(request)
    rotate_token(request)
    if step is None:
        request.session[TOKEN_KEY] = token
        return HttpResponseRedirect(_destination(request))
    if step in STEPS:
        request.session[PENDING_KEY] = [step, token]
        return _form(request, step)
    if set_up := options().second_factor_url:
        return HttpResponseRedirect(resolve_url(set_up))
    return _form(request, "password", "Set up a second factor for your account, and then sign in again.", 403)


def _sign_in(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return _form(request, "password")
    step, token = request.POST.get("step", "password"), None
    if step != "password":
        awaited, token = request.session.get(PENDING_KEY, (None, None))
        if step != awaited:
            return _form(request, "password", "That sign-in has ended. Start again.", 400)
    route, names = STEPS[step]
    try:
        reply = client().with_token(token).post(*route, body={name: request.POST.get(name, "") for name in names},
                                                client_address=_address(request))
    except Refused as refusal:
        if refusal.code == "unauthenticated":
            return _form(request, "password", "That sign-in has ended. Start again.", 400)
        return _form(request, step, refusal.message, 429 if refusal.status == 429 else 400)
    return _go_on(request, reply)


def _sign_out(request: HttpRequest) -> HttpResponse:
    _end_session(request)
    return HttpResponseRedirect(resolve_url(settings.LOGOUT_REDIRECT_URL or settings.LOGIN_URL))


sign_in = sensitive_post_parameters()(sensitive_variables()(never_cache(csrf_protect(
    require_http_methods(["GET", "HEAD", "POST"])(_sign_in)))))
sign_out = csrf_protect(require_POST(_sign_out))
