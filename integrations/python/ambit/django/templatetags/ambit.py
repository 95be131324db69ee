"""`{% may ACTION RESOURCE as NAME %}`, which with `new=TYPE` asks about a new entity under that resource."""

from typing import Any

from django import template

from ...questions import Entity, unstored
from ..access import access_of

register = template.Library()


def may(context: Any, action: str, resource: object, new: str | None = None) -> bool:
    """A misspelt variable is empty in a template, so whatever is not a ref is denied."""
    if isinstance(resource, str) and resource.find(":") > 0:
        resource = Entity(resource)
    if not isinstance(resource, Entity):
        return False
    return access_of(context.request).can(action, resource if new is None else unstored(new, resource.ref))


register.simple_tag(may, takes_context=True)
