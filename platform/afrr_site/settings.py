"""Settings, from the environment."""

import os
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from afrr_site.access_settings import *  # noqa: F403

django_stubs_ext.monkeypatch()
env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the templates inside the package; a checkout has them at its root.
_TEMPLATES = next(
    folder
    for folder in (_PACKAGE.parents[1] / "templates", _PACKAGE / "templates")
    if (folder / "base.html").exists()
)

# Secrets are read plainly, as django-environ takes a value that begins with $ for a reference.
SECRET_KEY = os.environ.get("AFRR_SECRET_KEY", "")

AFRR_PUBLIC_URL = env.str("AFRR_PUBLIC_URL", default="").rstrip("/")
_PUBLIC = urlsplit(AFRR_PUBLIC_URL)
ALLOWED_HOSTS = env.list("AFRR_ALLOWED_HOSTS", default=["localhost", "127.0.0.1"])
if _PUBLIC.hostname:
    ALLOWED_HOSTS.append(_PUBLIC.hostname)
    CSRF_TRUSTED_ORIGINS = [f"{_PUBLIC.scheme}://{_PUBLIC.netloc}"]
if _PUBLIC.scheme == "https":
    # The web server speaks no TLS, so an https address means a proxy, which must set this header.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = env.int("AFRR_HSTS_SECONDS", default=365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ROOT_URLCONF = "afrr_site.urls"
APPEND_SLASH = False

INSTALLED_APPS = [
    "afrr_site",
    "afrr",
    "pools",
    "transfers",
    "bids",
    "auctions",
    "activation",
    "settlement",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "pgtrigger",
    "rest_framework",
]

MIDDLEWARE = [
    "afrr_site.probes.ProbeMiddleware",
    "afrr_site.middleware.RequestMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "afrr_site.page_policy.page_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "afrr.sign_in.two_factor.require_of_staff",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_TEMPLATES],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "afrr_site.views.demo.demo_context",
            ],
            "builtins": [
                "django.templatetags.static",
                "afrr.templatetags.components",
                "afrr.templatetags.units",
            ],
        },
    }
]
FORM_RENDERER = "afrr.views.forms.Renderer"

DATABASES = {
    "default": env.db_url_config(env.str("DATABASE_URL", default="") or "postgresql:///afrr")
}
_GIVEN = DATABASES["default"].get("OPTIONS", {})
# What is read after a lock must show what its last holder wrote. Django leaves that to the server.
_ISOLATION = r"-c default_transaction_isolation=read\ committed"
DATABASES["default"]["OPTIONS"] = {
    "connect_timeout": 5,
    **_GIVEN,
    "options": f"{_GIVEN.get('options', '')} {_ISOLATION}",
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "afrr.User"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "Europe/Brussels"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 1024 * 1024
# The approval of a pool has a few fields for each new delivery point.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"class": "afrr_site.logs.JsonFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["stderr"], "level": env.str("AFRR_LOG_LEVEL", default="INFO").upper()},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # Every request has a line of ours, and Celery would add several for each sweep.
        "django.request": {"level": "ERROR"},
        "celery": {"level": "WARNING"},
        "kombu": {"level": "ERROR"},
    },
}

AFRR_WEB_PROCESSES = env.int("AFRR_WEB_PROCESSES", default=2)
AFRR_WEB_THREADS = env.int("AFRR_WEB_THREADS", default=8)
AFRR_SLOW_PROCESSES = env.int("AFRR_SLOW_PROCESSES", default=3)
AFRR_METRICS_TOKEN = os.environ.get("AFRR_METRICS_TOKEN", "")
AFRR_PULSE_FILE = env.str("AFRR_PULSE_FILE", default="")
AFRR_DEMO = env.bool("AFRR_DEMO", default=False)

CELERY_BROKER_URL = env.str("REDIS_URL", default="")

AFRR_CONTROLLER_URL = env.str("AFRR_CONTROLLER_URL", default="")
AFRR_CONTROLLER_SECRET = os.environ.get("AFRR_CONTROLLER_SECRET", "")
AFRR_AUCTION_SECONDS = env.float("AFRR_AUCTION_SECONDS", default=600)
