"""Answers, for a person at a terminal."""

import sys
from datetime import datetime
from typing import Any, TextIO

from afrr.market_time import label

_COUNTS = ("created", "updated", "withdrawn", "unchanged")


def say(line: str, to: TextIO | None = None) -> None:
    """One line. Control characters in what others wrote never reach the terminal."""
    plain = "".join(each if each.isprintable() else " " for each in line)
    print(plain, file=to or sys.stdout, flush=True)


def print_outcome(outcome: dict[str, Any], *, dry_run: bool) -> None:
    for kind in ("error", "warning"):
        for fault in outcome.get(f"{kind}s", []):
            say(f"{kind}: {_place(fault)}{fault['message']} [{fault['rule']}]", sys.stderr)
    if omitted := outcome.get("errors_omitted"):
        say(f"… and {omitted} more errors.", sys.stderr)
    if "title" in outcome:
        say(outcome["title"], sys.stderr)
        return
    counts = ", ".join(f"{outcome[name]} {name}" for name in _COUNTS)
    if dry_run:
        say(f"Checked, and not sent. It would give: {counts}.")
    else:
        say(f"Accepted at {outcome['received_at']} as {outcome['submission']}: {counts}.")


def _place(fault: dict[str, Any]) -> str:
    if fault.get("row") is not None:
        return f"row {fault['row']}: "
    return "" if fault.get("index") is None else f"bid {fault['index'] + 1}: "


def print_bids(bids: list[dict[str, Any]]) -> None:
    if not bids:
        say("No bids.")
        return
    rows = [["Start (Brussels)", "Group", "Direction", "MW", "€/MWh", "Contracted", "Status"]]
    rows += [
        [
            _local(bid["start"]),
            bid["group"],
            bid["direction"],
            str(bid["volume"]),
            bid["price"],
            "yes" if bid["contracted"] else "no",
            bid["status"] + ("" if bid["available"] else ", unavailable"),
        ]
        for bid in bids
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "<<<>><<", widths, strict=True)
        say("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())


def print_notice(notice: dict[str, Any]) -> None:
    say(f"{_local(notice['created_at'])}  {notice['kind']}  {notice['message']}")


def _local(instant: str) -> str:
    return label(datetime.fromisoformat(instant))
