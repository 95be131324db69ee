"""The active scope: the site or tenant that a page is about."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from ..answers import Decision
from ..errors import is_bad_input
from ..questions import split_ref
from .conf import options

if TYPE_CHECKING:
    from .access import Access

ALL = "all"
SCOPE_KEY = "ambit.scope"
LACKED = Decision(False, "no_scope")


@dataclass(frozen=True)
class Scope:
    ref: str
    name: str

    @property
    def id(self) -> str:
        return split_ref(self.ref)[1]


class Scopes:
    """Those of one request's visitor. Its calls raise `AmbitError` if the server gives no answer."""

    def __init__(self, access: "Access") -> None:
        self._access = access

    @cached_property
    def available(self) -> list[Scope]:
        """For a switcher, in the order of their ids."""
        refs = [f"{options().scope_type}:{id}"
                for id in self._access.list(options().access_action, options().scope_type)]
        return [Scope(ref, name) for ref, name in self._access.names(refs).items()]

    @cached_property
    def choice(self) -> str | None:
        """A ref, or ALL. It is the remembered one while the visitor has it, and otherwise their first."""
        visitor = self._access.visitor
        if visitor is None:
            return None
        who, remembered = self._access.request.session.get(SCOPE_KEY, (None, None))
        if who == visitor.ref:
            if self.judge(remembered):
                return str(remembered)
            if self._access.request.method not in ("GET", "HEAD"):
                # A form that was filled in for one scope must not be saved in another.
                return None
        first = self.first_with(options().access_action)
        if first:
            self._remember(first)
        return first

    @property
    def is_all(self) -> bool:
        return self.choice == ALL

    @property
    def ref(self) -> str | None:
        """None for all scopes, and for a visitor who has none."""
        return None if self.is_all else self.choice

    @property
    def active(self) -> Scope | None:
        """Likewise."""
        return None if self.ref is None else Scope(self.ref, self._access.names([self.ref])[self.ref])

    def first_with(self, action: str) -> str | None:
        ids = self._access.list(action, options().scope_type, limit=1)
        return f"{options().scope_type}:{ids[0]}" if ids else None

    def judge(self, choice: str) -> Decision:
        """Whether the visitor may work there."""
        if choice == ALL:
            return Decision(True, "granted") if self.first_with(options().access_action) else LACKED
        if not choice.startswith(f"{options().scope_type}:"):
            return LACKED
        decision = self._access.decide(options().access_action, choice)
        if decision.error and not is_bad_input(decision.error):
            raise decision.error
        return decision

    def switch(self, choice: str, *, remember: bool = True) -> Decision:
        """Makes it the active one, unless the decision is a denial."""
        decision = self.judge(choice)
        if decision:
            self.choice = choice
            if remember:
                self._remember(choice)
        return decision

    def _remember(self, choice: str) -> None:
        if visitor := self._access.visitor:
            self._access.request.session[SCOPE_KEY] = [visitor.ref, choice]
