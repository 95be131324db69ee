"""`ambit` and `can`, for templates."""

from typing import Any

from django.http import HttpRequest

from .access import Access


class Permissions:
    """`can.ACTION` is on the active scope. While all are active, any one that allows is enough."""

    def __init__(self, access: Access) -> None:
        self._access = access
        self._known: dict[str, bool] = {}

    def __getitem__(self, action: str) -> bool:
        if action not in self._known:
            self._known[action] = self._access.decide_here(action, any_scope=True).allowed
        return self._known[action]

    def __contains__(self, action: str) -> bool:
        return self[action]

    def __bool__(self) -> bool:
        """So that an `{% if can %}` whose action was forgotten shows nothing."""
        return False

    # Or Python would iterate by asking about 0, 1, 2 and so on, for ever.
    __iter__ = None


def ambit(request: HttpRequest) -> dict[str, Any]:
    """Gives nothing for an error page of a request that did not reach the middleware."""
    access = getattr(request, "ambit", None)
    return {} if access is None else {"ambit": access, "can": Permissions(access)}
