"""Judging a batch of telemetry, and merging it with what is stored. All of it works on columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from activation.rules.steps import GAP, WATTS_PER_MW, Mask, step_at, step_index
from activation.rules.telemetry import (
    BASELINE,
    CHANNELS,
    MEASURED,
    TAKING_PART,
    TOTAL_CHANNELS,
    Values,
)
from afrr.market_time import DAY, STEPS_PER_QUARTER_HOUR, quarter_hour_at, rfc3339
from afrr.refusals import Rule, Violation

COLUMNS = (*CHANNELS, "fcr_correction")
TOTAL = "total"
"""Stands in place of an EAN for the BSP's totals of Annex 10.C."""
LARGEST_MW = 2000
CLOCK_SKEW = timedelta(minutes=1)

NOT_IN_POOL = Rule("point-not-in-pool", "Annex 9.G", "ean")
TIME_STEP_RULE = Rule("time-step", "Annex 9.G", "time")
VALUE = Rule("telemetry-value", "Annex 9.G")
FUTURE = Rule("telemetry-future", "Annex 9.G", "time")
CONFLICT = Rule("telemetry-conflict", "Decision")
BASELINE_FINAL = Rule("baseline-final", "Annex 9.G", "baseline")

Numbers = NDArray[np.int64]
Say = Callable[[int], str]


@dataclass(frozen=True, eq=False)
class Batch:
    """One entry per reading. Several readings may come from one submitted item."""

    eans: Sequence[str]
    meter: Numbers
    """The place of its EAN in `eans`."""
    step: Numbers
    item: Numbers
    values: NDArray[np.float64]
    """`COLUMNS` by readings, in MW, and NaN where a value was left out."""
    items: int
    rows: Sequence[int] | None = None
    faults: Sequence[Violation] = field(default_factory=list)
    """Of items that could not be read. They have no readings here."""

    def without(self, errors: Sequence[Violation]) -> "Batch":
        kept = ~np.isin(self.item, [error.index or 0 for error in errors])
        columns = {
            name: getattr(self, name)[..., kept] for name in ("meter", "step", "item", "values")
        }
        return replace(self, **columns)

    def broken(self, rule: Rule, where: Mask, say: Say, name: str | None = None) -> list[Violation]:
        """One violation for each item that has such a reading."""
        found = np.flatnonzero(where)
        items, firsts = np.unique(self.item[found], return_index=True)
        return [
            rule.broken(say(at), index=item, row=self.rows[item] if self.rows else None, field=name)
            for item, at in zip(items.tolist(), found[firsts].tolist(), strict=True)
        ]

    def name(self, at: int) -> str:
        return f"{self.eans[self.meter[at]]} at {rfc3339(step_at(int(self.step[at])))}"


def off_grid(instant: datetime) -> Violation | None:
    if (earlier := step_at(step_index(instant))) == instant:
        return None
    return TIME_STEP_RULE.broken(
        f"{rfc3339(instant)} is not on the 4-second grid. The step before it is {rfc3339(earlier)}."
    )


def check_values(batch: Batch, now: datetime) -> list[Violation]:
    is_total = np.array([ean == TOTAL for ean in batch.eans], dtype=bool)[batch.meter]
    errors = [
        error
        for name, values in zip(COLUMNS, batch.values, strict=True)
        for error in _check_column(batch, name, values, is_total)
    ]
    sent = ~np.isnan(batch.values)
    observed = np.delete(sent, BASELINE, axis=0).any(axis=0)
    early = (observed & (batch.step > step_index(now + CLOCK_SKEW))) | (
        batch.step > step_index(now + DAY)
    )
    message = f"lies in the future: it is {rfc3339(now)}. Only a baseline may come ahead, by a day."
    return errors + batch.broken(FUTURE, early, lambda at: f"{batch.name(at)} {message}")


def _check_column(
    batch: Batch, name: str, values: NDArray[np.float64], is_total: Mask
) -> list[Violation]:
    sent = ~np.isnan(values)
    if name == "taking_part":
        wrong, cause = sent & (values != 0) & (values != 1), "must be 0 or 1."
    else:
        wrong = np.abs(values) > LARGEST_MW
        cause = f"must be a finite number of MW, at most {LARGEST_MW}. Leave it out for a gap."
    misplaced = sent & np.where(is_total, name not in TOTAL_CHANNELS, name not in CHANNELS)
    belongs = f"belongs to {'a delivery point' if name in CHANNELS else f'the EAN {TOTAL!r}'}."
    return [
        *batch.broken(VALUE, wrong, lambda at: f"{batch.name(at)}: {name} {cause}", name),
        *batch.broken(VALUE, misplaced, lambda at: f"{batch.name(at)}: {name} {belongs}", name),
    ]


class Slots:
    """The meters and quarter-hours that a batch touches: one stored row each."""

    def __init__(self, batch: Batch) -> None:
        self._keys = np.unique(self._key(batch))
        self.places = [
            (batch.eans[key >> 32], quarter_hour_at(key & 0xFFFFFFFF))
            for key in self._keys.tolist()
        ]

    @staticmethod
    def _key(batch: Batch) -> Numbers:
        return batch.meter << 32 | batch.step // STEPS_PER_QUARTER_HOUR

    def of(self, batch: Batch) -> Numbers:
        """Per reading, the place of its slot. It may be a part of the first batch."""
        return np.searchsorted(self._keys, self._key(batch))

    def cells(self, batch: Batch) -> Numbers:
        return self.of(batch) * STEPS_PER_QUARTER_HOUR + batch.step % STEPS_PER_QUARTER_HOUR


def as_stored(batch: Batch, column: int) -> tuple[Mask, Values]:
    """Which readings have that value, and those values as whole numbers."""
    sent = ~np.isnan(batch.values[column])
    scale = 1 if column == TAKING_PART else WATTS_PER_MW
    return sent, np.rint(batch.values[column, sent] * scale).astype(np.int32)


def check_repeats(batch: Batch, cells: Numbers, stored: Values, now: datetime) -> list[Violation]:
    """`stored` is `COLUMNS` by the steps of all slots, and `cells` each reading's place in it."""
    errors: list[Violation] = []
    scratch = np.empty(stored.shape[1], dtype=np.int32)
    for column, name in enumerate(COLUMNS):
        sent, values = as_stored(batch, column)
        own = cells[sent]
        scratch[own] = values
        if (differs := scratch[own] != values).any():
            clash = sent & np.isin(cells, own[differs])
            errors += batch.broken(
                CONFLICT,
                clash,
                lambda at: f"{batch.name(at)} is here twice, with two values.",
                name,
            )
    sent, values = as_stored(batch, BASELINE)
    before = stored[BASELINE, cells[sent]]
    sent[sent] = (before != GAP) & (before != values)
    final = "has another baseline already, which cannot change once its time step has begun."
    begun = batch.step <= step_index(now)
    return errors + batch.broken(
        BASELINE_FINAL, sent & begun, lambda at: f"{batch.name(at)} {final}"
    )


@dataclass(frozen=True)
class Merged:
    """Counts of readings, and the slots that changed."""

    stored: int
    corrected: int
    unchanged: int
    incomplete: int
    """Those that are measured, but lack another value and so do not count (Annex 13.C)."""
    slots: list[int]


def merge(batch: Batch, cells: Numbers, stored: Values) -> Merged:
    """Write the batch into `stored`. A value that was left out changes nothing."""
    added, replaced = np.zeros((2, len(cells)), dtype=bool)
    for column in range(len(COLUMNS)):
        sent, values = as_stored(batch, column)
        before = stored[column, cells[sent]]
        added[sent] |= before == GAP
        replaced[sent] |= (before != GAP) & (before != values)
        stored[column, cells[sent]] = values
    changed = added | replaced
    slots = np.unique(cells[changed] // STEPS_PER_QUARTER_HOUR).tolist()
    known = stored[: len(CHANNELS), cells] != GAP
    kinds = added & ~replaced, replaced, ~changed, known[MEASURED] & ~known.all(axis=0)
    new, corrected, unchanged, incomplete = (int(kind.sum()) for kind in kinds)
    return Merged(new, corrected, unchanged, incomplete, slots)
