"""Mail is written in the transaction of its cause, and sent by the slow queue."""

from afrr.models import Mail
from afrr.sealing import seal


def queue_mail(to: str, subject: str, body: str) -> None:
    one_line = " ".join(subject.split())[:300]
    Mail.objects.create(to=to, subject=one_line, sealed_body=seal(body.encode(), "mail"))
