"""An update as its approver, and its BSP, look at it."""

from dataclasses import dataclass, field

from afrr.admission import Moment
from afrr.market_time import day_of
from afrr.refusals import Violation
from pools.formats.stored import changes_from
from pools.models import PoolUpdate
from pools.queries.plans import Plan, figures_at, plan_approval
from pools.queries.updates import draft_of
from pools.rules.approval import Approval, likely_go_live
from pools.rules.changes import Changes, Evidence, checklist
from pools.rules.drafts import Draft
from pools.rules.points import BidAtRisk
from pools.rules.remarks import remarks_on


@dataclass(frozen=True)
class Review:
    changes: Changes
    evidence: list[Evidence] = field(default_factory=list)
    bids_at_risk: list[BidAtRisk] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    violations: list[Violation] = field(default_factory=list)


def likely_approval(update: PoolUpdate, moment: Moment) -> Approval:
    go_live = likely_go_live(update.requested_go_live, day_of(moment.now), figures_at(moment))
    return Approval(go_live, evidence_checked=True)


def review_of(update: PoolUpdate, moment: Moment, approval: Approval | None = None) -> Review:
    """A pending update is held against the pool as it is now; a closed one keeps its record."""
    if update.status != PoolUpdate.Status.PENDING:
        return Review(changes_from(update.changes))
    plan = plan_approval(update, approval or likely_approval(update, moment), moment)
    return review_of_request(plan, draft_of(update))


def review_of_request(plan: Plan, draft: Draft) -> Review:
    bsp, changes = plan.bsp, plan.changes
    contracts = list(bsp.contracts.values_list("reference", flat=True))
    remarks = remarks_on(draft.as_meant(), plan.first.listing, (bsp.name, bsp.code), contracts)
    return Review(changes, checklist(changes), plan.bids_at_risk(), list(remarks), plan.violations)
