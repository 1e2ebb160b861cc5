"""Proposing a transfer of obligation, and answering one (II.10.4, Annex 8.B)."""

from datetime import datetime

from django.db import transaction

from afrr import clock
from afrr.actors import PLATFORM, Actor
from afrr.deadlines import schedule
from afrr.locks import lock_bsps
from afrr.models import Bsp
from afrr.queries.parameters import load_parameters
from afrr.queries.standing import standing_of
from afrr.refusals import Conflict, Refusal, refuse_if
from transfers.models import Transfer
from transfers.operations.announcements import announce
from transfers.queries.transfers import position_of, terms_of
from transfers.rules import transfers as rules
from transfers.rules.transfers import PARTY, Terms, TransferFigures

TRANSFER_EXPIRY = "transfer-expiry"
Status = Transfer.Status
_NOT_PROPOSED = "The transfer was not proposed"
_NOT_ACCEPTED = "The transfer was not accepted"


def party_named(code: str, field: str) -> int:
    if (bsp := Bsp.objects.filter(code=code).first()) is None:
        unknown = PARTY.broken(f"No BSP has the code {code!r}.", field=field)
        raise Refusal(_NOT_PROPOSED, [unknown])
    return bsp.pk


@transaction.atomic
def propose_transfer(*, actor: Actor, terms: Terms) -> Transfer:
    """A proposal holds nothing back, so it needs no lock: acceptance judges it again."""
    now, own = clock.hold(), actor.own_bsp_id()
    closes_at = terms.closes_at(load_parameters().of(TransferFigures).at(terms.start))
    found = [rules.transfer_is_open(terms.start, closes_at, now)]
    if faults := rules.check_terms(terms, own):
        found += faults
    else:
        found += rules.check_own_side(terms, own, position_of(own, terms))
        found.append(rules.check_other_contract(terms, standing_of(terms.other_than(own))))
    refuse_if(found, _NOT_PROPOSED)
    transfer = Transfer.objects.create(
        giver_id=terms.giver_id,
        taker_id=terms.taker_id,
        proposer_id=own,
        direction=terms.direction,
        start=terms.start,
        end=terms.end,
        volume=int(terms.volume),
        proposed_at=now,
        closes_at=closes_at,
    )
    schedule(TRANSFER_EXPIRY, str(transfer.public_id), closes_at)
    announce(transfer, actor, now)
    return transfer


@transaction.atomic
def accept_transfer(*, actor: Actor, transfer: Transfer) -> Transfer:
    now, own, terms = clock.hold(), actor.own_bsp_id(), terms_of(transfer)
    lock_bsps(terms.giver_id, terms.taker_id)
    _reload(transfer)
    if own == transfer.proposer_id:
        refuse_if([PARTY.broken("The other party accepts your proposal, not you.")], _NOT_ACCEPTED)
    if transfer.status_at(now) == Status.EXPIRED:
        late = max(now, transfer.closes_at)
        refuse_if([rules.transfer_is_open(terms.start, transfer.closes_at, late)], _NOT_ACCEPTED)
    _require_open(transfer, now)
    other = terms.other_than(own)
    found = [
        *rules.check_own_side(terms, own, position_of(own, terms)),
        *rules.check_other_side(terms, other, position_of(other, terms)),
    ]
    refuse_if(found, _NOT_ACCEPTED)
    return _close(transfer, Status.ACCEPTED, actor, now)


@transaction.atomic
def reject_transfer(*, actor: Actor, transfer: Transfer) -> Transfer:
    now = clock.hold()
    _reload(transfer)
    if actor.own_bsp_id() == transfer.proposer_id:
        refuse_if([PARTY.broken("This is your own proposal. Cancel it instead.")])
    _require_open(transfer, now)
    return _close(transfer, Status.REJECTED, actor, now)


@transaction.atomic
def cancel_transfer(*, actor: Actor, transfer: Transfer) -> Transfer:
    now = clock.hold()
    _reload(transfer)
    if actor.own_bsp_id() != transfer.proposer_id:
        refuse_if([PARTY.broken("Only the proposer can cancel. Reject it instead.")])
    _require_open(transfer, now)
    return _close(transfer, Status.CANCELLED, actor, now)


@transaction.atomic
def expire_transfer(transfer: Transfer) -> None:
    _reload(transfer)
    if transfer.status == Status.PROPOSED:
        _close(transfer, Status.EXPIRED, PLATFORM, transfer.closes_at)


ANSWERS = {"accept": accept_transfer, "reject": reject_transfer, "cancel": cancel_transfer}


def _reload(transfer: Transfer) -> None:
    """The row's lock lets only one answer through."""
    transfer.refresh_from_db(from_queryset=Transfer.objects.select_for_update())


def _require_open(transfer: Transfer, now: datetime) -> None:
    if (status := transfer.status_at(now)) != Status.PROPOSED:
        raise Conflict(f"This transfer is {status} already.")


def _close(transfer: Transfer, status: str, actor: Actor, now: datetime) -> Transfer:
    transfer.status, transfer.decided_at = status, now
    transfer.save(update_fields=["status", "decided_at"])
    announce(transfer, actor, now)
    return transfer
