"""Alerting Elia's dispatchers when lists are frozen or delivered late."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from afrr.admission import Moment, observe
from afrr.market_time import label, rfc3339
from afrr.models import Notice
from afrr.notify import ELIA, notify
from bids.queries.link import delivery_awaited_since, freeze_awaited_since

LATE = timedelta(seconds=30)
_MESSAGES = {
    "freeze-late": "A gate's lists were not frozen in time, since {since}. Check the gate worker.",
    "delivery-late": "The controller has not acknowledged its lists since {since}. Check the link.",
}


def is_due() -> bool:
    return any(_untold(observe()))


def alert_if_late() -> None:
    moment = observe()
    for kind, since in _untold(moment):
        notify(
            ELIA,
            kind,
            _MESSAGES[kind].format(since=label(since)),
            now=moment.now,
            data={"since": rfc3339(since)},
            link="/control-room",
            once=rfc3339(since),
        )


def _untold(moment: Moment) -> Iterator[tuple[str, datetime]]:
    waits = zip(_MESSAGES, (freeze_awaited_since(moment), delivery_awaited_since()), strict=True)
    for kind, since in waits:
        told = Notice.objects.filter(bsp=None, kind=kind)
        if since and moment.now - since > LATE and not told.filter(once=rfc3339(since)).exists():
            yield kind, since
