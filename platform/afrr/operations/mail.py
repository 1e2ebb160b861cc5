"""Mail is written in the transaction of its cause, and sent by the slow queue."""

import logging
import time

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone

from afrr.models import Mail
from afrr.operations.outbox import TURN_SECONDS, log_attempt
from afrr.sealing import BrokenSeal, seal, unseal

logger = logging.getLogger(__name__)


def is_set_up() -> bool:
    return not settings.EMAIL_BACKEND.endswith("dummy.EmailBackend")


def queue_mail(to: str, subject: str, body: str) -> None:
    if is_set_up():
        one_line = " ".join(subject.split())[:300]
        Mail.objects.create(to=to, subject=one_line, sealed_body=seal(body.encode(), "mail"))


def due_mail() -> QuerySet[Mail]:
    return Mail.objects.filter(due_at__lte=timezone.now()).order_by("due_at")


def send_due_mail() -> None:
    until = time.monotonic() + TURN_SECONDS
    while time.monotonic() < until and (mail := due_mail().first()):
        try:
            body = unseal(mail.sealed_body, "mail").decode()
            EmailMessage(mail.subject, body, to=[mail.to]).send()
        except (OSError, ValueError, BrokenSeal) as error:
            logger.warning("Mail %s was not sent: %r", mail.pk, error)
            log_attempt(mail, repr(error), delivered=False)
        else:
            log_attempt(mail, "Sent", delivered=True)
