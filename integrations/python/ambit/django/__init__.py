"""Ambit in Django: `request.ambit`, guards for views, and filters for querysets."""

from .access import Access, access_of
from .conf import client
from .guards import (editor_required, owner_or_admin_required, permission_required, superuser_required,
                     tenant_access_required, tenant_admin_required)
from .identity import Visitor
from .querysets import Column, permitted
from .scopes import Scope

__all__ = ["Access", "Column", "Scope", "Visitor", "access_of", "client", "editor_required",
           "owner_or_admin_required", "permission_required", "permitted", "superuser_required",
           "tenant_access_required", "tenant_admin_required"]
