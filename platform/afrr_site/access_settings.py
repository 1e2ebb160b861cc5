"""The settings of signing in, the API, mail and webhooks."""

from ipaddress import ip_network
from typing import Any
from urllib.parse import urlsplit

import environ

_env = environ.Env()

AFRR_PROXIES = int(_env.str("AFRR_PROXIES", default="") or 0)
AFRR_RATE_LIMIT = int(_env.str("AFRR_RATE_LIMIT", default="") or 60_000)
AFRR_PUBLIC_RATE_LIMIT = int(_env.str("AFRR_PUBLIC_RATE_LIMIT", default="") or 6_000)
AFRR_WEBHOOK_NETWORKS = [
    str(ip_network(network.strip())) for network in _env.list("AFRR_WEBHOOK_NETWORKS", default=[])
]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "afrr.api.authentication.BearerAuthentication",
        "afrr.api.authentication.PageAuthentication",
    ],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["afrr.api.bodies.Renderer"],
    "DEFAULT_SCHEMA_CLASS": "afrr.api.describing.RouteSchema",
    "EXCEPTION_HANDLER": "afrr.api.problems.answer_problem",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "aFRR platform",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send `Authorization: Bearer TOKEN`. Instants are RFC 3339 with an offset, and a day is a "
        "Brussels date. Prices go out as strings. A list gives the address of its `next` page. "
        "A BSP sees only its own; Elia's staff add `?bsp=CODE`."
    ),
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "APPEND_COMPONENTS": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
}

_mail = _env.email_url_config(_env.str("AFRR_MAIL_URL", default="") or "dummymail://")
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_HOST, EMAIL_PORT = _mail["EMAIL_HOST"] or "", _mail["EMAIL_PORT"] or 25
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.get("EMAIL_USE_TLS", False), _mail.get("EMAIL_USE_SSL", False)
EMAIL_FILE_PATH = _mail["EMAIL_FILE_PATH"]
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = _env.str("AFRR_MAIL_FROM", default="") or "afrr@localhost"

# Sign-in attempts are counted here, so that neither signing in nor its throttle needs Redis.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "afrr_cacheentry",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

LOGIN_URL = "/accounts/login/"
LOGIN_REDIRECT_URL = "/"
SESSION_COOKIE_AGE = 14 * 3600
PASSWORD_RESET_TIMEOUT = 3600
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator", "OPTIONS": options}
    for name, options in [
        ("MinimumLength", {"min_length": 12}),
        ("CommonPassword", {}),
        ("UserAttributeSimilarity", {}),
    ]
]

ACCOUNT_ADAPTER = "afrr.sign_in.adapters.AccountAdapter"
ACCOUNT_FORMS = {"login": "afrr.sign_in.forms.SignInForm"}
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[aFRR] "
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
ACCOUNT_SESSION_REMEMBER = True
# A trading floor shares one address, so the tight limit is the one on each account.
ACCOUNT_RATE_LIMITS = {"login": "300/m/ip", "login_failed": "30/m/ip,5/5m/key"}

MFA_ADAPTER = "afrr.sign_in.adapters.TwoFactorAdapter"
MFA_TOTP_ISSUER = "aFRR platform"
MFA_TOTP_TOLERANCE = 1
MFA_ALLOW_UNVERIFIED_EMAIL = True


def single_sign_on(
    issuer: str, name: str, client_id: str, secret: str, trusted_domains: list[str]
) -> dict[str, Any]:
    """An address in `trusted_domains` counts as verified, for providers that do not say so."""
    options = {
        "server_url": issuer.rstrip("/"),
        "oauth_pkce_enabled": True,
        "verified_email": trusted_domains,
    }
    app = {"provider_id": "sso", "name": name, "client_id": client_id, "secret": secret}
    return {"openid_connect": {"APPS": [{**app, "settings": options}]}}


SOCIALACCOUNT_ADAPTER = "afrr.sign_in.adapters.SingleSignOnAdapter"
if _issuer := _env.str("AFRR_OIDC_ISSUER", default=""):
    AFRR_FORM_TARGETS = ["{0.scheme}://{0.netloc}".format(urlsplit(_issuer))]
    SOCIALACCOUNT_PROVIDERS = single_sign_on(
        _issuer,
        _env.str("AFRR_OIDC_NAME", default="") or "single sign-on",
        _env.str("AFRR_OIDC_CLIENT_ID"),
        _env.str("AFRR_OIDC_CLIENT_SECRET"),
        _env.list("AFRR_OIDC_TRUSTED_DOMAINS", default=[]),
    )
