"""An offline award as text for a terminal."""

from collections import Counter
from collections.abc import Iterator

from afrr.direction import Direction
from auctions.formats.report import Json

_AWARD = "{bsp:<16} {cctu:>4}  {direction:<9} {volume:>5} {price:>9} {hours:>5} {pay:>12}"
_HEADINGS = {"bsp": "BSP", "cctu": "CCTU", "direction": "Direction", "volume": "MW"}
_HEADINGS |= {"price": "€/MW/h", "hours": "Hours", "pay": "€"}


def summary_of(result: Json) -> Iterator[str]:
    steps = result["steps"]
    rejected = Counter(bid["rule"] for bid in result["bids"] if not bid["valid"])
    reasons = "".join(f", {count} for {rule}" for rule, count in sorted(rejected.items()))
    yield f"To buy  {_both(steps['need'])}"
    yield f"Bids    {len(result['bids'])}, of which {rejected.total()} rejected{reasons}"
    yield from _steps(steps)
    for side in Direction:
        if any(missing := steps["missing"][side]):
            yield f"Short   {side}, MW in each CCTU: {' '.join(map(str, missing))}"
    yield ""
    yield _AWARD.format(**_HEADINGS)
    yield from (_AWARD.format(**award) for award in result["awards"])
    yield f"Total pay: {result['pay']} €"


def _steps(steps: Json) -> Iterator[str]:
    made = {side: sum(run["volume"] for run in steps["step1"][side]) for side in Direction}
    yield f"Step 1  virtual bids: {_both(made)}"
    yield f"Step 2  {_selection(steps['step2'])}"
    for side in Direction:
        if (step := steps["step3"][side])["reference_cost"] is not None:
            yield (
                f"Step 3  {side}: reference cost {step['reference_cost']}, "
                f"{step['selected']} MW more at up to {step['price_limit']} €/MW/h"
            )
    yield f"Step 4  {_selection(steps['step4'])}"
    if step5 := steps["step5"]:
        yield f"Step 5  over the cap of {steps['cap']} €/h: {_both(step5['removed'])} removed"
    else:
        yield f"Step 5  not needed: the cap is {steps['cap']} €/h"
    yield f"Step 6  {_selection(steps['step6'])}"


def _selection(selection: Json) -> str:
    bids = ", ".join(f"{bid['bsp']} {bid['up']}/{bid['down']}" for bid in selection["all_cctu"])
    virtual = _both(selection["virtual"])
    return f"{selection['cost']} €/h; virtual: {virtual}; all-CCTU: {bids or 'none'}"


def _both(volumes: Json | dict[Direction, int]) -> str:
    return ", ".join(f"{volumes[side]} MW {side}" for side in Direction)
