"""`request.ambit`: questions about one request's visitor."""

import builtins
import time
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.http import HttpRequest
from django.utils.module_loading import import_string

from ..answers import Decision, Outcome
from ..client import Client, log
from ..errors import AmbitError, Refused, is_bad_input
from ..questions import PLATFORM, Json, Named, Question, split_ref, unstored
from ..revisions import REMEMBER_SECONDS
from . import conf
from .identity import Visitor
from .scopes import LACKED, Scopes

REVISION_KEY = "ambit.revision"

T = TypeVar("T")


class Access:
    """It asks only when it is asked, and keeps nothing past the request but the scope and the last change."""

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.scopes = Scopes(self)
        # The guards that the request has passed in whichever scope was active.
        self.passed_guards: builtins.list[Callable[[], Decision]] = []
        self._admin_area = False

    @cached_property
    def visitor(self) -> Visitor | None:
        visitor = import_string(conf.options().identity)(self.request)
        if visitor is not None and not isinstance(visitor, Visitor):
            raise ImproperlyConfigured("AMBIT['IDENTITY'] must return a Visitor or None.")
        return visitor

    @property
    def subject(self) -> str:
        return self.visitor.ref if self.visitor else conf.options().anonymous

    @property
    def context(self) -> Json:
        return {"mfa": self.visitor is not None and self.visitor.mfa, "admin_area": self._admin_area}

    @property
    def client(self) -> Client:
        """With the host's token. It sees this visitor's changes, whichever process made them."""
        revision, made = self.request.session.get(REVISION_KEY, (None, 0))
        return conf.client().after(revision) if time.time() < made + REMEMBER_SECONDS else conf.client()

    @property
    def own_client(self) -> Client:
        """With the visitor's own token, so that Ambit judges each call by their rights."""
        if self.visitor is None:
            raise PermissionDenied("Sign in first.")
        if self.visitor.token is None:
            raise ImproperlyConfigured("This visitor has no Ambit account to act with. Guard the view, and make "
                                       "the change with `request.ambit.client`.")
        return self.client.with_token(self.visitor.token)

    def can(self, action: str, resource: Named) -> bool:
        return self.decide(action, resource).allowed

    def decide(self, action: str, resource: Named) -> Decision:
        return self._or_deny(lambda: self.client.decide(self.subject, action, resource, context=self.context))

    def decide_here(self, action: str, *, new: str | None = None, any_scope: bool = False) -> Decision:
        """On the active scope, or on a `new` entity of that type in it.

        While all scopes are active it denies, unless `any_scope` lets one that allows be enough.
        """
        def on(scope: str) -> Named:
            return scope if new is None else unstored(new, scope)

        def judge() -> Decision:
            if self.scopes.ref is not None:
                return self.decide(action, on(self.scopes.ref))
            if not (any_scope and self.scopes.is_all):
                return LACKED
            if new is None:
                return Decision(True, "granted") if self.scopes.first_with(action) else LACKED
            decisions = self._batch(action, [on(scope.ref) for scope in self.scopes.available])
            return max(decisions, key=bool, default=LACKED)

        return self._or_deny(judge)

    def allowed(self, action: str, items: Iterable[T], resource: Callable[[T], Named]) -> builtins.list[T]:
        """Those of the items on whose resource the visitor may act. It raises if the server gives no answer."""
        items = builtins.list(items)
        return [item for item, decision in zip(items, self._batch(action, map(resource, items))) if decision]

    def list(self, action: str, type: str, **narrowing: Any) -> builtins.list[str]:
        """As `Client.list`."""
        return self.client.list(self.subject, action, type, context=self.context, **narrowing)

    def names(self, refs: Iterable[str]) -> dict[str, str]:
        """By ref, as the visitor's own token may see them, or else the host's. The id stands in for any other."""
        refs = builtins.list(refs)
        found = (self.own_client if self.visitor and self.visitor.token else self.client).lookup(refs)
        return {ref: found.get(ref, {}).get("name") or split_ref(ref)[1] for ref in refs}

    def change(self, **change: Any) -> Outcome:
        """As `Client.change`, in the visitor's own name. A lack of rights raises `PermissionDenied`."""
        try:
            outcome = self.own_client.change(**change)
        except Refused as refusal:
            if refusal.status in (401, 403):
                raise PermissionDenied(refusal.message) from refusal
            raise
        self.remember(outcome.revision)
        return outcome

    def remember(self, revision: str) -> None:
        """Has this visitor's next requests see that revision."""
        self.request.session[REVISION_KEY] = [revision, time.time()]

    def enter_admin_area(self) -> Decision:
        """If the visitor is a superuser, the rest of the request has `admin_area` in its context."""
        decision = self.decide(conf.options().superuser_action, PLATFORM)
        self._admin_area = decision.allowed
        return decision

    # A template must not call these.
    change.alters_data = enter_admin_area.alters_data = True  # type: ignore[attr-defined]

    def _batch(self, action: str, resources: Iterable[Named]) -> builtins.list[Decision]:
        decisions = self.client.batch(Question(self.subject, action, one, self.context) for one in resources)
        for decision in decisions:
            if decision.error and not is_bad_input(decision.error):
                raise decision.error
        return decisions

    @staticmethod
    def _or_deny(judge: Callable[[], Decision]) -> Decision:
        try:
            return judge()
        except AmbitError as error:
            log.warning("denied for want of an answer: %r", str(error))
            return Decision.failed(error)


def access_of(request: HttpRequest) -> Access:
    """`request.ambit`, with its type."""
    access = getattr(request, "ambit", None)
    if not isinstance(access, Access):
        raise ImproperlyConfigured("Add ambit.django.middleware.AmbitMiddleware to MIDDLEWARE.")
    return access
