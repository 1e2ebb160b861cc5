"""Forgetting what is only kept for a while. Its times are real."""

from datetime import timedelta
from typing import Any

from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from afrr.models import CacheEntry, Delivery, Mail, RequestCount, StoredAnswer

ANSWERS_KEPT = timedelta(hours=24)
DELIVERIES_KEPT = timedelta(days=30)


def tidy() -> None:
    now = timezone.now()
    yesterday = now - timedelta(days=1)
    outdated: list[QuerySet[Any]] = [
        StoredAnswer.objects.filter(created_at__lt=now - ANSWERS_KEPT),
        Delivery.objects.filter(due_at=None, created_at__lt=now - DELIVERIES_KEPT),
        Mail.objects.filter(due_at=None, created_at__lt=yesterday),
        RequestCount.objects.filter(caller__startswith="address:", since__lt=yesterday),
        CacheEntry.objects.filter(expires__lt=now),
        Session.objects.filter(expire_date__lt=now),
    ]
    for rows in outdated:
        rows.delete()
