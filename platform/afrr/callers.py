from django.conf import settings
from django.http import HttpRequest

from afrr.rules.addresses import forwarded_from


def address_of(request: HttpRequest) -> str:
    """The caller's IP address. X-Forwarded-For counts only as far as our own proxies wrote it."""
    forwarded = request.headers.get("X-Forwarded-For", "")
    return forwarded_from(request.META.get("REMOTE_ADDR", ""), forwarded, settings.AFRR_PROXIES)
