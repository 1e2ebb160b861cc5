from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

import numpy as np
from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.locks import Space, key_of, lock
from afrr.market_time import (
    QUARTER_HOUR,
    TIME_STEP,
    floor_quarter_hour,
    quarter_hours_between,
    rfc3339,
)
from afrr.refusals import TooLarge, Unreadable, refuse_if
from settlement.formats.prices import pack
from settlement.models import MarginalPrices
from settlement.operations.marks import inputs_changed
from settlement.queries.prices import prices_between
from settlement.rules.price_import import LONGEST_IMPORT, PriceDraft, check_prices
from settlement.rules.prices import INVALID, Prices
from settlement.rules.steps import Whole


@dataclass(frozen=True)
class PriceImport:
    start: datetime
    end: datetime
    steps: int
    changed: int


@transaction.atomic
def import_prices(*, actor: Actor, drafts: Sequence[PriceDraft]) -> PriceImport:
    """Replace the steps that are named. The days in which anything differs are settled again."""
    actor.require(CONTRACT_MANAGERS, to_write=True)
    if not drafts:
        raise Unreadable("There are no prices in what was sent.")
    refuse_if(check_prices(drafts), "Some prices were refused; nothing was saved")
    start, end = min(each.start for each in drafts), max(each.until for each in drafts)
    if end - start > LONGEST_IMPORT:
        raise TooLarge(f"One import can span {LONGEST_IMPORT.days} days. Send it in parts.")
    lock(Space.JOB, [key_of("marginal-prices")])

    starts = quarter_hours_between(start, end)
    before = _stored(starts)
    after = _overlaid(before, floor_quarter_hour(start), drafts)
    differing = (before != after).any(axis=0)
    changed = [place for place in range(len(starts)) if differing[place].any()]
    MarginalPrices.objects.bulk_create(
        [MarginalPrices(starts[n], pack(after[0, n]), pack(after[1, n])) for n in changed],
        update_conflicts=True,
        unique_fields=["start"],
        update_fields=["up", "down"],
    )

    steps = sum((each.until - each.start) // TIME_STEP for each in drafts)
    done = PriceImport(start, end, steps, int(differing.sum()))
    if changed:
        inputs_changed(None, starts[changed[0]], starts[changed[-1]] + QUARTER_HOUR)
    subject = f"{rfc3339(start)} to {rfc3339(end)}"
    counts = {"steps": done.steps, "changed": done.changed}
    audit.record(actor, "marginal-prices.imported", subject, now=clock.now(), after=counts)
    return done


def _stored(starts: Sequence[datetime]) -> Whole:
    """By direction, quarter-hour and step."""
    known, none = prices_between(starts[0], starts[-1] + QUARTER_HOUR), Prices()
    found = [known.get(start, none) for start in starts]
    return np.array([[each.up for each in found], [each.down for each in found]])


def _overlaid(stored: Whole, first: datetime, drafts: Sequence[PriceDraft]) -> Whole:
    up, down = steps = stored.reshape(2, -1).copy()
    for draft in drafts:
        period = slice((draft.start - first) // TIME_STEP, (draft.until - first) // TIME_STEP)
        up[period], down[period] = _cents(draft.up), _cents(draft.down)
    return steps.reshape(stored.shape)


def _cents(price: Decimal | None) -> int:
    return INVALID if price is None else int(price * 100)
