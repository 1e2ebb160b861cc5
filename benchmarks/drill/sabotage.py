"""Settings for a platform with one guarantee taken out, to show that the drill can fail."""

import os

from django.apps import AppConfig

from afrr_site.settings import *  # noqa: F403
from afrr_site.settings import INSTALLED_APPS, MIDDLEWARE

_WITHOUT = os.environ["DRILL_WITHOUT"]


def drop_idempotency_keys(get_response):
    def middleware(request):
        request.META.pop("HTTP_IDEMPOTENCY_KEY", None)
        return get_response(request)

    return middleware


class Sabotage(AppConfig):
    name = "benchmarks.drill"

    def ready(self) -> None:
        from bids.operations import freezing, sending

        if _WITHOUT == "gate-lock":
            freezing.wait_for = lambda space, keys: None
        if _WITHOUT == "outbox":
            post = sending._post
            sending._post = lambda message: post(message) and None


INSTALLED_APPS.append(f"{__name__}.Sabotage")
if _WITHOUT == "idempotency":
    MIDDLEWARE.insert(0, f"{__name__}.drop_idempotency_keys")
