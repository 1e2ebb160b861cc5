"""What a change to a pool would come to. Approvers see it first; operations write it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from afrr.admission import Moment
from afrr.market_time import day_of
from afrr.models import Bsp
from afrr.refusals import Violation
from pools import events
from pools.models import PoolUpdate
from pools.queries.history import pool_history
from pools.queries.setting import setting_for, unused_tests
from pools.queries.updates import draft_of
from pools.rules import revisions
from pools.rules.approval import Approval, check_details, evidence_is_checked, go_live_is_near
from pools.rules.changes import Changes, changes_between
from pools.rules.drafts import Draft, listing_of
from pools.rules.figures import PoolFigures
from pools.rules.history import PoolHistory, Version
from pools.rules.listing import check_afrr_max, check_points
from pools.rules.points import BidAtRisk, Point
from pools.rules.prequalification import check_raises, used_by


@dataclass(frozen=True)
class Plan:
    bsp: Bsp
    moment: Moment
    history: PoolHistory
    versions: list[Version]
    violations: list[Violation] = field(default_factory=list)
    used_tests: list[int] = field(default_factory=list)

    @property
    def first(self) -> Version:
        return self.versions[0]

    @property
    def changes(self) -> Changes:
        return changes_between(self.history.listing_at(self.first.start), self.first.listing)

    def bids_at_risk(self) -> list[BidAtRisk]:
        return bids_at_risk(self.bsp.pk, self.history.followed_by(self.versions), self.moment)


def figures_at(moment: Moment) -> PoolFigures:
    return moment.parameters.of(PoolFigures).at(moment.now)


def bids_at_risk(bsp_id: int, history: PoolHistory, moment: Moment) -> list[BidAtRisk]:
    return [bid for answer in events.bids_at_risk(bsp_id, history, moment) for bid in answer]


def plan_request(bsp: Bsp, draft: Draft, moment: Moment) -> Plan:
    """A list as the BSP sends it, judged for the day that it asks for."""
    today = day_of(moment.now)
    go_live = max(draft.go_live or today, today)
    start = revisions.start_of(go_live, moment.first_open)
    history = pool_history(bsp.pk, moment.now)
    listing = listing_of(draft, history.listing_at(start), {})
    setting = setting_for(bsp, draft.points, _distribution_points(history, start), go_live, start)
    violations = [
        *check_points(draft.points, setting, draft.rows),
        *check_afrr_max(draft.afrr_max_up, draft.afrr_max_down),
    ]
    return Plan(bsp, moment, history, [Version(start, moment.now, listing)], violations)


def plan_approval(update: PoolUpdate, approval: Approval, moment: Moment) -> Plan:
    start = revisions.start_of(approval.go_live, moment.first_open)
    history = pool_history(update.bsp_id, moment.now)
    draft = draft_of(update)
    listing = listing_of(draft, history.listing_at(start), approval.details)
    first = Version(start, moment.now, listing, "Annex 4 update", update.pk)
    plan = Plan(update.bsp, moment, history, revisions.updated(history, first))
    listed = [p for p in draft.points if listing.points[p.ean].distribution]
    points = [*Draft.of(listing).points, *listed]
    return judged(plan, points, _distribution_points(history, start), approval)


def plan_measure(
    bsp: Bsp, change: revisions.Change, start: datetime, cause: str, moment: Moment
) -> Plan:
    history = pool_history(bsp.pk, moment.now)
    versions = revisions.amended(history, change, start=start, now=moment.now, cause=cause)
    return Plan(bsp, moment, history, versions)


def judged(
    plan: Plan, points: Sequence[Point], unlisted: Sequence[Point], approval: Approval
) -> Plan:
    """The plan with every rule of an approval run over `points`."""
    start, after = plan.first.start, plan.first.listing
    before, tests = plan.history.listing_at(start), unused_tests(plan.bsp.pk)
    today = day_of(plan.moment.now)
    setting = setting_for(plan.bsp, points, unlisted, max(approval.go_live, today), start)
    found = [
        go_live_is_near(approval.go_live, today, figures_at(plan.moment)),
        evidence_is_checked(approval),
        *check_points(points, setting),
        *check_details(points, approval.details),
        *check_raises(before, after, list(tests), approval.prequalification_reference),
    ]
    used = [tests[test] for test in used_by(before, after, list(tests))]
    return replace(plan, violations=[each for each in found if each], used_tests=used)


def _distribution_points(history: PoolHistory, start: datetime) -> list[Point]:
    listings = history.agreed_from(start)
    return [point for listing in listings for point in listing.distribution_points().values()]
