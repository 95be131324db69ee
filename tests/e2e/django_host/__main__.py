"""A Django site that uses every helper. It takes its settings as JSON in HOST_SETTINGS, and prints its port."""

import json
import os

from django.conf import settings
from django.core.management import call_command
from django.core.servers.basehttp import ThreadedWSGIServer, WSGIRequestHandler
from django.core.wsgi import get_wsgi_application

settings.configure(
    SECRET_KEY="for the tests", ALLOWED_HOSTS=["127.0.0.1"], ROOT_URLCONF="django_host.urls",
    LOGIN_URL="/sign-in", LOGIN_REDIRECT_URL="/who", DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    INSTALLED_APPS=["django.contrib.auth", "django.contrib.contenttypes", "django.contrib.sessions", "ambit.django",
                    "django_host"],
    MIGRATION_MODULES=dict.fromkeys(["auth", "contenttypes", "sessions"]),
    MIDDLEWARE=["django.contrib.sessions.middleware.SessionMiddleware",
                "django.contrib.auth.middleware.AuthenticationMiddleware", "ambit.django.middleware.AmbitMiddleware"],
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True,
                "OPTIONS": {"context_processors": ["ambit.django.context_processors.ambit"]}}],
    LOGGING={"version": 1, "disable_existing_loggers": False,
             "handlers": {"all": {"class": "logging.StreamHandler"}}, "root": {"handlers": ["all"]}},
    **json.loads(os.environ["HOST_SETTINGS"]))

server = ThreadedWSGIServer(("127.0.0.1", 0), WSGIRequestHandler)
server.set_app(get_wsgi_application())
call_command("migrate", run_syncdb=True, verbosity=0)
print(server.server_port, flush=True)
server.serve_forever()
