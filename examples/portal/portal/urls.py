from django.urls import path
from django.views.decorators.http import require_POST
from django.views.generic import TemplateView

from ambit.django.views import sign_in, sign_out

from . import views

# An id may hold a slash, so each is a `path`.
urlpatterns = [
    path("", views.home, name="home"),
    path("sign-in", sign_in, name="sign-in"),
    path("sign-out", sign_out, name="sign-out"),
    path("devices", views.devices, name="devices"),
    path("devices/<path:device>/command", require_POST(views.command), name="command"),
    path("devices/<path:device>/transfer", require_POST(views.transfer), name="transfer"),
    path("firmware", views.firmware, name="firmware"),
    path("sites/<path:site>/upload", require_POST(views.upload), name="upload"),
    path("firmware/<path:id>/share", require_POST(views.share), name="share"),
    path("firmware/<path:id>/update", require_POST(views.start_update), name="update"),
    path("data", views.data, name="data"),
    path("style.css", TemplateView.as_view(template_name="style.css", content_type="text/css"), name="style"),
]
