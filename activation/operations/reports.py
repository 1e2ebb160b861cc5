"""Recording what the controller requested. A step that is reported again is overwritten."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

import numpy as np
from django.db import transaction

from activation.events import data_changed
from activation.formats.packing import pack_bids, pack_settings, pack_watts
from activation.models import ActivationRecord, ControlRecord
from activation.queries.control import activations, controls
from activation.rules.readings import CLOCK_SKEW
from activation.rules.records import Activated, Control, Setting, Stretch, overwrite
from activation.rules.requested import Link
from activation.rules.steps import to_watts
from afrr import clock
from afrr.locks import Space, key_of, lock
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR, TIME_STEP, rfc3339
from afrr.models import Bsp
from afrr.refusals import Rule, refuse_if

FUTURE = Rule("report-future", "Decision", "start")
BSP_UNKNOWN = Rule("report-bsp-unknown", "Decision", "bsp")
_DAY_OF_QUARTER_HOURS = 96


def take_report(stretches: Sequence[Stretch]) -> None:
    latest = clock.now() + CLOCK_SKEW
    refuse_if(
        FUTURE.broken(f"Its last step, {rfc3339(last)}, lies in the future.", index=index)
        for index, stretch in enumerate(stretches)
        if (last := stretch.start + (stretch.steps.stop - 1) * TIME_STEP) > latest
    )
    record_stretches(stretches)


@transaction.atomic
def record_stretches(stretches: Sequence[Stretch]) -> None:
    lock(Space.RECORDS, [key_of("controller-reports")])
    ids = dict(Bsp.objects.values_list("code", "pk"))
    named = {offer.bsp for stretch in stretches for offer in stretch.run.offers}
    refuse_if(BSP_UNKNOWN.broken(f"There is no BSP {code!r}.") for code in sorted(named - set(ids)))
    by_start: dict[datetime, list[Stretch]] = defaultdict(list)
    for stretch in stretches:
        by_start[stretch.start].append(stretch)
    for starts in _consecutive(sorted(by_start)):
        _record({start: by_start[start] for start in starts}, ids)


def _consecutive(starts: Iterable[datetime]) -> list[list[datetime]]:
    runs: list[list[datetime]] = []
    for start in starts:
        if runs and runs[-1][-1] + QUARTER_HOUR == start and len(runs[-1]) < _DAY_OF_QUARTER_HOURS:
            runs[-1].append(start)
        else:
            runs.append([start])
    return runs


def _record(by_start: Mapping[datetime, Sequence[Stretch]], ids: Mapping[str, int]) -> None:
    first, end = min(by_start), max(by_start) + QUARTER_HOUR
    known_controls, known_bids = controls(first, end), activations(first, end)
    market, per_bsp = [], []
    for start, stretches in by_start.items():
        market.append(_control_record(start, known_controls.get(start), stretches))
        bids = {bid.offer.link: bid for bid in known_bids.get(start, ())}
        for stretch in stretches:
            overwrite(bids, stretch.steps, stretch.run)
        per_bsp += _activation_records(start, bids, ids)
    ControlRecord.objects.bulk_create(
        market, update_conflicts=True, unique_fields=["start"], update_fields=["target", "settings"]
    )
    ActivationRecord.objects.bulk_create(
        per_bsp,
        update_conflicts=True,
        unique_fields=["bsp", "start"],
        update_fields=["bids", "requested"],
    )
    data_changed(None, first, end)


def _control_record(
    start: datetime, known: Control | None, stretches: Sequence[Stretch]
) -> ControlRecord:
    target = known.target if known else np.zeros(STEPS_PER_QUARTER_HOUR, dtype=np.int64)
    settings: list[Setting | None] = [*known.settings] if known else [None] * len(target)
    for stretch in stretches:
        target[stretch.steps] = to_watts(stretch.targets)
        settings[stretch.steps] = [stretch.setting] * len(stretch.targets)
    return ControlRecord(start=start, target=pack_watts(target), settings=pack_settings(settings))


def _activation_records(
    start: datetime, bids: Mapping[Link, Activated], ids: Mapping[str, int]
) -> list[ActivationRecord]:
    by_bsp: dict[str, list[Activated]] = defaultdict(list)
    for bid in bids.values():
        by_bsp[bid.offer.bsp].append(bid)
    packed = {ids[code]: pack_bids(own) for code, own in by_bsp.items()}
    return [
        ActivationRecord(bsp_id=bsp_id, start=start, bids=described, requested=requested)
        for bsp_id, (described, requested) in packed.items()
    ]
