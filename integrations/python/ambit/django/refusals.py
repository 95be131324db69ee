"""What a visitor gets in place of a page."""

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import resolve_url
from django.utils.http import urlencode

from ..answers import Decision
from ..client import log
from ..errors import AmbitError, is_bad_input
from .access import access_of
from .conf import options
from .scopes import LACKED


def unavailable(error: AmbitError) -> HttpResponse:
    log.error("a request gets a 503: %r", str(error))
    return HttpResponse("Access cannot be checked just now. Try again shortly.\n", status=503,
                        content_type="text/plain; charset=utf-8", headers={"Retry-After": "5"})


def _detour(request: HttpRequest, to: str) -> HttpResponse:
    address, mark, fragment = resolve_url(to).partition("#")
    back = urlencode({"next": request.get_full_path()})
    return HttpResponseRedirect(f"{address}{'&' if '?' in address else '?'}{back}{mark}{fragment}")


def refuse(request: HttpRequest, decision: Decision, *, is_for_admins: bool = False) -> HttpResponse:
    """A 503, a redirect to sign-in or to second-factor set-up, or else `PermissionDenied`."""
    if decision.error and not is_bad_input(decision.error):
        return unavailable(decision.error)
    access = access_of(request)
    if access.visitor is None:
        return _detour(request, settings.LOGIN_URL)
    needs_mfa = decision.reason == options().second_factor_reason
    if decision is LACKED and access.scopes.choice is None:
        # A role that waits for a second factor gives no scope, so there was nothing to ask about.
        needs_mfa = is_for_admins if access.visitor.needs_mfa is None else access.visitor.needs_mfa
    if needs_mfa and not access.visitor.mfa and (set_up := options().second_factor_url):
        return _detour(request, set_up)
    raise PermissionDenied("You may not do this.")
