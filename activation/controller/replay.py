"""`afrr controller replay`: the controller offline, on one message and a file of targets."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache

import numpy as np

from activation.formats.lists import Message, read_offers
from activation.rules.records import ListUsed, Stretch
from activation.rules.requested import Offer, Regime
from activation.rules.stepping import Lists, Order, Orders, stretches
from activation.rules.steps import step_at
from activation.rules.targets import Timetable
from afrr.direction import Direction
from afrr.market_time import TIME_STEP, rfc3339


def lists_of(message: Message) -> Lists:
    ordered = sorted(message.lists, key=lambda each: each.start, reverse=True)
    parsed = lru_cache(maxsize=4)(read_offers)

    def latest(start: datetime, direction: Direction) -> tuple[ListUsed | None, Sequence[Offer]]:
        earlier = (one for one in ordered if one.direction is direction and one.start <= start)
        return parsed(next((one.json for one in earlier), None))

    return latest


def replay(message: Message, targets: Timetable, regime: Regime) -> Iterator[str]:
    """The CSV, in pieces: every time step, and in each every bid of that quarter-hour."""
    lists, steps = lists_of(message), range(targets.steps[0], targets.steps[-1])
    orders = Orders({Order(step_at(steps.start), None): regime})
    yield "time,bid,requested_mw\n"
    for stretch in stretches(steps, lists, targets, orders, {}):
        listed = [offer for each in Direction for offer in lists(stretch.start, each)[1]]
        yield from _lines(stretch, listed) if listed else ()


def _lines(stretch: Stretch, listed: Sequence[Offer]) -> Iterator[str]:
    places = {offer.link: place for place, offer in enumerate(listed)}
    moving = [places[offer.link] for offer in stretch.run.offers]
    names = [_quoted(offer.id) for offer in listed]
    idle = [f",{name},0\n" for name in names]
    for step, column in enumerate(np.round(stretch.run.requested, 6).T.tolist()):
        lines = idle.copy()
        for place, mw in zip(moving, column, strict=True):
            if mw:
                lines[place] = f",{names[place]},{f'{mw:.6f}'.rstrip('0').rstrip('.')}\n"
        time = rfc3339(stretch.start + (stretch.first_step + step) * TIME_STEP)
        yield time + time.join(lines)


def _quoted(text: str) -> str:
    line = io.StringIO()
    csv.writer(line).writerow([text])
    return line.getvalue().removesuffix("\r\n")
