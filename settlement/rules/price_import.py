"""What a cross-border marginal price must be, to be taken in (II.16.7)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from afrr.market_time import TIME_STEP, floor_quarter_hour, label
from afrr.money import scaled
from afrr.refusals import Rule, Violation

TIME_STEP_RULE = Rule("time-step", "II.1", "start")
DECIMALS = Rule("price-decimals", "II.16.7")
RANGE = Rule("marginal-price-range", "Decision")
OVERLAP = Rule("marginal-price-overlap", "Decision", "start")

HIGHEST = Decimal(999_999)
LONGEST_IMPORT = timedelta(days=62)


@dataclass(frozen=True, slots=True)
class PriceDraft:
    """The prices of one time step, or of every step up to `end`. None is an invalid price."""

    start: datetime
    end: datetime | None
    up: Decimal | None
    down: Decimal | None
    index: int
    row: int | None = None

    @property
    def until(self) -> datetime:
        return self.end or self.start + TIME_STEP


def check_prices(drafts: Sequence[PriceDraft]) -> list[Violation]:
    faults = [(draft, *fault) for draft in drafts for fault in _faults(draft)]
    covered: datetime | None = None
    for draft in sorted(drafts, key=lambda each: each.start):
        if covered is not None and draft.start < covered:
            message = f"Another row already gives a price for {_second(draft.start)}."
            faults.append((draft, OVERLAP, "start", message))
        covered = max(covered or draft.until, draft.until)
    return [
        rule.broken(message, index=draft.index, row=draft.row, field=field)
        for draft, rule, field, message in sorted(faults, key=lambda fault: fault[0].index)
    ]


def _faults(draft: PriceDraft) -> Iterator[tuple[Rule, str, str]]:
    for field, instant in (("start", draft.start), ("end", draft.end)):
        if instant is not None and (instant.second % 4 or instant.microsecond):
            yield TIME_STEP_RULE, field, f"{_second(instant)} is not on a 4-second time step."
    if draft.until <= draft.start:
        yield TIME_STEP_RULE, "end", "The end must come after the start."
    for field, price in (("up", draft.up), ("down", draft.down)):
        if price is None:
            continue
        if abs(price) > HIGHEST:
            yield RANGE, field, f"{price} €/MWh is beyond ±{HIGHEST:,} €/MWh."
        elif scaled(price, 2) is None:
            yield DECIMALS, field, f"{price} €/MWh has more than 2 decimals."


def _second(instant: datetime) -> str:
    seconds = (instant - floor_quarter_hour(instant)).total_seconds() % 60
    return f"second {seconds:g} of {label(instant)}"
