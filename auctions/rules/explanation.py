"""Why each valid bid won or lost, in words that give away nothing of another BSP's bids."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from afrr.direction import Direction
from auctions.rules.award import Outcome
from auctions.rules.bids import AllCctuBid, Bid, SingleCctuBid, all_cctu, single_cctu


@dataclass(frozen=True)
class Fate:
    awarded: int
    """MW; for an all-CCTU bid, both directions together."""
    explanation: str


def explain(bids: Sequence[Bid], outcome: Outcome) -> dict[int, Fate]:
    """The fate of each bid that took part, by its `order`."""
    if not outcome.need:
        return dict.fromkeys((bid.order for bid in bids), Fate(0, "There was no volume to buy."))
    fates = {bid.order: _all_cctu_fate(bid, outcome) for bid in all_cctu(bids)}
    won = outcome.singles_won()
    ahead: Counter[tuple[int, Direction]] = Counter()
    for bid in sorted(single_cctu(bids), key=lambda bid: (bid.price, bid.order)):
        sentences = _single_cctu_fate(bid, ahead[bid.cctu, bid.direction], outcome)
        fates[bid.order] = Fate(won[bid], " ".join(sentences))
        ahead[bid.cctu, bid.direction] += bid.volume
    return fates


def _all_cctu_fate(bid: AllCctuBid, outcome: Outcome) -> Fate:
    if bid in outcome.final.all_cctu:
        step = 5 if outcome.step5 else 4
        return Fate(bid.up + bid.down, f"Won: it is in the cheapest selection of step {step}.")
    if not bid.volumes:
        reason = "it offers no volume"
    elif bid in outcome.step4.all_cctu:
        reason = "it was selected in step 4, but that selection cost more than the cap of step 5"
    elif bid in outcome.step2.all_cctu:
        reason = "it was selected in step 2, but step 3 gave volume to single-CCTU bids first"
    elif own := next((won for won in outcome.final.all_cctu if won.bsp == bid.bsp), None):
        reason = f"at most one all-CCTU bid wins, and yours of {own.volumes} fitted better"
    else:
        reason = "a selection without it cost less, or cost the same and won the tie-break"
    return Fate(0, f"Lost: {reason}.")


def _single_cctu_fate(bid: SingleCctuBid, ahead: int, outcome: Outcome) -> Iterator[str]:
    """The bid holds the places from `ahead` on in its CCTU's merit order."""
    place, end = ahead, ahead + bid.volume
    for until, fate in _stretches(bid, ahead, outcome):
        if (mw := min(until, end) - place) > 0:
            yield f"{mw} MW {fate}."
            place += mw


def _stretches(bid: SingleCctuBid, ahead: int, outcome: Outcome) -> list[tuple[int, str]]:
    """A CCTU's merit order, cut where the fate of a MW changes."""
    side = bid.direction
    final, step3 = outcome.final.virtual.of(side), outcome.step3.of(side)
    topped_up = max(ahead, final) + outcome.topped_up.get(bid, 0)
    unmatched = "lost: other CCTUs had too little single-CCTU volume to make a virtual bid of it"
    too_dear = (
        "lost: its virtual bid, the mean of six CCTUs, was dearer than the reference cost × "
        "RC factor (step 3), and the cheapest selection did without it"
    )
    made, need = len(outcome.supply.virtual[side]), outcome.need.of(side)
    return [
        (outcome.step2.virtual.of(side), "won in the cheapest selection (step 2)"),
        (min(step3, final), "won by merit order, within reference cost × RC factor (step 3)"),
        (final, f"won in the cheapest selection of step {5 if outcome.step5 else 4}"),
        (topped_up, "won in the top-up of its CCTU"),
        (outcome.step4.virtual.of(side), "lost: taken out again to meet the cost cap (step 5)"),
        (min(made, need), too_dear),
        (need, unmatched),
        (ahead + bid.volume, "lost: cheaper or earlier bids in its CCTU fill the volume to buy"),
    ]
