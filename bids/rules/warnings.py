"""The five warnings. None of them blocks a bid."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import chain, islice
from statistics import median_low

from afrr.direction import Direction
from afrr.market_time import label
from afrr.money import plain, price_text
from afrr.refusals import MAX_LISTED, Rule, Violation
from bids.rules.across import Book
from bids.rules.bid import Points
from bids.rules.changes import Change
from bids.rules.circumstances import Circumstances, Quarter
from bids.rules.cover import Cover, counted_volume, runs
from bids.rules.drafts import Draft
from bids.rules.judgement import Verdict
from bids.rules.sharing import deliverable

OBLIGATION_SHORT = Rule("obligation-short", "II.11.15", "volume")
OBLIGATION_OVER = Rule("obligation-over", "II.11.15", "volume")
CRI_ZONE = Rule("cri-zone", "II.11.20", "delivery_points")
POINTS_OVERSOLD = Rule("points-oversold", "Decision", "volume")
PRICE_UNUSUAL = Rule("price-unusual", "Decision", "price")

SLIP_FACTOR = 8
"""A misplaced decimal mark is a factor of 10, on a price that may also have moved a little."""
SMALL_PRICE = 30_00
EXTREME_PRICE = 5000_00

Slot = tuple[datetime, Direction]


def warnings_on(
    verdict: Verdict, obligations: Mapping[Slot, int], circumstances: Circumstances
) -> list[Violation]:
    drafts = chain(reversed(verdict.unchanged), (c.draft for c in reversed(verdict.changes)))
    first_rows = {(draft.start, draft.direction): draft for draft in drafts}
    offers = [change for change in verdict.changes if not change.lowering]
    found = [
        _on_obligations(first_rows, verdict, obligations, circumstances),
        _on_prices(offers, verdict.book),
        _on_shared_points(first_rows, verdict.book, circumstances),
        _on_congestion(offers, circumstances),
    ]
    return [warning for kind in found for warning in islice(kind, MAX_LISTED // len(found))]


def _on_obligations(
    rows: Mapping[Slot, Draft],
    verdict: Verdict,
    obligations: Mapping[Slot, int],
    circumstances: Circumstances,
) -> Iterator[Violation]:
    reduced = {(c.after.start, c.after.direction) for c in verdict.changes if c.lowering}
    covers = []
    for start, direction in rows:
        if circumstances.quarter(start).closed and (start, direction) not in reduced:
            continue
        bids = [
            b for b in verdict.book[start].values() if b.contracted and b.direction is direction
        ]
        offered = sum(min(counted_volume(bid), bid.listed_volume) for bid in bids)
        if offered != (owed := obligations.get((start, direction), 0)):
            covers.append(Cover(circumstances.bsp_id, start, direction, owed, offered=offered))
    for run in runs(covers, alike=True):
        cover, draft = run.first, rows[run.start, run.direction]
        rule, verdict_text = (OBLIGATION_OVER, "The surplus earns no capacity pay.")
        if cover.shortfall:
            rule, verdict_text = (OBLIGATION_SHORT, f"You are {cover.shortfall} MW short.")
        message = (
            f"Your contracted {run.direction} bids {run.period} sum to {cover.offered} MW, and "
            f"your obligation is {cover.obligation} MW. {verdict_text}"
        )
        yield rule.broken(message, index=draft.index, row=draft.row)


def _on_congestion(offers: Sequence[Change], circumstances: Circumstances) -> Iterator[Violation]:
    for change in offers if circumstances.congestion.zones else ():
        bid, quarter = change.after, circumstances.quarter(change.after.start)
        if zones := quarter.makeup(bid.points, bid.direction).zones & quarter.raised[bid.direction]:
            message = (
                f"The CRI {bid.direction} is medium or high in {', '.join(sorted(zones))} at "
                f"{label(bid.start)}. This bid may become unavailable."
            )
            yield CRI_ZONE.broken(message, index=change.draft.index, row=change.draft.row)


def _on_shared_points(
    rows: Mapping[Slot, Draft], book: Book, circumstances: Circumstances
) -> Iterator[Violation]:
    known: dict[object, Decimal] = {}
    for (start, direction), draft in sorted(rows.items()):
        if (quarter := circumstances.quarter(start)).closed:
            continue
        asked = [(b.points, b.volume) for b in book[start].values() if b.direction is direction]
        key = (quarter.pool, direction, *asked)
        if (excess := known.get(key)) is None:
            excess = known[key] = _excess(asked, direction, quarter)
        if excess:
            message = (
                f"Your {direction} bids at {label(start)} that share delivery points offer "
                f"{plain(excess)} MW more than those points can give."
            )
            yield POINTS_OVERSOLD.broken(message, index=draft.index, row=draft.row)


def _excess(asked: Sequence[tuple[Points, int]], direction: Direction, quarter: Quarter) -> Decimal:
    if len(eans := [ean for points, _ in asked for ean in points]) == len(used := set(eans)):
        return Decimal(0)
    pool = quarter.pool.points
    totals: dict[Points, int] = defaultdict(int)
    for points, volume in asked:
        totals[points] += volume
    sound = [(points, total) for points, total in totals.items() if all(p in pool for p in points)]
    maxima = {ean: pool[ean].maximum(direction) for ean in used if ean in pool}
    return sum(total for _, total in sound) - sum(deliverable(sound, maxima), Decimal(0))


def _on_prices(offers: Sequence[Change], book: Book) -> Iterator[Violation]:
    """Against the bid's last price, or else the middle price of its group and direction."""
    prices: dict[int, list[int]] = defaultdict(list)
    for bids in book.values():
        for bid in bids.values():
            if bid.volume:
                prices[bid.id & 0xFFFFFFFF].append(abs(bid.price))
    usual = {line: median_low(found) for line, found in prices.items()}
    for change in offers:
        bid, size = change.after, abs(change.after.price)
        before = usual[bid.id & 0xFFFFFFFF] if change.before is None else abs(change.before.price)
        if size >= SLIP_FACTOR * max(before, SMALL_PRICE):
            why = f"far from the {price_text(before)} that you offered"
        elif before >= SLIP_FACTOR * size > 0 and before > SMALL_PRICE and bid.direction.sign > 0:
            why = f"far below the {price_text(before)} that you offered"
        elif size >= EXTREME_PRICE and (change.before is None or before < EXTREME_PRICE):
            why = "extreme"
        else:
            continue
        message = (
            f"{price_text(bid.price)} €/MWh {bid.direction} at {label(bid.start)} is {why}. "
            "Check the decimal mark."
        )
        yield PRICE_UNUSUAL.broken(message, index=change.draft.index, row=change.draft.row)
