"""What becomes of a reduction after the gate: validated by the controller, or lapsed (II.11.12)."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime

from afrr.actors import PLATFORM
from afrr.admission import Moment, admit
from afrr.deadlines import schedule
from afrr.locks import lock_bsps
from afrr.market_time import QUARTER_HOUR
from bids.operations.ledger import amend
from bids.operations.telling import by_bsp, tell_about, which
from bids.queries.book import bids_between, bids_by_id
from bids.rules.bid import Bid
from bids.rules.changes import lapsed, validated

LAPSE = "reduction-lapse"


def await_validation(bids: Iterable[Bid]) -> None:
    for start in {bid.start for bid in bids if bid.reduction_volume is not None}:
        schedule(LAPSE, "", start)


def validate_reductions(carried: Collection[tuple[int, int]], moment: Moment) -> None:
    """The controller acknowledged these reductions: bid ids, each with the turn that asked."""
    for bids in _locked([bid_id for bid_id, _ in carried]):
        due = [b for b in bids if b.as_at(moment.now).is_pending and (b.id, b.turn) in carried]
        amend(
            [validated(bid) for bid in due],
            actor=PLATFORM,
            moment=moment,
            kind="reduction-validated",
            why="The controller acknowledged the reduction.",
            listed=False,
        )


def lapse_reductions(start: datetime) -> None:
    moment = replace(admit([start]), now=start)
    for bids in _locked([b.id for b in bids_between(start, start + QUARTER_HOUR) if b.is_pending]):
        if overdue := [lapsed(bid) for bid in bids if bid.is_pending]:
            why = "The quarter-hour began before the controller acknowledged the reduction."
            amend(overdue, actor=PLATFORM, moment=moment, kind="reduction-lapsed", why=why)
            message = f"Your reduction of {which(overdue)} lapsed: the earlier volume stands. {why}"
            tell_about(overdue, "reduction-lapsed", message, now=start)


def _locked(ids: Collection[int]) -> Iterable[list[Bid]]:
    """Those bids by BSP, as they stand once their BSPs are locked."""
    if not ids:
        return []
    lock_bsps(*by_bsp(bids_by_id(ids)))
    return by_bsp(bids_by_id(ids)).values()
