"""Gives each request `request.ambit`, and switches the active scope."""

from collections.abc import Callable

from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse

from ..errors import AmbitError, Refused
from .access import Access
from .conf import options
from .refusals import refuse, unavailable


class AmbitMiddleware:
    """It comes after Django's middleware for sessions, and after that for authentication if the host has it."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if not hasattr(request, "session"):
            raise ImproperlyConfigured("AmbitMiddleware must come after SessionMiddleware.")
        request.ambit = access = Access(request)
        choice = request.GET.get(options().scope_parameter)
        try:
            if choice is not None and access.visitor and not (decision := access.scopes.switch(choice)):
                return refuse(request, decision)
        except AmbitError as error:
            return unavailable(error)
        return self._get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """An outage is a 503. A request that Ambit finds wrong is the host's fault, and stays an exception."""
        if isinstance(error, Refused) and error.status not in (401, 408, 429):
            return None
        return unavailable(error) if isinstance(error, AmbitError) else None
