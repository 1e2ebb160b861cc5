"""A BSP's webhooks, as its administrator manages them."""

import secrets
from collections.abc import Collection
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction

from afrr import audit, clock
from afrr.actors import BSP_ADMINISTRATORS, Actor
from afrr.locks import Space, lock
from afrr.models import Delivery, Webhook
from afrr.outbound import Unsendable, target_of
from afrr.queries import scope
from afrr.refusals import Conflict, Refusal, Rule
from afrr.sealing import seal

MOST_WEBHOOKS = 10
MOST_WAITING_TESTS = 3
ADDRESS = Rule("webhook-address", "Decision", "url")


@transaction.atomic
def add_webhook(*, actor: Actor, url: str, kinds: Collection[str] = ()) -> tuple[Webhook, str]:
    """The webhook, and the secret that signs what it gets."""
    actor.require(BSP_ADMINISTRATORS, to_write=True)
    _check_address(url)
    lock(Space.NOTICES, [bsp_id := actor.own_bsp_id()])
    if Webhook.objects.filter(bsp=bsp_id).count() >= MOST_WEBHOOKS:
        raise Conflict(f"A BSP can have {MOST_WEBHOOKS} webhooks. Remove one first.")
    secret = secrets.token_urlsafe(32)
    webhook = Webhook.objects.create(
        bsp_id=bsp_id,
        url=url,
        kinds=sorted(set(kinds)),
        sealed_secret=seal(secret.encode(), "webhook"),
    )
    _record(actor, "webhook.added", webhook, after=_facts(webhook))
    return webhook, secret


@transaction.atomic
def change_webhook(
    *,
    actor: Actor,
    webhook: Webhook,
    url: str | None = None,
    kinds: Collection[str] | None = None,
    active: bool | None = None,
) -> Webhook:
    webhook = _held(actor, webhook)
    before = _facts(webhook)
    if url is not None:
        _check_address(url)
        webhook.url = url
    webhook.kinds = webhook.kinds if kinds is None else sorted(set(kinds))
    webhook.active = webhook.active if active is None else active
    webhook.save()
    if not webhook.active:
        drop_waiting(webhook)
    _record(actor, "webhook.changed", webhook, before=before, after=_facts(webhook))
    return webhook


@transaction.atomic
def remove_webhook(*, actor: Actor, webhook: Webhook) -> None:
    webhook = _held(actor, webhook)
    _record(actor, "webhook.removed", webhook, before=_facts(webhook))
    webhook.delete()


@transaction.atomic
def send_test(*, actor: Actor, webhook: Webhook) -> Delivery:
    """Queue a made-up notice. It is tried once, also on a webhook that is switched off."""
    webhook = _held(actor, webhook)
    waiting = webhook.deliveries.filter(notice=None, status=Delivery.Status.PENDING)
    if waiting.count() >= MOST_WAITING_TESTS:
        raise Conflict("Earlier tests are still waiting to be sent.")
    return Delivery.objects.create(webhook=webhook)


def drop_waiting(webhook: Webhook) -> None:
    waiting = webhook.deliveries.filter(status=Delivery.Status.PENDING)
    waiting.update(status=Delivery.Status.FAILED, due_at=None)


def _held(actor: Actor, webhook: Webhook) -> Webhook:
    actor.require(BSP_ADMINISTRATORS, to_write=True)
    return scope.one_visible(Webhook.objects.select_for_update(), actor, pk=webhook.pk)


def _check_address(url: str) -> None:
    try:
        target_of(url, settings.AFRR_WEBHOOK_NETWORKS)
    except Unsendable as error:
        raise Refusal("The address is refused", [ADDRESS.broken(str(error))]) from None


def _facts(webhook: Webhook) -> dict[str, Any]:
    # Only the host, as the path may hold a secret and Elia reads the audit trail.
    host = urlsplit(webhook.url).hostname
    return {"host": host, "kinds": webhook.kinds, "active": webhook.active}


def _record(actor: Actor, action: str, webhook: Webhook, **change: Any) -> None:
    audit.record(actor, action, str(webhook.public_id), now=clock.now(), **change)
