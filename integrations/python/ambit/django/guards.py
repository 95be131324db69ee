"""Decorators that run a view only if Ambit allows it.

`scope` and `resource` are a ref with the view's arguments in it, as in "page:{pk}", or a function that takes the
request and those arguments.
"""

import asyncio
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from asgiref.sync import sync_to_async
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse

from ..answers import Decision
from ..errors import AmbitError
from ..questions import PLATFORM, Entity, Named, unstored
from .access import Access, access_of
from .conf import options
from .refusals import refuse
from .scopes import ALL

View = TypeVar("View", bound=Callable[..., Any])
Locator = str | Callable[..., Named]
# Takes the visitor's access, and a function that fills a locator in.
Judge = Callable[[Access, Callable[[Locator], Named]], Decision]

SIGNED_OUT = Decision(False, "signed_out")


def _locate(locator: Locator, request: HttpRequest, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Named:
    if not isinstance(locator, str):
        return locator(request, *args, **kwargs)
    try:
        return locator.format(*args, **kwargs)
    except (KeyError, IndexError) as error:
        raise ImproperlyConfigured(f"The guard's {locator!r} names an argument that the view lacks.") from error


def _validate(*locators: Locator | None) -> None:
    for locator in locators:
        if isinstance(locator, str) and (locator.find(":") < 1 or "{" in locator.partition(":")[0]):
            raise ImproperlyConfigured(f"A guard takes a ref whose type is fixed, like 'page:{{pk}}', not {locator!r}.")


def _guard(judge: Judge, *, scope: Locator | None = None, public: bool = False,
           is_for_admins: bool = False) -> Callable[[View], View]:
    _validate(scope)

    def refusal(request: HttpRequest, args: tuple[Any, ...], kwargs: dict[str, Any]) -> HttpResponse | None:
        access = access_of(request)

        def locate(locator: Locator) -> Named:
            return _locate(locator, request, args, kwargs)

        def decide() -> Decision:
            if access.visitor is None and not public:
                return SIGNED_OUT
            if scope is None:
                access.passed_guards.append(lambda: judge(access, locate))
            else:
                named = locate(scope)
                if named == ALL or isinstance(named, Entity):
                    raise ImproperlyConfigured("A guard's `scope` must give the ref of one scope.")
                # The view must work in the scope that was judged, and not in the remembered one.
                if not (entered := access.scopes.switch(named, remember=False)):
                    return entered
                for judge_again in access.passed_guards:
                    if not (earlier := judge_again()):
                        return earlier
            return judge(access, locate)

        try:
            decision = decide()
        except AmbitError as error:
            decision = Decision.failed(error)
        return None if decision else refuse(request, decision, is_for_admins=is_for_admins)

    def decorate(view: View) -> View:
        if isinstance(view, type):
            raise ImproperlyConfigured("Guard a class's view with `as_view()` or `method_decorator`.")

        def guarded(request: HttpRequest, /, *args: Any, **kwargs: Any) -> Any:
            refused = refusal(request, args, kwargs)
            return view(request, *args, **kwargs) if refused is None else refused

        async def guarded_async(request: HttpRequest, /, *args: Any, **kwargs: Any) -> Any:
            refused = await sync_to_async(refusal)(request, args, kwargs)
            return await view(request, *args, **kwargs) if refused is None else refused

        return cast(View, wraps(view)(guarded_async if asyncio.iscoroutinefunction(view) else guarded))

    return decorate


def permission_required(action: str, resource: Locator | None = None, *, new: str | None = None,
                        scope: Locator | None = None, any_scope: bool = False,
                        public: bool = False) -> Callable[[View], View]:
    """The action on `resource`, which by default is the active scope; or on a `new` entity of that type under it.

    With `any_scope`, one scope that allows is enough while all are active. With `public`, a visitor who has not
    signed in is judged too.
    """
    if not isinstance(action, str):
        raise ImproperlyConfigured("`permission_required` takes the name of an action.")
    _validate(resource)

    def judge(access: Access, locate: Callable[[Locator], Named]) -> Decision:
        if resource is None:
            return access.decide_here(action, new=new, any_scope=any_scope)
        named = locate(resource)
        return access.decide(action, named if new is None else
                             unstored(new, named.ref if isinstance(named, Entity) else named))

    return _guard(judge, scope=scope, public=public)


def tenant_access_required(*, scope: Locator | None = None) -> Callable[[View], View]:
    """The visitor works in the scope. It also passes while all their scopes are active."""
    return _guard(lambda access, _: access.decide_here(options().access_action, any_scope=True), scope=scope)


def editor_required(*, scope: Locator | None = None) -> Callable[[View], View]:
    """The visitor may add content to the scope."""
    return _guard(lambda access, _: access.decide_here(options().editor_action, new=options().editor_type), scope=scope)


def tenant_admin_required(*, scope: Locator | None = None) -> Callable[[View], View]:
    """The visitor administers the scope. One who lacks only a second factor is sent to set it up."""
    return _guard(lambda access, _: access.decide_here(options().admin_action), scope=scope, is_for_admins=True)


def owner_or_admin_required(resource: Locator) -> Callable[[View], View]:
    """The visitor may change the resource. The model says who that is: its creator and the admins, for example."""
    _validate(resource)
    return _guard(lambda access, locate: access.decide(options().owner_action, locate(resource)))


def superuser_required(*, admin_area: bool = False) -> Callable[[View], View]:
    """The visitor administers the platform. With `admin_area`, the view's questions have that in their context."""
    return _guard(lambda access, _: access.enter_admin_area() if admin_area else
                  access.decide(options().superuser_action, PLATFORM))
