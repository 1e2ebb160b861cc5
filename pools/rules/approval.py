"""The rules for Elia's decision on a pool (II.3.14)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from afrr.market_time import add_working_days
from afrr.refusals import Rule, Violation, rule
from pools.rules.drafts import SIZE, Details
from pools.rules.figures import PoolFigures
from pools.rules.listing import POINT_VALUES
from pools.rules.names import folded
from pools.rules.points import Kind, Point

DETAILS_MISSING = Rule("point-details-missing", "Decision")


@dataclass(frozen=True)
class Approval:
    go_live: date
    evidence_checked: bool = False
    prequalification_reference: str = ""
    details: Mapping[str, Details] = field(default_factory=dict)


def latest_go_live(today: date, figures: PoolFigures) -> date:
    return add_working_days(today, figures.go_live_working_days)


def likely_go_live(requested: date | None, today: date, figures: PoolFigures) -> date:
    """The allowed day that is nearest to the one that the BSP asked for."""
    return min(max(requested or today, today), latest_go_live(today, figures))


@rule("go-live-date", article="II.3.14", field="go_live")
def go_live_is_near(go_live: date, today: date, figures: PoolFigures) -> str | None:
    latest = latest_go_live(today, figures)
    if today <= go_live <= latest:
        return None
    return f"Go-live cannot be on {go_live}. Choose a day from {today} to {latest}."


@rule("evidence-missing", article="II.3.6, II.3.8, II.3.11, II.4", field="evidence_checked")
def evidence_is_checked(approval: Approval) -> str | None:
    if approval.evidence_checked:
        return None
    return "Go through the evidence on the checklist, and confirm that you did."


@rule("reason-missing", article="II.3.9, II.3.14", field="reason")
def reason_is_given(reason: str) -> str | None:
    return None if reason.strip() else "Give the reasons. The BSP will read them."


@rule("regulator-not-informed", article="II.3.14, note 3", field="regulator_informed")
def regulator_is_informed(informed: bool) -> str | None:
    return None if informed else "Inform the regulator (CREG) first, and confirm that you did."


def check_details(points: Sequence[Point], details: Mapping[str, Details]) -> Iterator[Violation]:
    for index, point in enumerate(points):
        for name, what in _missing(point):
            yield DETAILS_MISSING.broken(f"Give {point} {what}.", index=index, field=name)
        given = details.get(point.ean, {})
        for name in SIZE:
            held = getattr(point, name)
            if point.kind is not Kind.LV_GROUP and abs(given.get(name, held)) != held:
                message = f"{point} is no low-voltage group. Only its BSP gives its maximum."
                yield POINT_VALUES.broken(message, index=index, field=name)


def _missing(point: Point) -> Iterator[tuple[str, str]]:
    if not folded(point.zone):
        yield "zone", "a zone"
    if point.kind is Kind.SU and not point.facility:
        yield "technical_facility", "a technical facility"
    if point.kind is Kind.LV_GROUP and not (point.max_up or point.max_down):
        yield "max_up", "a size, up or down"
