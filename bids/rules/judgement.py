"""Judging a whole submission: each row, then the book as it would stand."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from afrr.direction import Direction
from afrr.market_time import label
from afrr.refusals import Rule, Violation
from bids.rules.across import Book, Use, by_quarter_hour, check_across
from bids.rules.bid import first_id
from bids.rules.changes import Change
from bids.rules.drafts import Draft, Parsed
from bids.rules.rows import Rows

BID_DUPLICATE = Rule("bid-duplicate", "Annex 9.B", "start")

TURNS = 1 << 20
"""More than the rows of a submission, so that a later submission's turns all come later."""


@dataclass
class Verdict:
    changes: list[Change] = field(default_factory=list)
    unchanged: list[Draft] = field(default_factory=list)
    errors: list[Violation] = field(default_factory=list)
    warnings: list[Violation] = field(default_factory=list)
    refused: int = 0
    """The number of bids with an error."""
    book: Book = field(default_factory=dict)
    """The touched quarter-hours as they would stand."""

    def counts(self) -> dict[str, int]:
        kinds = Counter(change.kind for change in self.changes)
        counted = {kind: kinds[kind] for kind in ("created", "updated", "withdrawn")}
        return {**counted, "unchanged": len(self.unchanged)}


def at_row(fault: Violation, index: int, row: int | None) -> Violation:
    return Violation(fault.rule, fault.article, fault.message, index, row, fault.field)


def _at_draft(fault: Violation, draft: Draft) -> Violation:
    if draft.shares_row:
        fault = replace(fault, message=f"{draft.group[:64]} {draft.direction}: {fault.message}")
    return at_row(fault, draft.index, draft.row)


def judge(
    parsed: Parsed,
    rows: Rows,
    other_uses: Callable[[], Sequence[Use]],
    *,
    sequence: int,
    partial: bool,
) -> Verdict:
    """With `partial`, the changes are those that can stand together; else all that were asked."""
    verdict = Verdict(errors=list(parsed.violations))
    verdict.refused = len({(fault.index, fault.row) for fault in parsed.violations})
    faulty = _judge_rows(verdict, parsed.drafts, rows, sequence * TURNS, partial)
    elsewhere = other_uses() if any(map(_may_add_a_facility, verdict.changes)) else ()
    while True:
        verdict.book = by_quarter_hour(rows.book.values(), (c.after for c in verdict.changes))
        suspects = [change.after for change in verdict.changes if not change.lowering]
        blamed = list(check_across(suspects, verdict.book, elsewhere, rows.circumstances))
        drafts = {c.after.id: c.draft for c in verdict.changes} if blamed else {}
        for bid, fault in blamed:
            verdict.errors.append(_at_draft(fault, drafts[bid.id]))
        dropped = {bid.id for bid, _ in blamed}
        verdict.refused += len(dropped - faulty)
        if not partial or not blamed:
            break
        verdict.changes = [change for change in verdict.changes if change.after.id not in dropped]
    verdict.errors = _in_order(verdict.errors)
    return verdict


def _may_add_a_facility(change: Change) -> bool:
    """An available bid that keeps its points has been judged against the other open bids."""
    before = change.before
    return before is None or before.points != change.after.points or bool(before.holds)


def _judge_rows(
    verdict: Verdict, drafts: Sequence[Draft], rows: Rows, first_turn: int, partial: bool
) -> set[int | None]:
    places = list(_places(drafts, rows))
    repeated = {place for place, count in Counter(places).items() if count > 1} - {None}
    faulty = set()
    for turn, (draft, place) in enumerate(zip(drafts, places, strict=True), first_turn):
        change, faults = rows.judge(draft, place, turn)
        if place in repeated:
            change, faults = None, [*faults, _duplicate(draft)]
        if any(faults):
            verdict.errors += (_at_draft(fault, draft) for fault in faults if fault)
            verdict.refused += 1
            faulty.add(place)
            # A refused row still takes part in the rules across bids, to give every reason at once.
            if change is not None and not partial:
                verdict.changes.append(change)
        elif change is None:
            verdict.unchanged.append(draft)
        else:
            verdict.changes.append(change)
    return faulty


def _places(drafts: Sequence[Draft], rows: Rows) -> Iterator[int | None]:
    starts = {draft.start for draft in drafts}
    firsts = {s: first_id(s) for s in starts if rows.circumstances.quarter(s).exists}
    groups, down = rows.groups, Direction.DOWN
    for draft in drafts:
        first, group = firsts.get(draft.start), groups.get(draft.group)
        if first is None or group is None:
            yield None
        else:
            yield first | group.id << 1 | (draft.direction is down)


def _duplicate(draft: Draft) -> Violation:
    return BID_DUPLICATE.broken(
        f"The {draft.direction} bid of {draft.group} for {label(draft.start)} is in this "
        "submission more than once. Keep one."
    )


def _in_order(errors: Iterable[Violation]) -> list[Violation]:
    """By row, and once each: a row with an `end` can break one rule in every quarter-hour."""
    return sorted(dict.fromkeys(errors), key=lambda e: -1 if e.index is None else e.index)
