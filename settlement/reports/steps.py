"""The inputs of one quarter-hour, step by step."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from activation.rules.steps import WATTS_PER_MW
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR, TIME_STEP, day_of
from afrr.money import euros
from afrr.queries.parameters import load_parameters
from settlement.queries.cases import DayInputs
from settlement.queries.statements import Account
from settlement.rules.discrepancy import HUNDREDTHS, supplied_by, supplying
from settlement.rules.energy_day import Case, Settled, settle
from settlement.rules.energy_pay import euros_of
from settlement.rules.prices import MISSING, price_or_none
from settlement.rules.rounding import detail

_STEPS = range(STEPS_PER_QUARTER_HOUR)


class StepRow(NamedTuple):
    time: datetime
    requested: float
    requested_two_steps_earlier: float
    supplied: float
    selected_volume: int
    permitted_deviation: float
    discrepancy: float
    excluded: str
    marginal_price_up: Decimal | None
    marginal_price_down: Decimal | None
    price_source: str


class BidStepRow(NamedTuple):
    time: datetime
    group: str
    direction: Direction
    redispatching: bool
    requested: float
    applicable_price: Decimal
    pay: Decimal


class PointStepRow(NamedTuple):
    time: datetime
    ean: str
    measured: float
    baseline: float
    taking_part: bool
    supplied: float


@dataclass(frozen=True)
class Trace:
    """The steps are read afresh, so they can be newer than what the statement was made from."""

    settled: Settled
    case: Case

    @property
    def matches(self) -> bool:
        return settle(self.case) == self.settled

    def steps(self) -> list[StepRow]:
        case, control, start = self.case, self.case.control(), self.settled.start
        grounds = [(each.ground, each.steps(start)) for each in case.exclusions]
        return [
            StepRow(
                self._time(step),
                _mw(control.requested[step]),
                _mw(control.due[step]),
                _mw(control.supplied[step]),
                int(control.selected_volume[step]),
                int(control.selected_volume[step]) * case.permitted_percent / 100,
                int(control.discrepancy[step]) / (HUNDREDTHS * WATTS_PER_MW),
                ", ".join(sorted({ground for ground, steps in grounds if steps[step]})),
                price_or_none(case.prices.up[step]),
                price_or_none(case.prices.down[step]),
                self._price_source(step),
            )
            for step in _STEPS
        ]

    def bid_steps(self) -> list[BidStepRow]:
        return [
            BidStepRow(
                self._time(step),
                request.bid.group,
                request.bid.direction,
                request.redispatch,
                _mw(watts),
                euros(cents),
                detail(euros_of(watts * cents)),
            )
            for request in self.case.quarter_hour.requests
            for step, watts, cents in zip(
                _STEPS,
                request.watts.tolist(),
                self.case.prices.applicable(request.bid).tolist(),
                strict=True,
            )
            if watts
        ]

    def point_steps(self) -> list[PointStepRow]:
        quarter_hour = self.case.quarter_hour
        counted = [(each, supplied_by(each, quarter_hour)) for each in supplying(quarter_hour)]
        return [
            PointStepRow(
                self._time(step),
                reading.ean,
                _mw(reading.measured[step]),
                _mw(reading.baseline[step]),
                bool(reading.taking_part[step]),
                _mw(supplied[step]),
            )
            for reading, supplied in counted
            for step in _STEPS
            if reading.present[step]
        ]

    def _time(self, step: int) -> datetime:
        return self.settled.start + step * TIME_STEP

    def _price_source(self, step: int) -> str:
        if self.case.prices.fallback[step]:
            return "local"
        return "missing" if self.case.prices.up[step] == MISSING else "cross-border"


def trace_of(account: Account, start: datetime) -> Trace | None:
    """None where the BSP took no part in that quarter-hour, or it is not settled yet."""
    day = day_of(start)
    for settled in account.quarter_hours(day):
        if settled.start == start:
            inputs = DayInputs(account.bsp, day, start + QUARTER_HOUR, load_parameters())
            return Trace(settled, inputs.case(start))
    return None


def _mw(watts: int) -> float:
    return int(watts) / WATTS_PER_MW
