"""Telling BSPs how their contracted bids stand to their obligation (II.11.17)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any

from afrr.market_time import DAY, QUARTER_HOUR, day_of, day_period, rfc3339, time_label
from afrr.models import Notice
from afrr.notify import notify
from bids.queries.cover import covers
from bids.rules.cover import Cover, Run, runs

_RUNS_IN_A_SENTENCE = 3


def tell_where_they_stand(day: date, now: datetime) -> None:
    found: dict[int, list[Cover]] = defaultdict(list)
    for cover in covers(*day_period(day), as_of=now):
        found[cover.bsp_id].append(cover)
    for bsp_id, own in found.items():
        if any(cover.obligation for cover in own):
            short = list(runs(cover for cover in own if cover.shortfall))
            over = list(runs(cover for cover in own if cover.offered > cover.obligation))
            notify(
                bsp_id,
                "obligation-status",
                _standing(day, short, over),
                now=now,
                data={
                    "day": day,
                    "covered": not short,
                    "short": [_as_json(run) for run in short],
                    "over": [_as_json(run) for run in over],
                },
                link=f"/bids?day={day}",
                once=str(day),
            )


def _standing(day: date, short: Sequence[Run], over: Sequence[Run]) -> str:
    if not short:
        surplus = f" They exceed it {over[0].direction} {over[0].period}." if over else ""
        return f"Your contracted bids cover your obligation for {day}.{surplus}"
    named = "; ".join(_shortfall(run) for run in short[:_RUNS_IN_A_SENTENCE])
    more = f"; and in {len(short) - _RUNS_IN_A_SENTENCE} more periods" * (
        len(short) > _RUNS_IN_A_SENTENCE
    )
    return f"For {day} you are {named}{more}. Bid or transfer the rest before each gate."


def _shortfall(run: Run) -> str:
    varies = len({cover.shortfall for cover in run.covers}) > 1
    return f"{'up to ' * varies}{run.worst_shortfall} MW short {run.direction} {run.period}"


def _as_json(run: Run) -> dict[str, Any]:
    return {
        "start": rfc3339(run.start),
        "end": rfc3339(run.end),
        "direction": run.direction.value,
        "volume": max(abs(cover.obligation - cover.offered) for cover in run.covers),
    }


def warn_of_shortfalls(start: datetime, lead: timedelta, now: datetime) -> None:
    """`lead` before that quarter-hour's gate: once for each run of short quarter-hours."""
    near = [c for c in covers(start - QUARTER_HOUR, start + QUARTER_HOUR, as_of=now) if c.shortfall]
    minutes = lead // timedelta(minutes=1)
    for seen in runs(near):
        if seen.end > start and not (seen.start < start and _was_told(seen, minutes, start)):
            ahead = covers(start, start + 2 * DAY, seen.first.bsp_id, as_of=now)
            run = next(runs(c for c in ahead if c.shortfall and c.direction is seen.direction))
            notify(
                run.first.bsp_id,
                "shortfall-warning",
                f"You are {_shortfall(run)}. The first gate closes at {time_label(now + lead)}.",
                now=now,
                data={**_as_json(run), "minutes": minutes},
                link=f"/bids?day={day_of(start)}",
                once=f"{minutes} {run.direction} {rfc3339(start)}",
            )


def _was_told(run: Run, minutes: int, start: datetime) -> bool:
    return Notice.objects.filter(
        bsp_id=run.first.bsp_id,
        kind="shortfall-warning",
        data__minutes=minutes,
        data__direction=run.direction.value,
        data__end__gt=rfc3339(start),
    ).exists()
