import json

from django.apps import apps
from django.contrib import auth
from django.db import connection
from django.db.models import F
from django.http import HttpResponse, JsonResponse
from django.template import engines
from django.test.utils import CaptureQueriesContext
from django.urls import path
from django.utils.decorators import method_decorator
from django.views import View

from ambit.django import (Column, editor_required, owner_or_admin_required, permission_required, permitted,
                          superuser_required, tenant_access_required, tenant_admin_required)
from ambit.django.views import sign_in, sign_out


def second_factor(request):
    return request.session.get("second_factor")


def log_in(request):
    """Stands for the host's own sign-in."""
    given = json.loads(request.body)
    auth.login(request, auth.get_user_model().objects.get_or_create(username=given["name"])[0])
    request.session["second_factor"] = given["second_factor"]
    return HttpResponse()


def who(request, **_):
    access = request.ambit
    return JsonResponse({"subject": access.subject, "scope": access.scopes.choice, **access.context})


async def later(request):
    return HttpResponse("later")


@method_decorator(owner_or_admin_required("page:{pk}"), name="dispatch")
class PageView(View):
    def get(self, request, pk):
        return who(request)


def pages(request):
    return JsonResponse(request.ambit.list("update", "page"), safe=False)


def template(request):
    return HttpResponse(engines["django"].from_string(request.body.decode()).render({}, request))


def change(request):
    return HttpResponse(request.ambit.change(**json.loads(request.body)).revision)


def store(request, model):
    table = apps.get_model("django_host", model)
    table.objects.bulk_create(table(**row) for row in json.loads(request.body))
    return HttpResponse()


def rows(request, model):
    given = json.loads(request.body)
    if isinstance(given.get("created_by"), dict):
        given["created_by"] = Column(**given["created_by"])
    everything = apps.get_model("django_host", model).objects.all()
    everything = everything.annotate(**{name: F(field) for name, field in given.pop("annotate", {}).items()})
    request.user.is_authenticated  # Django loads the session and the user now, and not among the counted queries.
    with CaptureQueriesContext(connection) as queries:
        found = permitted(request, everything, **given)
        ids = [str(row.pk) for row in found]
    return JsonResponse({"ids": sorted(ids), "queries": len(queries), "count": found.count(),
                         "in_subquery": everything.filter(pk__in=found.values("pk")).count(),
                         "others": everything.exclude(pk__in=found.values("pk")).count(),
                         "updated": found.update(id=F("id")),
                         "narrowed": found.filter(pk__in=ids[:1]).distinct().count()})


urlpatterns = [
    path("log-in", log_in), path("sign-in", sign_in), path("sign-out", sign_out), path("who", who),
    path("template", template), path("change", change), path("store/<model>", store), path("rows/<model>", rows),
    path("pages", pages),
    path("access", tenant_access_required()(who)),
    path("editor", editor_required()(who)),
    path("admin", tenant_admin_required()(who)),
    path("at/<path:tenant>/access", tenant_access_required(scope="tenant:{tenant}")(who)),
    path("at/<path:tenant>/editor", editor_required(scope="tenant:{tenant}")(who)),
    path("at/<path:tenant>/admin", tenant_admin_required(scope=lambda request, tenant: f"tenant:{tenant}")(who)),
    path("at/<path:tenant>/stacked", tenant_admin_required()(tenant_access_required(scope="tenant:{tenant}")(who))),
    path("owner/<path:pk>", owner_or_admin_required("page:{pk}")(who)),
    path("class/<path:pk>", PageView.as_view()),
    path("async", editor_required()(later)),
    path("superuser", superuser_required()(pages)),
    path("admin-area", superuser_required(admin_area=True)(pages)),
    path("public/<path:pk>", permission_required("read", "page:{pk}", public=True)(who)),
    path("private/<path:pk>", permission_required("read", "page:{pk}")(who)),
    path("firmware", permission_required("view_firmware", any_scope=True)(who)),
    path("upload", permission_required("create", new="firmware")(who)),
    path("upload-anywhere", permission_required("create", new="firmware", any_scope=True)(who)),
    path("update/<path:device>", permission_required("create", "device:{device}", new="firmware_update")(who)),
]
