"""What an approver should notice about an update, though it breaks no rule."""

from collections.abc import Collection, Iterator

from afrr.direction import Direction
from afrr.money import plain
from pools.rules.drafts import Draft
from pools.rules.names import folded
from pools.rules.points import ZERO, Listing


def remarks_on(
    draft: Draft, after: Listing, bsp_names: Collection[str], contracts: Collection[str]
) -> Iterator[str]:
    if folded(draft.bsp_name) not in ("", *map(folded, bsp_names)):
        yield f"The workbook names another BSP: {draft.bsp_name}."
    if folded(draft.contract_reference) not in ("", *map(folded, contracts)):
        yield f"The workbook names another contract: {draft.contract_reference}."
    for direction, asked in zip(Direction, (draft.afrr_max_up, draft.afrr_max_down), strict=True):
        given = after.afrr_max(direction)
        cbs = sum((point.cb(direction) for point in after.points.values()), ZERO)
        if given < asked:
            yield (
                f"aFRR max {direction} becomes {plain(given)} MW and not {plain(asked)} MW, "
                "as a removed point takes its cb with it (Annex 6.E)."
            )
        if given > cbs:
            yield (
                f"aFRR max {direction} is {plain(given)} MW, but the points' cbs add up to "
                f"{plain(cbs)} MW."
            )
