"""Settings, from the environment."""

from pathlib import Path

import django_stubs_ext
import environ

django_stubs_ext.monkeypatch()
env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the templates inside the package; a checkout has them at its root.
_TEMPLATES = next(
    folder
    for folder in (_PACKAGE.parents[1] / "templates", _PACKAGE / "templates")
    if (folder / "base.html").exists()
)

SECRET_KEY = env.str("AFRR_SECRET_KEY", default="")
ALLOWED_HOSTS = env.list("AFRR_ALLOWED_HOSTS", default=["localhost", "127.0.0.1"])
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
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "afrr_site.page_policy.page_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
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

DATABASES = {"default": env.db_url("DATABASE_URL", default="postgresql:///afrr")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
AUTH_USER_MODEL = "afrr.User"
LOGIN_URL = "/accounts/login/"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "Europe/Brussels"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 1024 * 1024

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "afrr.api.authentication.BearerAuthentication",
        "afrr.api.authentication.PageAuthentication",
    ],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "afrr.api.problems.answer_problem",
    "URL_FORMAT_OVERRIDE": None,
}

CELERY_BROKER_URL = env.str("REDIS_URL", default="")

AFRR_CONTROLLER_URL = env.str("AFRR_CONTROLLER_URL", default="")
AFRR_CONTROLLER_SECRET = env.str("AFRR_CONTROLLER_SECRET", default="")
AFRR_PUBLIC_URL = env.str("AFRR_PUBLIC_URL", default="")
