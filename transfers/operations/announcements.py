"""The audit entry and the notices for each step of a transfer."""

from datetime import datetime

from django.urls import reverse

from afrr import audit
from afrr.actors import Actor
from afrr.market_time import label, rfc3339
from afrr.notify import notify
from transfers.models import Transfer
from transfers.queries.transfers import own_obstacles

Status = Transfer.Status


def announce(transfer: Transfer, actor: Actor, now: datetime) -> None:
    """An acceptance or an expiry is news to both parties, any other step to the other one."""
    data = {
        "id": transfer.public_id,
        "status": transfer.status,
        "giver": transfer.giver.code,
        "taker": transfer.taker.code,
        "direction": transfer.direction,
        "start": rfc3339(transfer.start),
        "end": rfc3339(transfer.end),
        "volume": transfer.volume,
    }
    action, subject = f"transfer.{transfer.status}", str(transfer.public_id)
    owner = actor.bsp_id or transfer.proposer_id
    audit.record(actor, action, subject, now=now, bsp_id=owner, after=data)
    for reader in sorted((transfer.giver_id, transfer.taker_id)):
        if reader != actor.bsp_id or transfer.status == Status.ACCEPTED:
            kind, message = f"transfer-{transfer.status}", _message(transfer, reader, now)
            notify(reader, kind, message, now=now, data=data, link=reverse("transfers"))


def _message(transfer: Transfer, reader: int, now: datetime) -> str:
    what = (
        f"{transfer.volume} MW {transfer.direction} from {transfer.giver.name} to "
        f"{transfer.taker.name}, {label(transfer.start)} to {label(transfer.end)}"
    )
    if transfer.status == Status.PROPOSED:
        found = own_obstacles([transfer], reader, now)[transfer]
        obstacles = "".join(f" {each.message}" for each in found)
        return (
            f"{transfer.proposer.name} proposes a transfer of {what}. "
            f"Answer before {label(transfer.closes_at)}.{obstacles}"
        )
    if transfer.status == Status.ACCEPTED:
        return f"The transfer of {what} is accepted. Adjust your contracted bids before the gate."
    return f"The proposed transfer of {what} is {transfer.status}."
