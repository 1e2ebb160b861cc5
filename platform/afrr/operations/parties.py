"""BSPs and their contracts."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from django.db import IntegrityError, transaction

from afrr import audit, clock, events
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.admission import Moment, admit
from afrr.locks import lock_bsps
from afrr.models import Bsp, Contract
from afrr.notify import notify
from afrr.refusals import Conflict, refuse_if
from afrr.rules import parties as rules
from afrr.rules.standing import ContractTerm


@dataclass(frozen=True)
class ContractDraft:
    reference: str
    signed_on: date
    valid_from: date
    valid_until: date

    @classmethod
    def of(cls, contract: Contract) -> "ContractDraft":
        return cls(
            contract.reference, contract.signed_on, contract.valid_from, contract.valid_until
        )

    @property
    def term(self) -> ContractTerm:
        return ContractTerm(self.signed_on, self.valid_from, self.valid_until)


@transaction.atomic
def register_bsp(
    *,
    actor: Actor,
    code: str,
    name: str,
    eic: str,
    communication_test_passed: bool = False,
    contract: ContractDraft | None = None,
) -> Bsp:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    dates = rules.contract_ends_after_it_starts(contract.term) if contract else None
    refuse_if([rules.eic_is_valid(eic), dates])
    bsp = Bsp(code=code, name=name, eic=eic, communication_test_passed=communication_test_passed)
    _save(bsp)
    after = _facts(bsp)
    if contract:
        Contract.objects.create(bsp=bsp, **asdict(contract))
        after["contract"] = asdict(contract)
    audit.record(actor, "bsp.registered", code, now=clock.now(), bsp_id=bsp.pk, after=after)
    return bsp


@transaction.atomic
def change_bsp(
    *,
    actor: Actor,
    bsp: Bsp,
    name: str | None = None,
    eic: str | None = None,
    communication_test_passed: bool | None = None,
) -> Bsp:
    moment = begin_standing_change(actor, bsp)
    before = _facts(bsp)
    bsp.name, bsp.eic = name or bsp.name, eic or bsp.eic
    if communication_test_passed is not None:
        bsp.communication_test_passed = communication_test_passed
    if (after := _facts(bsp)) == before:
        return bsp
    refuse_if([rules.eic_is_valid(bsp.eic)])
    _save(bsp)
    audit.record(
        actor, "bsp.changed", bsp.code, now=moment.now, bsp_id=bsp.pk, before=before, after=after
    )
    if bsp.communication_test_passed != before["communication_test_passed"]:
        outcome = "passed" if bsp.communication_test_passed else "not passed"
        announce_standing(actor, bsp, moment, f"Your communication test now stands as {outcome}.")
    return bsp


@transaction.atomic
def save_contract(
    *, actor: Actor, bsp: Bsp, draft: ContractDraft, contract: Contract | None = None
) -> Contract:
    """Add a contract, or give `contract` other terms."""
    moment = begin_standing_change(actor, bsp)
    stored = {each.pk: ContractDraft.of(each) for each in bsp.contracts.all()}
    before = stored.pop(contract.pk) if contract else None
    others = [other.term for other in stored.values()]
    refuse_if(
        [
            rules.contract_ends_after_it_starts(draft.term),
            rules.contracts_do_not_overlap(draft.term, others),
        ]
    )
    contract = contract or Contract(bsp=bsp)
    for name, value in asdict(draft).items():
        setattr(contract, name, value)
    if draft == before:
        return contract
    contract.save()
    audit.record(
        actor,
        "contract.changed" if before else "contract.added",
        draft.reference,
        now=moment.now,
        bsp_id=bsp.pk,
        before=asdict(before) if before else None,
        after=asdict(draft),
    )
    message = f"Your contract {draft.reference} covers {draft.valid_from} to {draft.valid_until}."
    announce_standing(actor, bsp, moment, message)
    return contract


def begin_standing_change(actor: Actor, bsp: Bsp) -> Moment:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    moment = admit()
    lock_bsps(bsp.pk)
    bsp.refresh_from_db()
    return moment


def announce_standing(
    actor: Actor, bsp: Bsp, moment: Moment, message: str, kind: str = "standing"
) -> None:
    notify(bsp.pk, kind, message, now=moment.now, link=f"/bsps/{bsp.code}")
    events.standing_changed(bsp.pk, moment, actor)


def _facts(bsp: Bsp) -> dict[str, Any]:
    return {
        "name": bsp.name,
        "eic": bsp.eic,
        "communication_test_passed": bsp.communication_test_passed,
    }


def _save(bsp: Bsp) -> None:
    try:
        with transaction.atomic():
            bsp.save()
    except IntegrityError:
        same_code = Bsp.objects.filter(code=bsp.code).exclude(pk=bsp.pk).exists()
        taken = f"code {bsp.code}" if same_code else f"EIC {bsp.eic}"
        raise Conflict(f"Another BSP has the {taken}.") from None
