"""A file of control targets: `time,target_mw`."""

from datetime import datetime
from itertools import pairwise

from activation.rules.steps import first_step_from
from activation.rules.targets import Timetable
from afrr.market_time import label
from afrr.refusals import Unreadable
from afrr.tables import TIME_COLUMNS, Column, read_starts, read_table
from afrr.uploads import Upload

_COLUMNS = [*TIME_COLUMNS[:3], Column("target_mw", "target", "control target", unit="MW")]
_LARGEST_MW = 1_000_000


def read_targets(content: bytes) -> Timetable:
    table = read_table(Upload(content), _COLUMNS)
    if not table.has("target_mw"):
        raise Unreadable("There is no column target_mw.")
    table.assumed_mark = "."
    times, targets = read_starts(table), table.numbers("target_mw")
    for index, target in enumerate(targets[:-1]):
        if index not in table.failed and (target is None or abs(target) > _LARGEST_MW):
            table.fail(index, "target_mw", "Give a target in MW. Only the last row needs none.")
    for index, (before, time) in enumerate(pairwise(times), 1):
        if before and time and time <= before:
            table.fail(index, "time", f"{label(time)} is not later than the row before it.")
    table.check()
    if len(table) < 2:
        raise Unreadable("Give at least two rows: the last one only ends the run.")
    steps = [first_step_from(time) for time in times if isinstance(time, datetime)]
    return Timetable(steps, [float(target or 0) for target in targets])
