"""Sending notices to webhooks."""

import hmac
import json
import time
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from afrr import clock, outbound
from afrr.market_time import rfc3339
from afrr.models import Delivery, Notice, Webhook
from afrr.notify import notify
from afrr.operations.outbox import TURN_SECONDS, log_attempt
from afrr.operations.webhooks import drop_waiting
from afrr.sealing import BrokenSeal, unseal


def due_deliveries() -> QuerySet[Delivery]:
    return Delivery.objects.filter(due_at__lte=timezone.now())


def send_due_deliveries() -> None:
    """Each webhook takes a turn, so that one with a backlog does not starve the others."""
    until = time.monotonic() + TURN_SECONDS
    while time.monotonic() < until:
        turn = due_deliveries().order_by("webhook", "due_at", "id").distinct("webhook")
        if not (deliveries := list(turn.select_related("webhook__bsp", "notice"))):
            return
        for delivery in deliveries:
            _attempt(delivery)


def _attempt(delivery: Delivery) -> None:
    try:
        status = _post(delivery)
        outcome = f"HTTP {status}" + (", a redirect, which is not followed" * (status // 100 == 3))
    except outbound.Unsendable as error:
        status, outcome = 0, str(error)
    except BrokenSeal:
        status, outcome = 0, "Its secret can no longer be read. Add the webhook again."
    is_test = delivery.notice is None
    with transaction.atomic():
        held = Webhook.objects.filter(pk=delivery.webhook_id).select_for_update().first()
        active = held is not None and held.active
        log_attempt(delivery, outcome, delivered=status // 100 == 2, retry=active and not is_test)
        if active and not is_test and delivery.status == Delivery.Status.FAILED:
            _switch_off_if_dead(delivery)


def _post(delivery: Delivery) -> int:
    webhook = delivery.webhook
    message = {
        **_content(delivery),
        "bsp": webhook.bsp.code,
        "sent_at": rfc3339(timezone.now()),
    }
    body = json.dumps(message).encode()
    signature = hmac.digest(unseal(webhook.sealed_secret, "webhook"), body, "sha256").hex()
    headers = {
        "Content-Type": "application/json",
        "User-Agent": "afrr-platform",
        "X-Signature": f"sha256={signature}",
    }
    return outbound.post(webhook.url, body, headers, settings.AFRR_WEBHOOK_NETWORKS)


def _content(delivery: Delivery) -> dict[str, Any]:
    notice = delivery.notice or Notice(
        public_id=delivery.public_id, kind="test", created_at=clock.now(), message="This is a test."
    )
    return {
        "id": str(notice.public_id),
        "kind": notice.kind,
        "created_at": rfc3339(notice.created_at),
        "message": notice.message,
        "data": notice.data,
    }


def _switch_off_if_dead(failed: Delivery) -> None:
    """Dead is a webhook that has taken nothing newer in all the time that this one was tried."""
    webhook = failed.webhook
    if webhook.deliveries.filter(pk__gt=failed.pk, status=Delivery.Status.DELIVERED).exists():
        return
    Webhook.objects.filter(pk=webhook.pk).update(active=False)
    drop_waiting(webhook)
    message = "A webhook was switched off, as it took nothing for a day. Mend it and switch it on."
    link = f"/webhooks/{webhook.public_id}"
    notify(webhook.bsp_id, "webhook-failed", message, now=clock.now(), link=link)
