"""The fast road for telemetry that a program wrote. Anything else is for `afrr.tables`."""

import re
from datetime import datetime

import numpy as np

from activation.rules.readings import COLUMNS, TOTAL, Batch, off_grid
from activation.rules.steps import step_index
from afrr.market_time import YEARS
from afrr.tables.limits import MAX_ROWS

_CELLS = {
    **dict.fromkeys(COLUMNS, r"(?:-?[0-9]{1,9}+(?:\.[0-9]{1,20}+)?)?"),
    "taking_part": "[01]?",
    "ean": f"(?:[0-9]{{18}}|{TOTAL})",
    "time": r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(?:Z|\+0[012]:00)",
}


def read_plain_csv(content: bytes) -> Batch | None:
    """Our own headings, commas, decimal points and RFC 3339 times, with no fault in any row."""
    if not content.isascii() or content.count(b"\n") > MAX_ROWS:
        return None
    heading, _, body = content.decode().replace("\r\n", "\n").removesuffix("\n").partition("\n")
    names = heading.split(",")
    if not {"time", "ean"} < set(names) <= _CELLS.keys() or len(set(names)) < len(names):
        return None
    line = ",".join(_CELLS[name] for name in names)
    if not re.fullmatch(f"{line}(?:\n{line})*+", body):
        return None
    cells = body.replace("\n", ",").split(",")
    columns = {name: cells[place :: len(names)] for place, name in enumerate(names)}
    if (steps := _steps(set(columns["time"]))) is None:
        return None
    count = len(columns["time"])
    meters = {ean: place for place, ean in enumerate(sorted(set(columns["ean"])))}
    values = np.full((len(COLUMNS), count), np.nan)
    for row, name in zip(values, COLUMNS, strict=True):
        if name in columns:
            row[:] = [float(cell) if cell else np.nan for cell in columns[name]]
    return Batch(
        eans=[*meters],
        meter=np.array([meters[ean] for ean in columns["ean"]], dtype=np.int64),
        step=np.array([steps[time] for time in columns["time"]], dtype=np.int64),
        item=np.arange(count),
        values=values,
        items=count,
        rows=range(2, count + 2),
    )


def _steps(times: set[str]) -> dict[str, int] | None:
    try:
        instants = {time: datetime.fromisoformat(time) for time in times}
    except ValueError:
        return None
    if any(instant.year not in YEARS or off_grid(instant) for instant in instants.values()):
        return None
    return {time: step_index(instant) for time, instant in instants.items()}
