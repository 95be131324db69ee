"""Django's settings. `run.py` fills the environment."""

import os

AMBIT = {
    "URL": os.environ["PORTAL_AMBIT_URL"],
    "TOKEN": os.environ["PORTAL_AMBIT_TOKEN"],
    "IDENTITY": "ambit.django.identity.ambit_account",
    "SCOPE_TYPE": "site",
    "SECOND_FACTOR_URL": os.environ["PORTAL_AMBIT_URL"] + "/console/profile",
}
PRINCIPAL = "token:portal"
BROKER = ("127.0.0.1", int(os.environ["PORTAL_BROKER_PORT"]))

INSTALLED_APPS = ["portal", "ambit.django", "django.contrib.sessions", "django.contrib.messages"]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "ambit.django.middleware.AmbitMiddleware",
]
TEMPLATES = [{
    "BACKEND": "django.template.backends.django.DjangoTemplates",
    "APP_DIRS": True,
    "OPTIONS": {"context_processors": ["django.template.context_processors.request",
                                       "django.contrib.messages.context_processors.messages",
                                       "ambit.django.context_processors.ambit"]},
}]
ROOT_URLCONF = "portal.urls"
LOGIN_URL, LOGIN_REDIRECT_URL = "sign-in", "home"

SECRET_KEY = os.environ["PORTAL_SECRET_KEY"]
ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
# A browser shares cookies between all ports of a host.
SESSION_COOKIE_NAME, CSRF_COOKIE_NAME = "portal_session", "portal_csrf"
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
# An upload that is too large for memory is dropped, and never written to a disk.
FILE_UPLOAD_HANDLERS = ["django.core.files.uploadhandler.MemoryFileUploadHandler"]

DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": os.environ["PORTAL_DATABASE"],
                         "OPTIONS": {"timeout": 20}}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
USE_TZ, TIME_ZONE = True, "UTC"
LOGGING = {"version": 1, "handlers": {"errors": {"class": "logging.StreamHandler", "level": "ERROR"}},
           "root": {"handlers": ["errors"]}, "loggers": {"django.server": {"handlers": [], "propagate": True}}}
